"""Invention: a random term, by induction on the grammar (section 4.1)."""

import math

from routewright.learning.breeding.shapes import Slot
from routewright.learning.grammar import Operators
from routewright.rng import Rng
from routewright.terms import OPERATORS, Number, Operator, Term


def invent(slot: Slot, grammar: Operators, rng: Rng, depth: int = 0) -> Term:
    rows = [row for row in choices(slot, grammar) if _can_be_filled(row, slot, grammar)]
    row = rng.weighted(rows, [_weight(row, slot, depth) for row in rows])
    return around(row, None, slot, grammar, rng, depth)


def choices(slot: Slot, grammar: Operators) -> list[Operator]:
    """The operators that may stand in a slot, and whose numbers can be drawn."""
    rows = (row for row in OPERATORS.values() if row.name in grammar and slot.admits(row))
    return [r for r in rows if not r.weighted and all(n.kind == "Whole" for n in r.numbers)]


def _can_be_filled(row: Operator, slot: Slot, grammar: Operators) -> bool:
    return all(choices(slot.inside(row, index), grammar) for index in range(len(row.children)))


def around(
    row: Operator, kept: Term | None, slot: Slot, grammar: Operators, rng: Rng, depth: int
) -> Term:
    """A term of this operator whose first sub-term, if `kept` is given, is that."""
    count = len(row.children) + row.variadic
    first = [] if kept is None else [kept]
    rest = [invent(slot.inside(row, i), grammar, rng, depth + 1) for i in range(len(first), count)]
    return Term(row.name, tuple(draw(number, rng) for number in row.numbers), (*first, *rest))


def draw(number: Number, rng: Rng) -> int:
    low, high = number.usual
    if number.scale == "Log":
        return round(math.exp(rng.uniform(math.log(low), math.log(high))))
    return rng.between(low, high)


def _weight(row: Operator, slot: Slot, depth: int) -> float:
    """Operators that nest grow rarer with depth, so invention ends."""
    if row.role == "Compose":
        return 20.0 if depth == 0 and not slot.repeated else 0.1 * 0.5**depth
    if row.role == "Rebuild":
        return 3.0
    if not row.children:
        return 1.0
    return (12.0 if row.fills_budget else 1.0 if row.shares_budget else 2.0) * 0.5 ** (
        depth + (slot.sort == "Build") * 2
    )
