"""`dispatch` decides one wave, and `replay` all of a day's."""

import math
import time
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike

from routewright import _native
from routewright.choices import Objective
from routewright.errors import InputError, at, real, shown, whole
from routewright.model import Instance
from routewright.model.core import Core
from routewright.model.departures import wave_at
from routewright.model.history import usable
from routewright.model.plan import Plan, plan_from
from routewright.model.waves import Replay, last_chances, with_hindsight
from routewright.notes import keeping_notes, note
from routewright.solving import library
from routewright.solving.budget import (
    WORK_PER_SECOND,
    Budget,
    checked_seed,
    resource_target,
    thread_count,
)
from routewright.solving.features import unknown_own_features
from routewright.solving.searcher import Searcher
from routewright.solving.solver import TermLike, resolve_term

# Checking a wave's plan and building its schedules takes about this long for each order.
_SECONDS_TO_FINISH = 20e-6
# The part of a time limit that setting up past days may take.
_FOR_HISTORY = 0.25


def dispatch(
    orders: Instance,
    term: TermLike | None = None,
    *,
    now: float,
    history: Iterable[Instance] = (),
    sent: Iterable[Plan | str | PathLike[str]] = (),
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: int | None = None,
    insertions: int | None = None,
    seed: int = 1,
    threads: int = 1,
) -> Plan:
    """Decide what leaves with one wave. The plan's `waiting` has the orders that are held back.

    The arguments that are not listed here are those of `solve`.

    Args:
        orders: The open orders, and the day's `waves`. Any that is released after `now` just waits.
        term: The policy that ships by default. One without HOLD sends everything at once.
        now: The time of the wave.
        history: Past days of the same depot, the latest last. They give the forecast.
        sent: The plans of the day's earlier waves, or their files. Their vehicles are out until
            they are back, and their orders are not planned again.
    """
    from routewright.solving.sent import Sent  # The readers are slow to load.

    started, day = time.perf_counter(), _with_waves(orders)
    with at("now"):
        wave = wave_at(day, real("the time", now, -1e15))
    with keeping_notes() as notes:
        searcher = _searcher(day, term, objective, (time_limit, work, insertions), seed, threads)
        earlier = Sent.of(sent, day, wave)
        past = _ready_in_time(usable(history, day), day, started, time_limit)
    problem = Replay(day, past).native(wave, earlier.stops, earlier.vehicles)
    core = Core.of(day)
    # Earlier waves cannot serve an order, and so are no part of the reason why none does.
    units = [replace(u, count=0) if (u.departure or 0) < day.waves[wave] else u for u in core.units]
    core, chances = Core(day, units), last_chances(day, after=wave)
    contents = _run(searcher, problem, started, time_limit, day)
    gone = {core.rows[stop] for stop in earlier.stops}
    leaving = {core.rows[stop] for _, stops in contents for stop in stops}
    waiting = {row: last for row, last in chances.items() if row not in gone | leaving}
    numbers = range(earlier.routes + 1, earlier.routes + 1 + len(contents))
    plan = plan_from(core, contents, numbers, elsewhere=gone | waiting.keys())
    return replace(searcher.signed(plan), notes=tuple(notes), last_chances=waiting)


def replay(
    day: Instance,
    term: TermLike | None = None,
    *,
    history: Iterable[Instance] = (),
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: int | None = None,
    insertions: int | None = None,
    seed: int = 1,
    threads: int = 1,
) -> Plan:
    """Play a whole day as `dispatch` would have, wave by wave, never seeing ahead.

    The arguments are those of `dispatch`, so each limit is for one wave.
    """
    day = _with_waves(day)
    with keeping_notes() as notes:
        searcher = _searcher(day, term, objective, (time_limit, work, insertions), seed, threads)
        if all(order.release is None for order in day.customers.values()):
            note("no order says when it came in, so all are known from the first wave")
        problem = Replay(day, tuple(usable(history, day))).native()
    contents = _run(searcher, problem, time.perf_counter(), time_limit, day)
    return replace(searcher.signed(plan_from(Core.of(day), contents)), notes=tuple(notes))


def _with_waves(day: object) -> Instance:
    if not isinstance(day, Instance):
        raise InputError(f"{shown(day)} is not an Instance; read() makes one from a file")
    if not day.waves:
        raise InputError(f"{day.name or 'the day'} has no waves; say when its vehicles leave")
    return day


def _ready_in_time(
    history: list[Instance], day: Instance, started: float, limit: float | None
) -> tuple[Instance, ...]:
    """At least one day. Each is set up on its first use, and stays so for later waves."""
    deadline = math.inf if limit is None else started + _FOR_HISTORY * real("time_limit", limit)
    for count, past in enumerate(history, 1):
        with_hindsight(past, day.waves).last_chances()
        if time.perf_counter() > deadline:
            return tuple(history[:count])
    return tuple(history)


def _searcher(
    day: Instance,
    term: TermLike | None,
    objective: str,
    limits: tuple[float | None, int | None, int | None],
    seed: int,
    threads: int,
) -> Searcher:
    """Its deadline is still to be set."""
    target, (_, work, insertions) = resource_target(objective), limits
    chosen, budget = (
        (library.default_policy(objective), None) if term is None else resolve_term(term)
    )
    if limits == (None, None, None) and chosen.fills_budget:
        budget = budget or Budget(work=WORK_PER_SECOND)
        work, insertions = budget.work, budget.insertions
    for name in unknown_own_features(chosen, day):
        note(f"the term reads {name}, which no customer has, so it is 0")
    work = None if work is None else whole("work", work)
    insertions = None if insertions is None else whole("insertions", insertions)
    return Searcher(
        chosen, target, checked_seed(seed), thread_count(threads), None, work, insertions
    )


def _run(
    searcher: Searcher, problem: _native.Problem, started: float, limit: float | None, day: Instance
) -> "_native.Contents":
    """The routes by wave."""
    if limit is not None:
        seconds = real("time_limit", limit) - _SECONDS_TO_FINISH * len(day.customers)
        searcher.deadline = started + seconds
    return sorted(searcher.run(problem, [])["contents"])
