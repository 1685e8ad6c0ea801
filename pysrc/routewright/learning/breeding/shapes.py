"""The places in a term, and what the grammar allows in each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from routewright.choices import Grammar
from routewright.terms import OPERATORS, Operator, Sort, Term


@dataclass(frozen=True)
class Slot:
    """What may stand in a place.

    Attributes:
        repeated: Whether the place is run over and over, where sharing out the budget is pointless.
    """

    sort: Sort
    repeated: bool = False

    def admits(self, row: Operator, grammar: Grammar) -> bool:
        sorts = {"Build": ("Build", "Lds", "Same"), "Optimize": ("Optimize", "Same")}
        is_right_sort = row.sort in sorts.get(self.sort, ("Lds",))
        is_known = row.in_paper or grammar == "full"
        return is_right_sort and is_known and not (self.repeated and row.shares_budget)

    def inside(self, row: Operator, index: int) -> "Slot":
        """The slot of a sub-term."""
        sort = row.children[min(index, len(row.children) - 1)]
        return Slot(self.sort if sort == "Same" else sort, self.repeated or row.repeats)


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
    if term == old:
        return new
    return with_children(term, [put_everywhere(child, old, new) for child in term.children])


def size(term: Term) -> int:
    return 1 + sum(map(size, term.children))


def belongs(term: Term, grammar: Grammar) -> bool:
    return grammar == "full" or all(OPERATORS[step.operator].in_paper for step in term.steps())


def is_sensible(term: Term) -> bool:
    """Every operator suits its slot, and one that shares out the budget has a step to fill it."""
    return all(
        site.slot.admits(row := OPERATORS[site.term.operator], "full")
        and (site.term.fills_budget or not row.shares_budget)
        for site in sites(term)
    )
