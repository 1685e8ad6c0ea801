"""Algorithms as values, and the tables of the operators and features that they are made of."""

from routewright.terms.layout import sort_of
from routewright.terms.tables import (
    FEATURES,
    OPERATORS,
    Feature,
    Need,
    Number,
    Operator,
    Role,
    Sort,
)
from routewright.terms.term import Features, Term, runnable

__all__ = [
    "FEATURES",
    "OPERATORS",
    "Feature",
    "Features",
    "Need",
    "Number",
    "Operator",
    "Role",
    "Sort",
    "Term",
    "runnable",
    "sort_of",
]
