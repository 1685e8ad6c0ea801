"""The learned terms that ship: for each objective, for waves, and for each other problem."""

import json
from dataclasses import replace
from functools import cache

from routewright.formats.shipped import data_folder
from routewright.model import BinPacking
from routewright.model.others import Other
from routewright.model.problems import Problem
from routewright.terms import OPERATORS, Term


def default_term(problem: Problem, objective: str) -> Term:
    if isinstance(problem, Other):
        return _shipped(problem._SET)
    return _shipped("packing" if isinstance(problem, BinPacking) else objective)


def default_policy(objective: str) -> Term:
    """Around the term that ships for the objective."""

    def around(step: Term) -> Term:
        if OPERATORS[step.operator].role != "Dispatch":
            return _shipped(objective)
        return replace(step, children=(around(step.children[0]),))

    return around(_shipped("dispatch"))


@cache
def _shipped(name: str) -> Term:
    entries = json.loads((data_folder() / "library.json").read_bytes())["terms"]
    return Term.parse(next(entry["term"] for entry in entries if entry["name"] == name))
