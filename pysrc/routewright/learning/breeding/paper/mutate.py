"""Mutation at three levels (section 4.1).

Level 1 nudges a few numbers. Level 2 changes numbers by more, and may swap, add or drop a step.
Level 3 may replace any part with a new invention. `grow` says which way cost should go.
"""

from dataclasses import replace

from routewright.learning.breeding.diet import shrinkings
from routewright.learning.breeding.invent import around, choices, draw, invent
from routewright.learning.breeding.shapes import Site, put, put_everywhere, sites, whole_numbers
from routewright.learning.grammar import PAPER, Operators
from routewright.rng import Rng
from routewright.terms import OPERATORS, Number, Term


def mutate(term: Term, level: int, grow: bool, rng: Rng, grammar: Operators = PAPER) -> Term:
    if level == 1 or (level == 2 and rng.chance(0.5)):
        for _ in range(rng.between(1, 3)):
            term = _change_a_number(term, level, grow, rng)
        return term
    site = rng.pick(list(sites(term)))
    if level == 3 and rng.chance(0.6):
        return _put(term, site, invent(site.slot, grammar, rng, len(site.path)), rng)
    if rng.chance(0.4):
        return _put(term, site, _reclassed(site, grammar, rng), rng)
    if rng.chance(0.8 if grow else 0.2):
        return _put(term, site, _wrapped(site, grammar, rng), rng)
    return rng.pick([smaller for _, smaller in shrinkings(term)] or [term])


def _put(term: Term, site: Site, new: Term, rng: Rng) -> Term:
    """Copies of a step usually change together, which keeps terms readable and effects large."""
    return put_everywhere(term, site.term, new) if rng.chance(0.7) else put(term, site.path, new)


def _change_a_number(term: Term, level: int, grow: bool, rng: Rng) -> Term:
    numbered = [(site, at) for site in sites(term) for at in range(len(site.term.numbers))]
    if not numbered:
        return term
    copies = [sum(other.term == site.term for other, _ in numbered) for site, _ in numbered]
    weights = [len(site.term.numbers) / n for (site, _), n in zip(numbered, copies, strict=True)]
    site, at = rng.weighted(numbered, weights)
    numbers = whole_numbers(site.term)
    numbers[at] = _changed(numbers[at], OPERATORS[site.term.operator].numbers[at], level, grow, rng)
    return _put(term, site, replace(site.term, numbers=tuple(numbers)), rng)


def _changed(value: int, number: Number, level: int, grow: bool, rng: Rng) -> int:
    if number.scale == "Choice" or (level > 1 and rng.chance(0.3)):
        return draw(number, rng)
    upward = rng.chance((0.7 if grow else 0.3) if number.costly else 0.5)
    if number.scale == "Log":
        factor = rng.uniform(1.15, 1.7) ** level
        change = value * (factor - 1 if upward else 1 - 1 / factor)
    else:
        change = (number.usual[1] - number.usual[0]) * rng.uniform(0.05, 0.2) * level
    step = max(1, round(change))
    return min(max(value + (step if upward else -step), number.legal[0]), number.legal[1])


def _reclassed(site: Site, grammar: Operators, rng: Rng) -> Term:
    """Another operator over the same sub-terms, with the numbers that the two share by name."""
    old = OPERATORS[site.term.operator]
    rows = [
        r
        for r in choices(site.slot, grammar)
        if r.children == old.children and r.variadic == old.variadic
    ]
    row = rng.pick([r for r in rows if r != old] or [old])
    known = {(n.name, n.meaning): x for n, x in zip(old.numbers, site.term.numbers, strict=True)}
    numbers = (known.get((n.name, n.meaning), draw(n, rng)) for n in row.numbers)
    return Term(row.name, tuple(numbers), site.term.children)


def _wrapped(site: Site, grammar: Operators, rng: Rng) -> Term:
    """The sub-term as the first step of a new one: a loop, a sequence, a choice."""
    rows = [
        row
        for row in choices(site.slot, grammar)
        if row.children
        and site.slot.inside(row, 0).sort == site.slot.sort
        and choices(site.slot.inside(row, 1), grammar)
    ]
    if not rows:
        return site.term
    row = rng.weighted(rows, [4.0 if row.role == "Sequence" else 1.0 for row in rows])
    wrapped = around(row, site.term, site.slot, grammar, rng, depth=3)
    if row.role == "Sequence" and rng.chance(0.5):
        return replace(wrapped, children=wrapped.children[::-1])
    return wrapped
