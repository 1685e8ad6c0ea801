"""The learned terms that ship: for each objective, for waves, and for each other problem."""

import json
from dataclasses import replace
from functools import cache

from routewright.formats.shipped import data_folder
from routewright.model.problems import Solvable, problem_of
from routewright.terms import OPERATORS, Term


def default_term(given: Solvable, objective: str) -> Term:
    """Returns the term that ships for this kind of problem, or else the one for the objective."""
    kind = problem_of(given).kind
    return _shipped(kind if kind in _texts() else objective)


def default_policy(objective: str) -> Term:
    """Returns the shipped policy for waves, with the objective's term to do its routing."""

    def around(step: Term) -> Term:
        if OPERATORS[step.operator].role != "Dispatch":
            return _shipped(objective)
        return replace(step, children=(around(step.children[0]),))

    return around(_shipped("dispatch"))


@cache
def _shipped(name: str) -> Term:
    return Term.parse(_texts()[name])


@cache
def _texts() -> dict[str, str]:
    entries = json.loads((data_folder() / "library.json").read_bytes())["terms"]
    return {entry["name"]: entry["term"] for entry in entries}
