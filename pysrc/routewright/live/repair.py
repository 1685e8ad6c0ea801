"""Repairs routes that are locked in part, and whose rest no longer works as it was planned."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice, permutations, takewhile

from routewright import _native
from routewright.errors import InputError
from routewright.live.resuming import Start
from routewright.model.checking import fault_text
from routewright.model.commitments import FleetEntry
from routewright.model.core import Core
from routewright.model.identity import orders_of
from routewright.model.past import Call, DayLog, RouteLog

# So many orders of the drop-offs on board are tried.
_ORDERS = 24


def with_sound_locks(start: Start) -> tuple[Start, dict[int, str]]:
    """Locks more of a route where its locked stops cannot end it, as without a road home.

    Where that does not help either, it gives the route's number and the rule that they break.
    """
    core, fleet, unsound = start.core, list(start.core.fleet), {}

    def faults(entry: int, stops: list[int]) -> "list[_native.Fault]":
        found = core.problem.check_route(entry, stops)["faults"]
        return [fault for fault in found if fault[0] != "not_dropped_off"]

    for index, stops in start.routes:
        entry, least = fleet[index], len(fleet[index].locked)
        is_sure = entry.facts and len(entry.facts.calls) == least and core.instance.straight_lines
        if least and not is_sure and (first_faults := faults(index, stops[:least])):
            # Once the time is up, only the whole route is tried.
            sooner = range(least + 1, len(stops))
            tried = chain(takewhile(lambda _: not start.options.is_time_up, sooner), [len(stops)])
            counts = (n for n in tried if not faults(index, stops[:n]))
            if (count := next(counts, None)) is None:
                first = core.instance.places[core.rows[stops[0]]].name
                cause = fault_text(core, entry, first_faults[0])
                locked = f"the locked stops from {first} on"
                unsound[entry.number or 0] = f"{locked} break a rule: {cause}"
            else:
                fleet[index] = replace(entry, locked=tuple(stops[:count]))
    if tuple(fleet) != core.fleet:
        start = replace(start, core=Core(core.instance, fleet, core.pins))
    return start, unsound


class RouteRepair:
    """Keeps as much of each route as still works.

    Attributes:
        start: With those routes.
        overdue: By number, those that can no longer keep the rules and still bring their passengers
            or pairs' goods where they belong, as they would do that anyway.
    """

    def __init__(self, start: Start) -> None:
        self._core, self._options = start.core, start.options
        self.overdue: dict[int, tuple[int, list[int]]] = {}
        routes = [(entry, self._kept(entry, stops)) for entry, stops in start.routes]
        self.start = replace(start, routes=routes)

    def with_overdue_done(self, log: DayLog) -> DayLog:
        """Marks the overdue drop-offs as done, since what is past is no fault."""
        routes = (self._done(it) if it.number in self.overdue else it for it in log.routes)
        return replace(log, routes=tuple(routes))

    def _kept(self, index: int, route: list[int]) -> list[int]:
        entry, stops = self._core.fleet[index], self._core.stops
        if not entry.locked or self._works(index, route):
            return route
        locked, rest = list(entry.locked), route[len(entry.locked) :]
        riding = {stops.dropoffs[stop] for stop in locked if stop in stops.dropoffs} - set(locked)
        rest += sorted(riding - set(rest))
        kept, due = set(riding), [stop for stop in rest if stop in riding]
        if not self._works(index, locked + self._among(entry, rest, kept)):
            turn = self._turn(entry)
            tries = ([*locked, *turn, *each] for each in permutations(due))
            found = next((r for r in islice(tries, _ORDERS) if self._works(index, r)), None)
            if found is None and entry.facts and len(entry.facts.calls) == len(locked):
                self.overdue[entry.number or 0] = index, locked + turn + due
            return found or locked
        planned = set(rest)
        for stop in takewhile(lambda _: not self._options.is_time_up, rest):
            order = set(stops.order_of(stop))
            if stop < stops.unloadings.start and stop not in kept and order <= planned:
                more = self._among(entry, rest, kept | order)
                kept |= order if self._works(index, locked + more) else set()
        return locked + self._among(entry, rest, kept)

    def _among(self, entry: FleetEntry, rest: Sequence[int], kept: set[int]) -> list[int]:
        """Returns the stops of `rest` that are kept, with a reload only where a trip follows."""
        found, reload = list[int](), self._turn(entry)
        is_turning = bool(reload)
        for stop in rest:
            if stop in kept:
                found += [*reload, stop]
                reload, is_turning = [], False
            elif stop >= self._core.stops.unloadings.stop and not is_turning:
                reload = [stop]
        return found

    def _turn(self, entry: FleetEntry) -> list[int]:
        """Returns the reload by which a vehicle that is heading home goes out again."""
        facts, home = entry.facts, self._core.depots(entry)[1]
        is_due = facts and facts.end is not None and len(facts.calls) == len(entry.locked)
        return [self._core.indices[home]] if is_due and home is not None else []

    def _works(self, entry: int, route: list[int]) -> bool:
        return not self._core.problem.check_route(entry, route)["faults"]

    def _done(self, logged: RouteLog) -> RouteLog:
        entry, route = self.overdue[logged.number]
        core, found = self._core, self._core.problem.check_route(entry, route)
        if not math.isfinite(found["end"]):
            raise InputError(f"route {logged.number}: no road leads to where its goods must go")
        visits, calls = found["visits"], list[Call]()
        for first, _ in core.stops.spans(route):
            name = core.instance.places[core.rows[route[first]]].name
            is_reload = route[first] >= core.stops.unloadings.stop
            calls.append(Call(name, *visits[first][:3], is_reload))
        made = {call.name for call in calls if call.name in orders_of(core.instance)}
        known = len(core.stops.spans(core.fleet[entry].locked))
        rest = [call for call in logged.calls[known:] if call.name not in made]
        breaks = tuple((start, end) for _, start, end in found["breaks"] if start < visits[-1][1])
        logged = replace(logged, calls=(*calls, *rest), breaks=breaks, done=len(calls))
        return replace(logged, is_homeward=False, is_reported=False)
