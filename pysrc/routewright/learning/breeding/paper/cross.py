"""Crossover: a term midway between two (section 4.1)."""

import math

from routewright.learning.breeding.shapes import put, sites, whole_numbers
from routewright.rng import Rng
from routewright.terms import OPERATORS, Number, Term, sort_of


def cross(one: Term, other: Term, rng: Rng) -> Term:
    """The terms are both Builds or both Optimizes, and so is their child."""
    if rng.chance(0.5):
        one, other = other, one
    if one.operator == other.operator:
        return _blend(one, other, rng)
    for outer, inner in ((one, other), (other, one)):
        alike = [site for site in sites(outer) if site.term.operator == inner.operator]
        alike = [site for site in alike if sort_of(site.term) == sort_of(inner)]
        if alike:
            site = rng.pick(alike)
            return put(outer, site.path, _blend(site.term, inner, rng))
    if sort_of(one) == "Optimize" and rng.chance(0.3):
        return Term("THEN", (), (one, other))
    return _blend(one, other, rng)


def _blend(one: Term, other: Term, rng: Rng) -> Term:
    """The operator of `one`. Each of its numbers and sub-terms meets its like in `other`."""
    row, other_row = OPERATORS[one.operator], OPERATORS[other.operator]
    theirs = dict(zip(other_row.numbers, whole_numbers(other), strict=True))
    mine = zip(row.numbers, whole_numbers(one), strict=True)
    numbers = tuple(_middle(n, value, theirs.get(n, value), rng) for n, value in mine)

    children, partners = [], list(other.children)
    for index, child in enumerate(one.children):
        partner = next((p for p in partners if sort_of(p) == sort_of(child)), None)
        must_be_lds = row.children[min(index, len(row.children) - 1)] == "Lds"
        if partner is not None:
            partners.remove(partner)
            child = _blend(child, partner, rng) if must_be_lds else cross(child, partner, rng)
        children.append(child)
    return Term(one.operator, numbers, tuple(children))


def _middle(number: Number, one: int, other: int, rng: Rng) -> int:
    if number.scale == "Choice" or one == other:
        return rng.pick([one, other])
    middle = math.sqrt(one * other) if number.scale == "Log" and one * other else (one + other) / 2
    return math.floor(middle + rng.fraction())
