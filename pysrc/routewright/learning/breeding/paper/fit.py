"""Brings a term's estimated cost to a goal, by changing how often its steps repeat."""

from dataclasses import replace

from routewright.learning.breeding.shapes import with_children
from routewright.terms import OPERATORS, Term, sort_of


def fit(term: Term, goal: float, tasks: int, may_loop: bool) -> Term:
    """`goal` is in estimated insertions. Parts that do not repeat make one try fall short."""
    for _ in range(4):
        factor = goal / max(term.estimate(tasks), 1.0)
        if 0.98 < factor < 1.02:
            break
        term = _scaled(term, factor, may_loop)
    return term


def _scaled(term: Term, factor: float, may_loop: bool) -> Term:
    row = OPERATORS[term.operator]
    if row.role == "Rebuild":
        return (
            term
            if factor < 2 or not may_loop
            else Term("LOOP", (min(round(factor), 10**6),), (term,))
        )
    if sort_of(term) == "Optimize" and row.numbers and row.numbers[0].costly:
        before = int(term.numbers[0])
        count = min(max(round(before * factor), 1), 10**6)
        factor = min(factor * before / count, 1.9)
        term = replace(term, numbers=(count, *term.numbers[1:]))
    return with_children(term, [_scaled(child, factor, may_loop) for child in term.children])
