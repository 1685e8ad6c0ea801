"""Quotes for one more order, from a plan that is kept ready in the core."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from routewright import _native
from routewright.errors import InputError, one_of
from routewright.live.advancing import advanced
from routewright.live.earlier import Call, Course, Earlier
from routewright.live.news import News
from routewright.live.orders import Order, borders_of, new_stops
from routewright.live.replanning import rechecked
from routewright.live.resuming import resumed
from routewright.model import Customer, Profile
from routewright.model.commitments import Pin
from routewright.model.core import RuleByIndex, handling_of, matrices_for, may_serve
from routewright.model.matrices import matrices_of
from routewright.model.pairs import only_depot
from routewright.model.plan import Plan
from routewright.model.quote import Quote
from routewright.model.records import NO_PIN, Record, Sites
from routewright.model.roads import roads_to


class Quoter:
    """For a plan at one time: by default, that at which it was made."""

    def __init__(self, plan: Plan, now: float | None) -> None:
        if (instance := plan.instance).waves:
            raise InputError("a day with waves has no quotes; dispatch decides each of its waves")
        self.now, self._instance, self._term = now, instance, plan.term
        self._earlier = earlier = Earlier.of(plan, knew_all=bool(plan.term))
        if now is not None:
            current = advanced(earlier, News(now=now), instance, set())
            self._earlier = replace(
                current, past=replace(current.past, promised=earlier.past.promised)
            )
        self._start = resumed(instance, self._earlier)
        self._core, self._sites = self._start.core, Sites(instance.places)
        self._rows = {place.name: row for row, place in enumerate(instance.places)}
        self._unserved = set(plan.reasons)
        self._only_depot = only_depot(next(iter(instance.depots.values())).name, instance.vehicles)
        types = [self._core.records.types[unit.vehicle.name] for unit in self._core.units]
        self._live = _native.Live(
            self._core.problem, self._start.routes, types, self._sites.of_rows
        )

    def order(self, given: object, roads: Profile, profiles: Any) -> Order:
        """A new one, or by its name one of the instance that the plan does not serve."""
        instance, count = self._instance, len(self._instance.places)
        if isinstance(given, str):
            row = self._rows[one_of("order", given, self._rows)]
            if row not in self._unserved:
                raise InputError(f"{given} is no order that the plan leaves unserved")
            own = (
                self._core.stops.rows[at]
                for at in self._core.stops.order_of(self._core.indices[row])
            )
            rows = tuple(row for row in own if row in instance.customers)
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
        return Order(
            stops, rows, self._rows[stops[0].deliver_to or ""] if is_bound else None, borders
        )

    def quote(self, order: Order, at_depot: bool) -> Quote | None:
        if (offer := self._live.quote(self._record(order, at_depot))) is None:
            return None
        replaces, unit, stops, cost = offer
        number = (
            self._core.units[unit].number if replaces is None else self._start.numbers[replaces]
        )
        if number is None:
            taken = {*self._start.numbers, *self._earlier.past.held}
            number = next(each for each in itertools.count(1) if each not in taken)
        return Quote(cost, number, partial(self._plan, order, number, unit, stops))

    def _record(self, order: Order, at_depot: bool) -> dict[str, object]:
        instance, core, count = self._instance, self._core, len(self._instance.places)
        new = [stop for row, stop in zip(order.rows, order.stops, strict=True) if row >= count]
        tips = [] if order.tip is None else [instance.depots[order.tip]]
        borders = [Profile(**each) for each in order.borders]
        return {
            "stops": self._stops(order, at_depot),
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

    def _stops(self, order: Order, at_depot: bool) -> list[Record]:
        records, first, now = self._core.records, order.stops[0], self._earlier.past.now
        pin = self._core.pins.get(self._core.indices.get(order.rows[0], -1), NO_PIN)
        if at_depot and now > -math.inf:
            pin = Pin((now if first.release is None else max(now, first.release), math.inf))
        is_alone = len(order.stops) == 1 and order.tip is None
        found = [records.customer(order.rows[0], first, pin, None if is_alone else 1, {})]
        if order.tip is not None:
            found.append(records.unloading(order.tip, self._instance.depots[order.tip], 0, {}))
        elif not is_alone:
            found.append(records.customer(order.rows[1], order.stops[1], NO_PIN, 0, {}))
        return found

    def _plan(self, order: Order, number: int, unit: int, stops: Sequence[int]) -> Plan:
        core, (courses, past) = self._core, (self._earlier.courses, self._earlier.past)
        rows = [*core.rows, *order.rows, *([] if order.tip is None else [order.tip])]
        instance = order.added_to(self._instance)
        old = next((course for course in courses if course.number == number), None)
        made = list(old.calls[: past.driven[number].stops]) if old and number in past.driven else []
        end = math.nan if old is None else old.end
        if old and made and len(old.calls) > len(made):
            end = old.calls[len(made)].arrival
        calls: list[Call] = []
        for stop in stops:
            place = instance.places[rows[stop]]
            is_reload = core.stops.unloadings.stop <= stop < len(core.rows)
            call = Call(place.name, end, end, end, is_reload)
            is_same_unloading = (
                not is_reload and not isinstance(place, Customer) and calls[-1] == call
            )
            calls += [] if is_same_unloading else [call]
        course = old or Course(number, core.units[unit].vehicle.name, None, end, end, ())
        others = [each for each in courses if each.number != number]
        changed = replace(course, calls=(*made, *calls[len(made) :]))
        names = {stop.name for stop in order.stops}
        left = {name: at for name, at in past.left.items() if name not in names}
        courses = tuple(sorted([*others, changed], key=lambda each: each.number))
        return replace(
            rechecked(instance, Earlier(courses, replace(past, left=left))), term=self._term
        )


def _listed(border: Any) -> list[tuple[list[float], list[float]]]:
    return [] if border is None else list(zip(border[0].tolist(), border[1].tolist(), strict=True))
