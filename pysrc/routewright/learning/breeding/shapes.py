"""The places in a term, and what the grammar allows in each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from routewright.terms import OPERATORS, Operator, Term
from routewright.terms.tables import Sort


@dataclass(frozen=True)
class Slot:
    """What may stand in a place.

    Attributes:
        repeated: Whether the place is run over and over, where sharing out the budget is pointless.
    """

    sort: Sort
    repeated: bool = False

    def admits(self, row: Operator) -> bool:
        sorts: dict[Sort, tuple[Sort, ...]]
        sorts = {"Build": ("Build", "Lds", "Same"), "Optimize": ("Optimize", "Same")}
        sorts |= {"Lds": ("Lds",), "Policy": ("Policy", "Optimize", "Same")}
        return row.sort in sorts[self.sort] and not (self.repeated and row.shares_budget)

    def inside(self, row: Operator, index: int) -> "Slot":
        """The slot of a sub-term."""
        sort = row.children[min(index, len(row.children) - 1)]
        same = "Optimize" if self.sort == "Policy" else self.sort
        return Slot(
            same if sort == "Same" else sort,
            False if row.role == "Watch" else self.repeated or row.repeats,
        )


ROOT = Slot("Build")


@dataclass(frozen=True)
class Site:
    """A sub-term, and where it stands."""

    path: tuple[int, ...]
    term: Term
    slot: Slot


def sites(term: Term, slot: Slot = ROOT, path: tuple[int, ...] = ()) -> Iterator[Site]:
    yield Site(path, term, slot)
    for index, child in enumerate(term.children):
        yield from sites(child, slot.inside(OPERATORS[term.operator], index), (*path, index))


def with_children(term: Term, children: Iterator[Term] | list[Term]) -> Term:
    return replace(term, children=tuple(children))


def put(term: Term, path: tuple[int, ...], new: Term) -> Term:
    if not path:
        return new
    children = list(term.children)
    children[path[0]] = put(children[path[0]], path[1:], new)
    return with_children(term, children)


def put_everywhere(term: Term, old: Term, new: Term) -> Term:
    done = {old: new}

    def visit(step: Term) -> Term:
        return done.get(step) or done.setdefault(
            step, with_children(step, map(visit, step.children))
        )

    return visit(term)


def whole_numbers(term: Term) -> list[int]:
    """Of a term without formulas."""
    return list(map(int, term.numbers))


def size(term: Term) -> int:
    return 1 + sum(map(size, term.children))


@lru_cache(4096)
def is_sensible(term: Term, slot: Slot = ROOT) -> bool:
    """Every operator suits its slot, and one that shares out the budget has a step to fill it."""
    row = OPERATORS[term.operator]
    inner = (is_sensible(child, slot.inside(row, at)) for at, child in enumerate(term.children))
    return slot.admits(row) and (term.fills_budget or not row.shares_budget) and all(inner)
