"""Algorithms as values, and the tables of the operators and features that they are made of."""

from routewright.terms.layout import sort_of
from routewright.terms.tables import FEATURES, OPERATORS, Number, Operator
from routewright.terms.term import Features, Term, runnable

__all__ = ["FEATURES", "OPERATORS", "Features", "Number", "Operator", "Term", "runnable", "sort_of"]
