"""Runs one term on one problem."""

import time
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Protocol, overload, runtime_checkable

from routewright import _native
from routewright.choices import Objective
from routewright.errors import InputError, real, whole
from routewright.formats import stored
from routewright.model import Assignment, BinPacking, Domain, Instance, problems
from routewright.model.core import Core
from routewright.model.packing import packing_faults
from routewright.model.plan import Plan, StepRecord, plan_from
from routewright.model.problems import Problem
from routewright.solving import library
from routewright.solving.budget import (
    Budget,
    checked_seed,
    expected_work,
    resource_target,
    thread_count,
)
from routewright.solving.replanning import resume
from routewright.terms import Term

# Checking a plan and building its schedules takes about this long for each customer.
_SECONDS_TO_FINISH, _WITH_BREAKS = 10e-6, 32e-6


@runtime_checkable
class Learned(Protocol):
    """What `learn` returns."""

    @property
    def term(self) -> Term: ...
    @property
    def budget(self) -> Budget: ...


TermLike = str | Term | Learned | PathLike[str]


@overload
def solve(
    instance: Instance,
    term: TermLike | None = None,
    *,
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: int | None = None,
    insertions: int | None = None,
    seed: int = 1,
    threads: int = 1,
    target_routes: int | None = None,
    initial: Plan | None = None,
    locked: Sequence[int] | None = None,
    now: float | None = None,
) -> Plan: ...
@overload
def solve(
    instance: BinPacking | Domain[Any],
    term: TermLike | None = None,
    *,
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: int | None = None,
    insertions: int | None = None,
    seed: int = 1,
    threads: int = 1,
) -> Assignment: ...
def solve(
    instance: Problem,
    term: TermLike | None = None,
    *,
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: int | None = None,
    insertions: int | None = None,
    seed: int = 1,
    threads: int = 1,
    target_routes: int | None = None,
    initial: Plan | None = None,
    locked: Sequence[int] | None = None,
    now: float | None = None,
) -> Plan | Assignment:
    """Find a good plan. Ctrl-C returns the best so far, marked as `interrupted`.

    Without any limit, a term that fills its budget gets the one that it was learned for, or else
    about a second's work. Only `time_limit` makes a run unrepeatable.

    Args:
        term: A term, its text, a result of `learn`, or the JSON file of one. By default, the
            shipped term that suits the instance and budget best.
        objective: After serving all who can be served, "distance" seeks the least cost, and
            "fleet" the fewest routes and then the least cost.
        time_limit: Seconds on the wall clock, set-up included.
        work: A limit for each thread that tracks processor time; see `WORK_PER_SECOND`.
        insertions: A limit in the paper's measure.
        target_routes: With "fleet", a number of routes that is few enough.
        initial: A plan to start from. Its customers and vehicles are matched by name.
        locked: For each route of `initial`, how many of its first stops must stay.
        now: Locks the stops that the vehicles of `initial` have set off for by this time, and
            lets no other vehicle leave before it.
    """
    started = time.perf_counter()
    problem = problems.checked_problem(instance)
    goal = problems.objective_for(problem, objective)
    target = resource_target(goal, target_routes)
    seconds = None if time_limit is None else real("time_limit", time_limit)
    work = None if work is None else whole("work", work)
    insertions = None if insertions is None else whole("insertions", insertions)

    if term is None:
        effort = expected_work(seconds, work, insertions)
        chosen, learned_for = library.best_entry(problem, goal, effort).term, None
    else:
        chosen, learned_for = resolve_term(term)
    if (seconds, work, insertions) == (None, None, None) and learned_for and chosen.fills_budget:
        work, insertions = learned_for.work, learned_for.insertions

    def run(native: _native.Problem, start: "_native.Contents") -> "_native.Solved":
        aside = time.perf_counter() - started + _seconds_to_finish(problem)
        request: _native.Request = {
            "term": str(chosen),
            "target": target,
            "seed": checked_seed(seed),
            "limits": (None if seconds is None else max(seconds - aside, 0), work, insertions),
            "threads": thread_count(threads),
            "initial": start,
        }
        return _native.solve(native, request)

    if initial is None and (locked is not None or now is not None):
        raise InputError("locked and now need an initial plan")
    if isinstance(problem, Instance):
        core, start = resume(problem, initial, locked, now) if initial else (Core.of(problem), [])
        return _as_plan(core, chosen, run(core.problem, start))
    if initial is not None:
        raise InputError("only a routing instance can start from an initial plan")
    return _as_assignment(problem, chosen, run(problems.native(problem), []))


def _seconds_to_finish(problem: Problem) -> float:
    has_breaks = isinstance(problem, Instance) and any(v.breaks for v in problem.vehicles)
    return problems.size(problem) * (_WITH_BREAKS if has_breaks else _SECONDS_TO_FINISH)


def resolve_term(term: TermLike) -> tuple[Term, Budget | None]:
    """A term in any form, and the budget that it was learned for."""
    if isinstance(term, Learned):
        return term.term, term.budget
    if isinstance(term, PathLike) or (isinstance(term, str) and _names_a_file(term)):
        with stored.opened(Path(term), "term") as document:
            return Term.parse(document["term"]), Budget(**document["budget"])
    return Term.parse(str(term) if isinstance(term, Term) else term), None


def _names_a_file(text: str) -> bool:
    is_bare = "(" not in text and len(text) < 200
    return text.lower().endswith(".json") or (is_bare and Path(text).is_file())


def _as_plan(core: Core, term: Term, solved: "_native.Solved") -> Plan:
    plan = plan_from(core, sorted(solved["contents"]))
    if plan.faults:
        raise RuntimeError(f"the checker refused the search's plan: {'; '.join(plan.faults)}")
    return replace(
        plan,
        term=term,
        insertions=solved["insertions"],
        work=solved["work"],
        steps=tuple(StepRecord(*step) for step in solved["steps"]),
        interrupted=solved["interrupted"],
    )


def _as_assignment(problem: Problem, term: Term, solved: "_native.Solved") -> Assignment:
    resources, cost = dict(sorted(solved["contents"])), solved["cost"]
    if isinstance(problem, BinPacking):
        bins = sorted(sorted(items) for _, items in solved["contents"])
        if faults := packing_faults(problem, bins):
            raise RuntimeError(f"the checker refused the search's packing: {'; '.join(faults)}")
        resources, cost = dict(enumerate(bins)), len(bins)
    placed = {task for tasks in resources.values() for task in tasks}
    unserved = [task for task in range(problems.size(problem)) if task not in placed]
    spent = solved["insertions"], solved["work"], solved["interrupted"]
    return Assignment(resources, unserved, cost, term, *spent)
