"""The learned terms that ship with the package: one for each objective."""

from functools import cache

from routewright.formats import stored
from routewright.formats.shipped import data_folder
from routewright.model import BinPacking
from routewright.model.problems import Problem
from routewright.terms import Term


def default_term(problem: Problem, objective: str) -> Term:
    return _shipped("packing" if isinstance(problem, BinPacking) else objective)


def default_policy(objective: str) -> Term:
    return Term("HOLD", ("2 * later",), (_shipped(objective),))


@cache
def _shipped(name: str) -> Term:
    entries = stored.load(data_folder() / "library.json", "library")["terms"]
    return Term.parse(next(entry["term"] for entry in entries if entry["name"] == name))
