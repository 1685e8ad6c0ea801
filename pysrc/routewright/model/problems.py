"""What solving and learning need to know of any kind of problem."""

import hashlib
from collections.abc import Callable
from dataclasses import astuple
from typing import Any

import numpy as np

from routewright import _native
from routewright.errors import InputError, shown
from routewright.model.core import Core
from routewright.model.custom import Domain, custom_problem
from routewright.model.instance import Instance
from routewright.model.others import Other
from routewright.model.packing import BinPacking, packing_problem
from routewright.model.waves import Replay, with_hindsight
from routewright.terms import Need

Problem = Instance | BinPacking | Other | Domain[Any]


def checked_problem(problem: object) -> Problem:
    if not isinstance(problem, Instance | BinPacking | Other | Domain):
        raise InputError(f"{shown(problem)} is not an Instance; read() makes one from a file")
    return problem


def native(problem: Problem | Replay) -> _native.Problem:
    if isinstance(problem, Replay):
        return problem.native()
    if isinstance(problem, Instance):
        return with_hindsight(problem) if problem.waves else Core.of(problem).problem
    if isinstance(problem, Other):
        return problem._core()
    return packing_problem(problem) if isinstance(problem, BinPacking) else custom_problem(problem)


def size(problem: Problem | Replay) -> int:
    """The number of tasks."""
    if isinstance(problem, Replay):
        return size(problem.day)
    if isinstance(problem, Instance):
        return len(problem.customers) - len(problem.pairs)
    if isinstance(problem, Other):
        return problem._size()
    return len(problem.sizes) if isinstance(problem, BinPacking) else problem.tasks


def needs(problem: Problem) -> set[Need]:
    """What it has, of all that operators may need."""
    if isinstance(problem, Other):
        return set(problem._NEEDS)
    if not isinstance(problem, Instance):
        return {"Apart"} if isinstance(problem, BinPacking) else {"Apart", "Kinds"}
    found: set[Need] = {"Apart", "Order", "Kinds"} if problem.vehicles[1:] else {"Apart", "Order"}
    return found | ({"Scarcity"} if any(it.fixed_cost for it in problem.vehicles) else set())


def waves(problem: Problem) -> int:
    """How many. Only a routing instance has any, whatever a user's domain calls its fields."""
    return len(problem.waves) if isinstance(problem, Instance) else 0


def name(problem: Problem) -> str:
    return str(getattr(problem, "name", "") or type(problem).__name__)


def objective_for(problem: Problem, objective: str) -> str:
    """Bin packing has but one objective, the fewest bins. The other problems have their cost."""
    if isinstance(problem, Other) and objective == "fleet":
        raise InputError(f"{name(problem)} is not about routing, so it has no objective fleet")
    return "fleet" if isinstance(problem, BinPacking) and objective == "distance" else objective


def fingerprint(problem: Problem) -> str:
    """Tells problems apart by their content. A user's code is known by its name alone."""
    digest = hashlib.sha256()
    if isinstance(problem, Instance):
        content = (problem.places, problem.vehicles, problem.speed, problem.geographic)
        digest.update(repr((content, problem.rounding, _code_name(problem.rule))).encode())
        matrices = [problem.distances, problem.times]
        # Later fields count only where they are set, so that stored fingerprints still hold.
        later = (
            problem.backhauls,
            problem.priorities,
            problem.duration_balance,
            problem.load_balance,
        )
        if later != ("mixed", "ranked", 0, 0) or problem.profiles:
            digest.update(repr((later, list(problem.profiles or ()))).encode())
            matrices += [
                m for p in (problem.profiles or {}).values() for m in (p.distances, p.times)
            ]
        digest.update(repr(problem.waves).encode() if problem.waves else b"")
        if problem.traffic:
            digest.update(repr(problem.traffic).encode())
            matrices.append(problem.road_classes)
        for matrix in matrices:
            digest.update(b"-" if matrix is None else np.asarray(matrix, "<f8").tobytes())
    elif isinstance(problem, BinPacking):
        digest.update(repr((problem.sizes, problem.capacity, problem.conflicts)).encode())
    elif isinstance(problem, Other):
        digest.update(repr(astuple(problem)[:-1]).encode())  # type: ignore[call-overload]
    else:
        digest.update(repr((_code_name(type(problem)), problem.tasks, problem.resources)).encode())
    return digest.hexdigest()[:16]


def _code_name(code: Callable[..., object] | None) -> str:
    return str(getattr(code, "__qualname__", type(code).__qualname__))
