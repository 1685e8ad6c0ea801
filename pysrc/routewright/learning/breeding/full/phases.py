"""A term seen as phases, each of which can be changed without harm to the others."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from routewright.terms import OPERATORS, Role, Term

Place = Literal["aim", "warm-up", "close", "divide", "assemble", "population", "walk", "children"]
# The kind of operator that stands in each place.
ROLES: dict[Place, Role] = {
    "aim": "Aim",
    "warm-up": "Anneal",
    "close": "Reduce",
    "divide": "Divide",
    "assemble": "Assemble",
    "population": "Population",
    "walk": "Anneal",
    "children": "Anneal",
}


class Branch(NamedTuple):
    weight: int
    step: Term


@dataclass(frozen=True)
class Phases:
    """A first build, and then operators around one mix of steps. At its fullest:

        DO(first, aim(THEN(warm-up(mix), close(mix), main)))
        main = divide(assemble(population(walk(mix), children(mix))))

    Attributes:
        heads: The operator and numbers in each place that is taken. There is always a walk.
    """

    first: Term
    heads: Mapping[Place, Term]
    branches: tuple[Branch, ...]

    @staticmethod
    def of(term: Term, walk: Term) -> "Phases":
        """As much of any Build term as fits. It gets this walk if it has none."""
        first, rest = term.children if term.operator == "DO" else (term, None)
        steps: dict[Place, Term] = {}
        for step in rest.steps() if rest else ():
            if place := _place_for(step, steps):
                steps[place] = step
        mix = steps["walk"].children[0] if "walk" in steps else rest
        heads = {place: replace(step, children=()) for place, step in steps.items()}
        heads.setdefault("walk", walk)
        return Phases(first, heads, tuple(_branches(mix, 100)) if mix else ())

    def term(self) -> Term:
        def around(place: Place, *inner: Term) -> Term:
            return replace(self.heads[place], children=inner) if place in self.heads else inner[0]

        weights, steps = zip(*sorted(self.branches, key=lambda b: str(b.step)), strict=True)
        mix = Term("MIX", weights, steps)
        children = around("children" if "children" in self.heads else "walk", mix)
        bred = around("population", around("walk", mix), children)
        main = around("divide", around("assemble", bred))
        openings: list[Place] = ["warm-up", "close"]
        before = [around(place, mix) for place in openings if place in self.heads]
        rest = Term("THEN", (), (*before, main)) if before else main
        return Term("DO", (), (self.first, around("aim", rest)))

    def without(self, place: Place) -> "Phases":
        return replace(self, heads={p: head for p, head in self.heads.items() if p != place})


def _place_for(step: Term, taken: Mapping[Place, Term]) -> Place | None:
    row = OPERATORS[step.operator]
    places = [place for place, role in ROLES.items() if role == row.role]
    if row.fills_budget and row.role not in ("Reduce", "Divide"):
        places = ["walk", "children"] if step.numbers[0] == 100 else ["warm-up"]
    return next((place for place in places if place not in taken), None)


def _branches(step: Term, weight: float) -> Iterator[Branch]:
    """The steps that a term takes in the end, through its choices, loops and sequences."""
    row = OPERATORS[step.operator]
    if row.weighted:
        yield from map(Branch, step.numbers, step.children)
    elif row.role == "Choice":
        for child, chance in zip(
            step.children, (step.numbers[0], 100 - step.numbers[0]), strict=True
        ):
            yield from _branches(child, weight * chance / 100)
    elif row.role in ("Rebuild", "Move"):
        yield Branch(max(round(weight), 1), step)
    else:
        for child in step.children:
            yield from _branches(child, weight / len(step.children))
