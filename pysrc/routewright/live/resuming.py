"""A plan with a past, as the core takes it: vehicles are set aside, and stops are pinned."""

import math
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace

from routewright import _native
from routewright.errors import InputError, one_of
from routewright.live.breaks import breaks_left
from routewright.live.earlier import Course, Earlier
from routewright.model import Instance
from routewright.model.commitments import Facts, Pin, Unit
from routewright.model.core import Core
from routewright.model.past import Driven, Past
from routewright.model.stops import Stops
from routewright.model.values import Window, any_amount
from routewright.model.vehicle import home_of

_WHENEVER = (-math.inf, math.inf)


@dataclass(frozen=True)
class Start:
    """What to search, the routes to start from, and the number that each of them had."""

    core: Core
    routes: "_native.Contents"
    numbers: tuple[int, ...] = ()
    past: Past | None = None


@dataclass(frozen=True)
class Wishes:
    """Attributes:
    at_depot: The orders whose goods are on no vehicle.
    planned: Those that come before any others of their priority.
    change_cost: The price of moving an order to another vehicle.
    """

    at_depot: Collection[str] = ()
    planned: Collection[str] = ()
    change_cost: float = 0.0


def resumed(instance: Instance, earlier: Earlier, wishes: Wishes | None = None) -> Start:
    """`earlier` must be up to date, and call only at the instance's places."""
    day, past = _Day(instance, earlier.past, wishes or Wishes()), earlier.past
    numbers = {course.number for course in earlier.courses}
    for number, held in past.held.items():
        if number not in numbers and held.vehicle in day.types:
            day.set_aside(held.vehicle, number, held.ready, is_needed=False)
    # Those that must have a vehicle get one first.
    bound = past.driven.keys() | past.promised.keys()
    for course in sorted(earlier.courses, key=lambda course: course.number not in bound):
        day.take(course)
    day.pin_the_rest({course.number: course for course in earlier.courses})
    is_untouched = past.is_blank and not day.pins and len(day.units) == len(day.types)
    core = Core.of(instance) if is_untouched else Core(instance, day.units, day.pins)
    order = [course.number for course in earlier.courses if course.number in day.routes]
    routes = [day.routes[number] for number in order]
    return Start(core, routes, tuple(order), None if past.is_blank else past)


def check_once(instance: Instance, start: Start) -> None:
    served = Counter(stop for _, stops in start.routes for stop in stops)
    for stop, customer in enumerate(instance.customers.values()):
        if served[stop] > 1:
            raise InputError(f"the initial plan serves {customer.name} more than once")


class _Day:
    def __init__(self, instance: Instance, past: Past, wishes: Wishes) -> None:
        self.types = {vehicle.name: index for index, vehicle in enumerate(instance.vehicles)}
        self.units = [Unit(each, each.count, not_before=past.now) for each in instance.vehicles]
        self.routes: dict[int, tuple[int, list[int]]] = {}
        self.pins: dict[int, Pin] = {}
        self._past, self._wishes, self._stops = past, wishes, Stops.of(instance)
        self._rows = {place.name: row for row, place in enumerate(instance.places)}
        self._customers = list(instance.customers.values())
        self._first_depot = next(iter(instance.depots.values())).name
        self._at_depot = set(wishes.at_depot)

    def set_aside(self, vehicle: str, number: int, ready: float, is_needed: bool) -> int | None:
        """Takes one vehicle from its type, and returns its unit, if it gets one."""
        pool = self.units[of := self.types[one_of("vehicle", vehicle, self.types)]]
        if pool.count == 0 and ready < math.inf:
            if not is_needed:
                return None
            cause = f"more routes are locked than there are of {vehicle!r}"
            raise InputError(f"{cause}; keep a broken vehicle in the fleet, and name it in broken")
        self.units[of] = replace(pool, count=pool.count and pool.count - 1)
        if ready == math.inf and not is_needed:
            return None
        self.units.append(Unit(pool.vehicle, 1, number, not_before=max(ready, self._past.now)))
        return len(self.units) - 1

    def take(self, course: Course) -> None:
        number, past = course.number, self._past
        driven, held = past.driven.get(number, Driven(0)), past.held.get(number)
        locked = max(driven.stops, past.promised.get(number, 0))
        rows = (self._rows[call.name] for call in course.calls)
        calls, unit = (
            self._stops.calls_of(rows, None, course.reloads()),
            self.types.get(course.vehicle),
        )
        if locked or (unit is not None and (held or self._wishes.change_cost)):
            ready = math.inf if driven.is_broken else held.ready if held else past.now
            aside = self.set_aside(course.vehicle, number, ready, is_needed=bool(locked))
            unit = unit if aside is None else aside
        if unit is not None:
            self.routes[number] = unit, [stop for call in calls for stop in call]
            stops = tuple(stop for call in calls[:locked] for stop in call)
            if locked:
                self.units[unit] = replace(self.units[unit], locked=stops)
            if driven.stops:
                self.units[unit] = self._under_way(self.units[unit], course, calls, driven)
        self._pin_course(course, calls, driven, locked)

    def pin_the_rest(self, courses: dict[int, Course]) -> None:
        """The orders that are on no route, and those that were planned."""
        for name, number in self._past.left.items():
            if (stop := self._customer(name)) is not None and stop not in self.pins:
                driven = self._past.driven.get(number or 0)
                if number is None or driven is None or number not in courses:
                    self._hold_back(stop)
                else:
                    self._put_on_board(stop, courses[number], _loaded(courses[number], driven))
        for stop in map(self._customer, self._at_depot):
            if stop is not None and stop not in self.pins:
                self.pins[stop] = Pin(self._from_now(stop))
        for stop in map(self._customer, self._wishes.planned):
            if stop is not None:
                self.pins[stop] = self.pins.get(stop, Pin())._replace(is_planned=True)

    def _under_way(
        self, unit: Unit, course: Course, calls: list[list[int]], driven: Driven
    ) -> Unit:
        made, home = course.calls[: driven.stops], home_of(unit.vehicle, self._first_depot)
        times = []
        for call, stops in zip(made, calls, strict=False):
            times += [(call.arrival, call.start, call.departure)]
            times += [(call.departure,) * 3] * (len(stops) - 1)
        left, end = made[-1].departure, None
        if driven.is_homeward:
            turn = course.calls[driven.stops :][:1]
            rests = (over for start, over in course.breaks if start < self._past.now)
            end = course.end if not turn else turn[0].arrival if home else max([left, *rests])
            end = left if driven.is_broken else end
        resumes = max(self._past.now, left, end or left)
        breaks = [pause for pause in course.breaks if pause[0] < resumes]
        resumes = max([resumes, *(over for _, over in breaks)])
        facts = Facts(course.departure, times, breaks, resumes, end, driven.is_broken)
        waits = [
            (call.arrival, call.start) for call in made if call.is_reload and call.name == home
        ]
        waits += [] if end is None else [(end, resumes)]
        to_take = breaks_left(unit.vehicle, facts, waits)
        return replace(unit, departure=course.departure, facts=facts, breaks=to_take)

    def _pin_course(
        self, course: Course, calls: list[list[int]], driven: Driven, locked: int
    ) -> None:
        customers, dropoffs, price = self._customers, self._stops.dropoffs, self._wishes.change_cost
        loaded = _loaded(course, driven) if driven.stops else math.inf
        ahead = {stop for call in calls[locked:] for stop in call}
        for position, (call, (stop, *_)) in enumerate(zip(course.calls, calls, strict=True)):
            if position < driven.stops:
                if stop < len(customers) and customers[stop].release is not None:
                    self.pins[stop] = Pin(_WHENEVER)
            elif call.is_reload:
                loaded = math.inf
            elif stop < len(customers) and stop not in self._stops.pickups:
                if loaded < self._past.now and (
                    position < locked or call.name not in self._at_depot
                ):
                    self._put_on_board(stop, course, loaded)
                else:
                    self._hold_back(stop)
                if price and stop in ahead and (pin := self.pins.get(stop, Pin())).tie is None:
                    self.pins[stop] = pin._replace(tie=(course.number, price))
        made = {stop for call in calls[: driven.stops] for stop in call}
        for stop in (call[0] for call in calls[:locked] if call[0] in dropoffs):
            if dropoffs[stop] not in made:
                self.pins[dropoffs[stop]] = Pin(tie=(course.number, math.inf))

    def _put_on_board(self, stop: int, course: Course, loaded: float) -> None:
        """Unless its goods were not there to be loaded."""
        customer = self._customers[stop]
        if (customer.release or -math.inf) > loaded + 1e-7 or loaded >= self._past.now:
            self._hold_back(stop)
        elif any_amount(customer.demand):
            # Any time before now would do, but a reload that is still to come must not.
            may_reload = self.units[self.types[course.vehicle]].vehicle.reload_depots
            is_homeward = self._past.driven[course.number].is_homeward
            loading = (loaded, (loaded + self._past.now) / 2) if may_reload or is_homeward else None
            self.pins[stop] = Pin(loading, (course.number, math.inf))

    def _hold_back(self, stop: int) -> None:
        """Its goods, if it has any, are still at the depot."""
        if self._past.now > -math.inf and any_amount(self._customers[stop].demand):
            self.pins[stop] = Pin(self._from_now(stop))

    def _from_now(self, stop: int) -> Window:
        release = self._customers[stop].release
        return self._past.now if release is None else max(self._past.now, release), math.inf

    def _customer(self, name: str) -> int | None:
        stop = self._stops.indices.get(self._rows.get(name, -1), len(self._customers))
        return stop if stop < len(self._customers) else None


def _loaded(course: Course, driven: Driven) -> float:
    """When the trip was that the vehicle is on."""
    reloads = (call.start for call in reversed(course.calls[: driven.stops]) if call.is_reload)
    return next(reloads, course.departure)
