"""Runs one term on one problem."""

import math
import re
import time
from collections.abc import Callable, Collection
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Protocol, TypedDict, Unpack, overload, runtime_checkable

from routewright import _native
from routewright.choices import Objective
from routewright.errors import InputError, real
from routewright.formats import stored
from routewright.formats.files import is_file
from routewright.live.news import News
from routewright.live.replanning import replanned
from routewright.live.resuming import Start
from routewright.model import Instance
from routewright.model.assignment import Assignment, Other
from routewright.model.core import Core
from routewright.model.plan import Locks, OnBoard, Plan, Progress, Route, StepRecord
from routewright.model.problems import Solvable, problem_of
from routewright.model.snapshot import Snapshot
from routewright.notes import keeping_notes, note
from routewright.solving import library
from routewright.solving.budget import Budget, resource_target
from routewright.solving.features import note_unknown_features
from routewright.solving.finishing import finish_early
from routewright.solving.hindsight import with_hindsight
from routewright.solving.searcher import Searcher
from routewright.solving.starting import solved_again
from routewright.solving.watching import Flag, Watcher
from routewright.terms import OPERATORS, Term, runnable

_ROUNDED_DOWN = (
    "distances are rounded down to tenths, but the records for the fewest routes are in exact "
    'ones; to compare with those, read the instance with rounding="exact"'
)


@runtime_checkable
class Learned(Protocol):
    """What `learn` returns."""

    @property
    def term(self) -> Term: ...
    @property
    def budget(self) -> Budget: ...


TermLike = str | Term | Learned | PathLike[str]


class _SearchOptions(TypedDict, total=False):
    objective: Objective
    time_limit: float | None
    work: float | None
    insertions: int | None
    seed: int
    threads: int
    stop: Flag | None
    on_progress: Callable[[Snapshot], object] | None


class _RoutingOptions(_SearchOptions, total=False):
    target_routes: int | None
    initial: Plan | str | PathLike[str] | None
    locked: Locks | None
    now: float | None
    at_depot: Collection[str]
    on_board: OnBoard
    broken: Collection[Route]
    earliest_finish: bool
    progress: Progress | str | PathLike[str] | None
    change_cost: float
    late_cost: float | None
    afresh: bool


@overload
def solve(
    instance: Instance, term: TermLike | None = None, **options: Unpack[_RoutingOptions]
) -> Plan: ...
@overload
def solve(
    instance: Other, term: TermLike | None = None, **options: Unpack[_SearchOptions]
) -> Assignment: ...
def solve(
    instance: Solvable,
    term: TermLike | None = None,
    *,
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: float | None = None,
    insertions: int | None = None,
    seed: int = 1,
    threads: int = 1,
    target_routes: int | None = None,
    initial: Plan | str | PathLike[str] | None = None,
    locked: Locks | None = None,
    now: float | None = None,
    at_depot: Collection[str] = (),
    on_board: OnBoard = (),
    broken: Collection[Route] = (),
    earliest_finish: bool = False,
    progress: Progress | str | PathLike[str] | None = None,
    change_cost: float = 0.0,
    late_cost: float | None = None,
    afresh: bool = False,
    stop: Flag | None = None,
    on_progress: Callable[[Snapshot], object] | None = None,
) -> Plan | Assignment:
    """Find a good plan. Ctrl-C returns the best so far, marked as `interrupted`.

    Without any limit, a term that fills its budget gets the one that it was learned for, or else
    about a second's work. Only `time_limit` makes a run unrepeatable. A day with waves is planned
    with hindsight.

    Args:
        term: A term, its text, a result of `learn`, or the JSON file of one. By default, the
            term that ships for the objective.
        objective: After serving all who can be served, "distance" seeks the least cost, and
            "fleet" the fewest routes and then the least cost.
        time_limit: Seconds on the wall clock, set-up included.
        work: A limit for each thread that tracks processor time; see `WORK_PER_SECOND`.
        insertions: A limit in the paper's measure.
        target_routes: With "fleet", a number of routes that is few enough.
        initial: A plan to start from, or its file. Its orders are matched by their ids, or else by
            name and place, and its vehicles by name. In the news below, a route goes by its number
            or its driver, and an order by its name or id.
        locked: For each route of `initial`, or for some in a dict, how many first stops must stay.
        now: Keeps what the vehicles of `initial` have done by this time: their departures, the
            stops that they have set off for, and the goods on board. No other leaves before it.
            By default, it is the time at which `initial` was made, if the day was under way then.
        at_depot: The orders to send new goods for, although a vehicle has left with theirs.
        on_board: The new orders whose goods are already on the vehicles that are out. A dict says
            which route has each.
        broken: The routes whose vehicles are out of service from `now` on.
        earliest_finish: Has the last route end as early as it can, before cost counts.
        progress: With `now`, for some routes: the stop that the vehicle has reached or is
            heading for, and when it leaves that. Or a table of route, stop and leaves.
        change_cost: What the search gives up to keep an order of `initial` on its vehicle. It is
            no part of the plan's cost.
        late_cost: Lets the orders that could not be served otherwise be late, at this cost for each
            unit of time.
        afresh: Takes only the routes of `initial` as a first guess, and forgets what has happened.
        stop: A `threading.Event`. Setting it acts as Ctrl-C does.
        on_progress: Gets a `Snapshot` of each new best plan, at most ten a second, and one at the
            end. It runs in the calling thread, and the search does not wait for it.
    """
    started = time.perf_counter()
    problem, deadline = problem_of(instance), None
    goal = problem.objective(objective)
    target = resource_target(goal, target_routes)
    if time_limit is not None:
        deadline = started + real("time_limit", time_limit) - problem.seconds_to_finish
    chosen = (library.default_term(instance, goal), None) if term is None else resolve_term(term)
    searcher = Searcher.of(*chosen, target, seed, threads, (deadline, work, insertions))
    searcher.watcher = Watcher(stop, on_progress, started)

    news = News(now, progress, broken, locked, on_board, at_depot, late_cost, change_cost, afresh)
    news.check(has_initial=initial is not None)
    if isinstance(instance, Other):
        if initial is not None or earliest_finish:
            raise InputError("only a routing instance takes an initial plan, or an earliest finish")
        return _answer(instance, searcher)
    if instance.waves:
        return with_hindsight(instance, initial, news, earliest_finish, searcher)
    with keeping_notes() as notes:
        note_unknown_features(searcher.term, instance)
        if goal == "fleet" and instance.rounding == "dimacs":
            note(_ROUNDED_DOWN)
        plan = _plan(instance, initial, news, searcher, earliest_finish)
    return replace(plan, notes=tuple(notes))


def resolve_term(term: TermLike) -> tuple[Term, Budget | None]:
    """Returns a term that was given in any form, and the budget that it was learned for."""
    if isinstance(term, Learned):
        return term.term, term.budget
    if isinstance(term, PathLike) or (isinstance(term, str) and _names_a_file(term)):
        from routewright.formats.validation import arguments_of, having  # msgspec is slow to load.

        needed = having(term=str, budget=arguments_of(Budget))
        with stored.opened(Path(term), term=needed) as document:
            return runnable(document["term"]), Budget(**document["budget"])
    return runnable(str(term) if isinstance(term, Term) else term), None


def _names_a_file(text: str) -> bool:
    """Says whether the text means a file, as one word that is no operator's name does."""
    is_word = re.fullmatch(r"[^\s()=]{1,200}", text) and re.search(r"[a-z./\\]", text)
    is_meant = bool(is_word) and text.upper() not in OPERATORS
    return is_meant or text.lower().endswith(".json") or ("(" not in text and is_file(text))


def _plan(
    instance: Instance, initial: object, news: News, searcher: Searcher, earliest_finish: bool
) -> Plan:
    runs: list[_native.Solved] = []

    def search(
        core: Core, routes: "_native.Contents", parts: int
    ) -> tuple[Core, "_native.Contents"]:
        if earliest_finish and parts == 1:
            core, solved = finish_early(core, routes, searcher)
        else:
            solved = searcher.run(core.problem, routes, parts)
        runs.append(solved)
        return core, solved["contents"]

    if initial is None:
        plan = replanned(Start(Core.of(instance), []), search)
    else:
        plan = solved_again(instance, initial, news, search, searcher.deadline or math.inf)
    if plan.faults and plan.past and "not delivered" in plan.faults[0]:
        raise InputError(f"the locked stops cannot be completed: {plan.faults[0]}")
    steps = tuple(StepRecord(*step) for step in runs[-1]["steps"])
    return replace(searcher.signed(plan), steps=steps, features=dict(runs[-1]["features"]))


def _answer(given: Other, searcher: Searcher) -> Assignment:
    problem = replace(given.__problem__(), deadline=searcher.deadline or math.inf)
    solved = searcher.run(problem.native(), [])
    answer = problem.answer(solved)
    if answer.faults and not answer.unserved:
        raise RuntimeError(f"the checker refused the search's answer: {answer.faults[0]}")
    if answer.faults:
        note(f"no answer was found that keeps every rule: {'; '.join(answer.faults[:3])}")
    figures = len(answer.unserved), len(answer.resources), answer.cost
    trace = searcher.watcher.finish(solved["work"], *figures)
    answer = replace(answer, insertions=solved["insertions"], work=solved["work"], trace=trace)
    return replace(answer, term=searcher.term, interrupted=searcher.interrupted)
