"""`dispatch` decides one wave, and `replay` all of a day's."""

import math
import time
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import replace
from os import PathLike

from routewright import _native
from routewright.choices import Objective
from routewright.errors import InputError, at, real, shown
from routewright.model import Instance
from routewright.model.core import Core
from routewright.model.departures import wave_at
from routewright.model.history import usable
from routewright.model.plan import Plan, plan_from
from routewright.model.waves import Replay, past_day
from routewright.notes import keeping_notes, note
from routewright.solving import library
from routewright.solving.budget import Budget, resource_target
from routewright.solving.features import note_unknown_features
from routewright.solving.searcher import Searcher
from routewright.solving.solver import TermLike, resolve_term
from routewright.terms import Term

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
    sent: Iterable[Plan | str | PathLike[str] | None] = (),
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: float | None = None,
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
            they are back, and their orders are not planned again. A limited fleet needs them all,
            with None for a wave with which nothing left.
    """
    from routewright.solving.sent import Sent  # The readers are slow to load.

    started, day = time.perf_counter(), _with_waves(orders)
    with at("now"):
        wave = wave_at(day, real("the time", now, -1e15))
    with keeping_notes() as notes:
        policy, earlier = _policy(term, objective, day), Sent(sent, day, wave)
        past = _ready_in_time(usable(history, day), day, started, time_limit)
    core = Core.of(day)
    chances = dict(_first_chances(core, wave))
    chances |= {tuple(stops): last for stops, last in core.wave_day.last_chances(wave)}
    problem = core.wave_day.dispatch(past, wave, wave + 1, earlier.stops, earlier.vehicles)
    limits = (_deadline(started, time_limit, day), work, insertions)
    searcher = Searcher.of(*policy, seed, threads, limits)
    contents = sorted(searcher.run(problem, [])["contents"])

    left = {*earlier.stops, *(stop for _, stops in contents for stop in stops)}
    held = ((at, last) for stops, last in chances.items() if stops[0] not in left for at in stops)
    rows = sorted((core.rows[at], last) for at, last in held)
    waiting = {row: day.waves[last] for row, last in rows if row in day.customers}
    # Earlier waves cannot serve an order, and so are no part of the reason why none does.
    first = wave * len(day.vehicles)
    core.fleet = (*(replace(entry, count=0) for entry in core.fleet[:first]), *core.fleet[first:])
    numbers = range(earlier.routes + 1, earlier.routes + 1 + len(contents))
    elsewhere = {core.rows[stop] for stop in earlier.stops} | waiting.keys()
    plan = plan_from(core, contents, numbers, elsewhere)
    return replace(searcher.signed(plan), notes=tuple(notes), last_chances=waiting)


def replay(
    day: Instance,
    term: TermLike | None = None,
    *,
    history: Iterable[Instance] = (),
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: float | None = None,
    insertions: int | None = None,
    seed: int = 1,
    threads: int = 1,
) -> Plan:
    """Play a whole day as `dispatch` would have, wave by wave, never seeing ahead.

    The arguments are those of `dispatch`, so each limit is for one wave.
    """
    day = _with_waves(day)
    with keeping_notes() as notes:
        policy = _policy(term, objective, day)
        if all(order.release is None for order in day.customers.values()):
            note("no order says when it came in, so all are known from the first wave")
        problem = Replay(day, tuple(usable(history, day))).native()
    limits = (_deadline(time.perf_counter(), time_limit, day), work, insertions)
    searcher = Searcher.of(*policy, seed, threads, limits)
    contents = sorted(searcher.run(problem, [])["contents"])
    return replace(searcher.signed(plan_from(Core.of(day), contents)), notes=tuple(notes))


def _first_chances(core: Core, wave: int) -> Iterator[tuple[tuple[int, ...], int]]:
    """Yield each order that is yet to come in, with the wave that first knows of it, or the last.

    Even one that no wave can serve waits until then, since no decision sees ahead.
    """
    waves, orders = core.instance.waves, list(core.instance.customers.values())
    for stops in {core.stops.order_of(stop) for stop in range(len(orders))}:
        if (first := min(bisect_left(waves, orders[stops[0]].release or 0), len(waves) - 1)) > wave:
            yield stops, first


def _with_waves(day: object) -> Instance:
    if not isinstance(day, Instance):
        raise InputError(f"{shown(day)} is not an Instance; read() makes one from a file")
    if not day.waves:
        raise InputError(f"{day.name or 'the day'} has no waves; say when its vehicles leave")
    return day


def _ready_in_time(
    history: list[Instance], day: Instance, started: float, limit: float | None
) -> list[_native.WaveDay]:
    """Set up as many past days as the time limit allows, and at least one.

    Each stays set up for later waves.
    """
    deadline = math.inf if limit is None else started + _FOR_HISTORY * real("time_limit", limit)
    ready = []
    for past in history:
        ready.append(past_day(past, day))
        ready[-1].last_chances(len(day.waves))  # This times its orders.
        if time.perf_counter() > deadline:
            break
    return ready


def _deadline(started: float, limit: float | None, day: Instance) -> float | None:
    finishing = _SECONDS_TO_FINISH * len(day.customers)
    return None if limit is None else started + real("time_limit", limit) - finishing


def _policy(
    term: TermLike | None, objective: str, day: Instance
) -> tuple[Term, Budget | None, int | None]:
    """Return the term, the budget that it was learned for, and the objective's target."""
    target = resource_target(objective)
    chosen = (library.default_policy(objective), None) if term is None else resolve_term(term)
    note_unknown_features(chosen[0], day)
    return *chosen, target
