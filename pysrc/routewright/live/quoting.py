"""Quotes for one more order, from a plan that is kept ready in the core."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from routewright import _native
from routewright.errors import InputError
from routewright.live import goods
from routewright.live.advancing import without_idle_calls
from routewright.live.enquiry import Enquiry, borders_of, new_stops
from routewright.live.replanning import rechecked
from routewright.live.resuming import ReplanOptions, pin_at_depot, pin_on_board, resumed
from routewright.model import Customer, Instance, Profile
from routewright.model.commitments import Pin
from routewright.model.core import RuleByIndex, handling_of, matrices_for, may_serve
from routewright.model.matrices import matrices_of
from routewright.model.pairs import only_depot
from routewright.model.past import Call, DayLog, RouteLog
from routewright.model.plan import Plan, Quote
from routewright.model.records import NO_PIN, Record, Sites
from routewright.model.road_queries import roads_to
from routewright.model.stops import Stops
from routewright.model.values import any_amount
from routewright.terms import Term

# Where the goods of a quoted order are: where the log has them and else at the depot, at the depot
# even if it has none, on any vehicle, or on the route of this number.
Whereabouts = Literal["usual", "depot", "anywhere"] | int


class Quoter:
    """Prices orders against a log that is up to date.

    Args:
        stranded: The orders whose goods take room on a vehicle that does not deliver them.
        term: The one that made the plan.
    """

    def __init__(
        self, instance: Instance, log: DayLog, stranded: set[str], term: Term | None
    ) -> None:
        self._instance, self._log, self._term = instance, log, term
        self._start = resumed(instance, log, ReplanOptions(barred=stranded))
        self._core, self._sites = self._start.core, Sites(instance.places)
        self._rows = {place.name: row for row, place in enumerate(instance.places)}
        self._only_depot = only_depot(next(iter(instance.depots.values())).name, instance.vehicles)
        core, routes = self._core, self._start.routes
        types = [core.records.types[entry.vehicle.name] for entry in core.fleet]
        self._live = _native.Live(core.problem, routes, types, self._sites.of_rows)

    def enquiry(self, given: object, roads: Profile, profiles: Any) -> Enquiry:
        """Checks a new order, or looks up by name one that the plan leaves unserved."""
        instance, count = self._instance, len(self._instance.places)
        if isinstance(given, str):
            if given in self._log.called_at:
                raise InputError(f"{given} is no order that the plan leaves unserved")
            own = self._core.stops.order_of(self._core.indices[self._rows[given]])
            rows = tuple(self._core.rows[at] for at in own if at < len(instance.customers))
            stops = tuple(instance.customers[row] for row in rows)
        else:
            stops = new_stops(given, instance, self._rows, self._core.records.dimensions)
            rows = tuple(range(count, count + len(stops)))
            if instance.road_classes is not None:
                raise InputError(
                    "with road_classes, add the order to the instance and give its name"
                )
            if instance.roads is not None and not (matrices_of(roads) or profiles):
                roads, profiles = roads_to(instance, stops)
        # A window that is quoted is a promise.
        stops = tuple(s if s.late_cost is None else replace(s, late_cost=None) for s in stops)
        is_bound = len(stops) == 1 and stops[0].deliver_to not in (None, self._only_depot)
        borders = borders_of(instance, sum(row >= count for row in rows), roads, profiles)
        tip = self._rows[stops[0].deliver_to or ""] if is_bound else None
        return Enquiry(stops, rows, tip, borders)

    def quote(self, order: Enquiry, goods_at: Whereabouts) -> Quote | None:
        if (offer := self._live.quote(self._record(order, self._pin(order, goods_at)))) is None:
            return None
        replaces, entry, stops, cost = offer
        own = self._core.fleet[entry].number if replaces is None else self._start.numbers[replaces]
        number = self._log.free_number() if own is None else own
        quote = Quote(cost, number, partial(self._plan, order, number, entry, stops))
        if replaces is None or not self._unloads_twice(order, stops):
            return quote
        # All goods get off at the first call at a tip, which can make a later call needless.
        before = self._core.problem.check_route(*self._start.routes[replaces])["cost"]
        after = next(route.cost for route in quote.plan.schedules if route.number == number)
        plan = quote.plan
        is_sound = not any(fault.startswith(f"route {number}:") for fault in plan.faults)
        return Quote(after - before, number, lambda: plan) if is_sound else None

    def _unloads_twice(self, order: Enquiry, stops: Sequence[int]) -> bool:
        """Says whether a route with the order calls at one depot more than once to unload."""
        core, guest = self._core, len(self._core.rows) + 1
        if order.tip is None and not core.stops.unloadings:
            return False
        own = {guest: order.tip}
        tips = (core.rows[at] if at in core.stops.unloadings else own.get(at) for at in stops)
        calls = [row for row, _ in itertools.groupby(tips) if row is not None]
        return len(set(calls)) < len(calls)

    def _pin(self, order: Enquiry, goods_at: Whereabouts) -> Pin:
        first, now = order.stops[0], self._log.now
        for route in self._log.routes:
            is_logged = isinstance(goods_at, str) and first.name in route.loaded
            if is_logged or route.number == goods_at:
                return pin_on_board(route, now)
        is_loaded_later = goods_at == "depot" or (goods_at == "usual" and any_amount(first.demand))
        return pin_at_depot(first, now) if is_loaded_later and self._log.is_under_way else NO_PIN

    def _record(self, order: Enquiry, pin: Pin) -> dict[str, object]:
        instance, core, count = self._instance, self._core, len(self._instance.places)
        new = [stop for row, stop in zip(order.rows, order.stops, strict=True) if row >= count]
        tips = [] if order.tip is None else [instance.depots[order.tip]]
        borders = [Profile(**each) for each in order.borders]
        return {
            "stops": self._stops(order, pin),
            "points": [(stop.x, stop.y) for stop in new if instance.straight_lines],
            "sites": self._sites.of_further(new, count, {}),
            "borders": [
                tuple(_listed(border) for border in matrices_for(borders[0], each))
                for each in (Profile(), *borders[1:])
            ],
            "types": [
                (
                    all(may_serve(vehicle, stop) for stop in order.stops),
                    [handling_of(stop, vehicle) for stop in order.stops],
                )
                for vehicle in instance.vehicles
            ],
            "rule": instance.rule and RuleByIndex(core, [*order.stops, *tips]),
        }

    def _stops(self, order: Enquiry, pin: Pin) -> list[Record]:
        records, is_alone = self._core.records, len(order.stops) == 1 and order.tip is None
        found = [records.customer(order.rows[0], order.stops[0], pin, None if is_alone else 1, {})]
        if order.tip is not None:
            found.append(records.unloading(order.tip, self._instance.depots[order.tip], 0, {}))
        elif not is_alone:
            found.append(records.customer(order.rows[1], order.stops[1], NO_PIN, 0, {}))
        return found

    def _plan(self, order: Enquiry, number: int, entry: int, stops: Sequence[int]) -> Plan:
        core, log, instance = self._core, self._log, order.added_to(self._instance)
        rows = [*core.rows, *order.rows, *([] if order.tip is None else [order.tip])]
        routes = {route.number: route for route in log.routes}
        old = routes.get(number) or RouteLog(number, core.fleet[entry].vehicle.name)
        # The checker works out the times of what is not done.
        end = old.calls[old.done].arrival if 0 < old.done < len(old.calls) else old.end
        calls: list[Call] = []
        for stop in stops:
            place = instance.places[rows[stop]]
            is_reload = core.stops.unloadings.stop <= stop < len(core.rows)
            call = Call(place.name, end, end, end, is_reload)
            if is_reload or isinstance(place, Customer) or calls[-1] != call:
                calls.append(call)
        new = replace(old, calls=(*old.calls[: old.done], *calls[old.done :]))
        if self._unloads_twice(order, stops):
            named = {place.name: row for row, place in enumerate(instance.places)}
            new = without_idle_calls(new, Stops.of(instance), named)
        routes[number] = new
        log = replace(log, routes=tuple(route for _, route in sorted(routes.items())))
        if any_amount(order.stops[0].demand):
            log = goods.with_orders_on_board(log, {order.stops[0].name})
        return replace(rechecked(instance, log), term=self._term)


def _listed(border: Any) -> list[tuple[list[float], list[float]]]:
    return [] if border is None else list(zip(border[0].tolist(), border[1].tolist(), strict=True))
