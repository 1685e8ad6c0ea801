"""The numbers of terms as parameters, which the evidence of every run moves a little.

A *shape* is a term with the numbers that it was born with. A parameter says how far one of them has
moved since, as a part of its usual range, and how that depends on genes. It is known by its step's
operator and numbers at birth. So all copies of a step, in any shape, share their parameters and
their evidence, and a mutant starts as well tuned as its parent.
"""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from routewright.terms import OPERATORS, Number, Term
from routewright.terms.layout import distinct_steps

# A position runs from 0 to 1 over a number's usual range, and may pass either end by so much. A
# weight must be able to fall to nothing.
_OVERRUN, _WEIGHTS_OVERRUN = 0.1, 0.3
# A gate holds above 0, and starts so near that both of its steps are tried.
_AJAR, _WIDE_OPEN = 0.05, 0.6
# A parameter starts as if so many pairs of runs had moved it.
_FIRST_EVIDENCE = 30
# A formula that is longer than this is left as it is, so that it stays within the parser's limit.
_LONGEST = 250


class Place(NamedTuple):
    """A number of a step that can be tuned.

    Attributes:
        is_repeated: Whether it is read throughout a run, so that it can follow that.
    """

    name: str
    number: Number
    birth: int | str
    limits: tuple[float, float]
    pace: float
    is_repeated: bool


@dataclass(slots=True)
class Slope:
    """How a parameter follows a gene. At 0, it is only on trial.

    Attributes:
        pull: The sum of the evidence for a greater value, and `spread` that of its squares.
        since: The block at which the trial began.
        sign: That which the evidence had when it got its place.
    """

    since: int
    value: float = 0.0
    pull: float = 0.0
    spread: float = 0.0
    sign: int = 0


@dataclass(slots=True)
class Parameter:
    offset: float = 0.0
    evidence: int = _FIRST_EVIDENCE
    slopes: dict[str, Slope] = field(default_factory=dict)


@dataclass
class Parameters:
    """All that the runs have taught.

    Attributes:
        blocks: How many instances and seeds have been run on.
        bred: The genes that were bred, each with the block at which that was.
        noise: For each problem, by how much the two runs of a pair usually differ.
    """

    known: dict[str, Parameter] = field(default_factory=dict)
    blocks: int = 0
    bred: dict[str, int] = field(default_factory=dict)
    noise: dict[int, float] = field(default_factory=dict)

    def worth_keeping(self, shapes: list[Term]) -> "Parameters":
        """A copy. Of the parameters that these shapes lack, it has only well-known offsets."""
        used = {place.name for shape in shapes for place in places_of(shape)}
        known = {}
        for name, parameter in self.known.items():
            if name in used or parameter.evidence >= _FIRST_EVIDENCE + 8:
                slopes = parameter.slopes.items()
                kept = {g: replace(slope) for g, slope in slopes if name in used or slope.value}
                known[name] = replace(parameter, slopes=kept)
        return Parameters(known, self.blocks, dict(self.bred), dict(self.noise))


def is_gate(step: Term) -> bool:
    """An IF whose condition is still to be learned."""
    return OPERATORS[step.operator].role == "Condition" and isinstance(step.numbers[0], int)


def lean_of(gate: Place) -> float:
    return _AJAR if gate.birth else -_AJAR


@lru_cache(4096)
def own_places(step: Term) -> dict[int, Place]:
    """By the index of the number. A share of 100 stays, since less would leave budget unspent."""
    row, found = OPERATORS[step.operator], {}
    is_walk = row.role == "Anneal" and not row.is_shorthand
    is_repeated = is_walk or row.role in ("Rebuild", "Move", "Push", "Order", "Finish", "Choice")
    for at, birth in enumerate(step.numbers):
        number, name = row.number(at), f"{step.operator}{step.numbers}.{row.number(at).name}"
        if row.weighted or is_gate(step):
            child = step.children[at]
            name = f"{step.operator} {birth}:{child.operator}{child.numbers}"
        is_fixed = number.scale == "Choice" or (number.is_share and birth == 100)
        if is_gate(step):
            found[at] = Place(name, number, birth, (-_WIDE_OPEN, _WIDE_OPEN), 2.0, False)
        elif not is_fixed and number.kind != "Condition" and len(str(birth)) <= _LONGEST:
            limits = _limits(number, birth, _WEIGHTS_OVERRUN if row.weighted else _OVERRUN)
            follows = is_repeated and not number.is_share
            found[at] = Place(name, number, birth, limits, 1.5 if row.weighted else 1.0, follows)
    return found


@lru_cache(256)
def places_of(shape: Term) -> list[Place]:
    places = (place for step in distinct_steps(shape) for place in own_places(step).values())
    return list({place.name: place for place in places}.values())


def _limits(number: Number, birth: int | str, overrun: float) -> tuple[float, float]:
    low, high = number.usual
    if isinstance(birth, str):
        first = 0.5
    elif number.scale == "Log":
        first = math.log(max(birth, 0.4) / low) / math.log(high / low)
    else:
        first = (birth - low) / (high - low)
    return min(first, 0) - overrun - first, max(first, 1) + _OVERRUN - first
