"""The log of a day: its routes by names and times, how far each has got, and what is on board.

This is the one form that a day's past has. A plan carries it, its files hold it, and the news bring
it up to date. It has no rows, since the orders may have changed since it was written.
"""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from routewright.model.identity import Amounts, Order, orders_of
from routewright.model.instance import Instance
from routewright.model.places import shown_details
from routewright.model.schedule import Schedule
from routewright.model.values import Window
from routewright.model.vehicle import driver_in


def date_of(instance: Instance) -> str:
    """Returns the date of the instance's times, or else of its column of dates, or else ""."""
    return instance.day.isoformat() if instance.day else instance.date


class Call(NamedTuple):
    """One stop of a route. A time that a file lacks is NaN."""

    name: str
    arrival: float
    start: float
    departure: float
    is_reload: bool = False

    def moved(self, move: Callable[[float], float]) -> "Call":
        times = move(self.arrival), move(self.start), move(self.departure)
        return Call(self.name, *times, self.is_reload)


class Leftover(NamedTuple):
    """Goods on board that no order is waiting for. They were loaded, or else collected."""

    name: str
    amounts: Amounts
    is_collected: bool = False


@dataclass(frozen=True)
class RouteLog:
    """One route. It has no calls if its vehicle is only held back, or broke down before any.

    Attributes:
        done: How many calls the vehicle has made or set off for. It has left if there are any.
        promised: How many of the first calls must stay.
        is_homeward: Whether it has also set off from the last call that is done, to end its route.
        is_reported: Whether `progress` said when it leaves that call.
        ready: The earliest time at which the vehicle can leave the depot, or its last call that is
            done, if it is held up or has to come back there first.
        loaded: The orders whose goods were loaded for the trip that it is on, delivered or not.
        driver: Who drives the vehicle, if the fleet says so.
    """

    number: int
    vehicle: str
    start_depot: str | None = None
    departure: float = -math.inf
    end: float = -math.inf
    calls: tuple[Call, ...] = ()
    breaks: tuple[Window, ...] = ()
    done: int = 0
    promised: int = 0
    is_homeward: bool = False
    is_broken: bool = False
    is_reported: bool = False
    ready: float = -math.inf
    loaded: frozenset[str] = frozenset()
    leftovers: tuple[Leftover, ...] = ()
    driver: str | None = field(default=None, compare=False)

    @property
    def locked(self) -> int:
        """How many of the first calls no plan may change."""
        return max(self.done, self.promised)

    @property
    def is_held(self) -> bool:
        """Whether the vehicle has not left, and is not free to."""
        return not self.done and (self.is_broken or self.ready > -math.inf)

    @property
    def is_out(self) -> bool:
        """Whether the vehicle has left, and is still in service."""
        return self.done > 0 and not self.is_broken

    @property
    def on_board(self) -> frozenset[str]:
        """The orders whose goods it has, and has not set off to deliver."""
        return self.loaded.difference(call.name for call in self.calls[: self.done])

    @property
    def stranded(self) -> frozenset[str]:
        """The orders whose goods it has, although it does not call there."""
        return self.loaded and self.loaded.difference(call.name for call in self.calls)

    def reloads(self) -> set[int]:
        """Returns the positions of the calls at which the vehicle reloads."""
        return {at for at, call in enumerate(self.calls) if call.is_reload}

    def keeping(self, positions: Sequence[int]) -> "RouteLog":
        """Returns the route with only the calls at these positions."""
        done, promised = (sum(at < n for at in positions) for n in (self.done, self.promised))
        calls = tuple(self.calls[at] for at in positions)
        return replace(self, calls=calls, done=done, promised=promised)

    def times(self, count: int | None = None) -> list[float]:
        """Returns the departure, then each call's start and end, for all or `count` calls."""
        calls = self.calls[:count]
        return [self.departure, *(time for call in calls for time in (call.start, call.departure))]

    def trip(self, now: float) -> tuple[range, float]:
        """Returns the positions of the calls on the vehicle's present trip, and when it loaded."""
        reloads = sorted(self.reloads())
        made = [at for at in reloads if at < self.done and self.calls[at].start < now]
        first = made[-1] + 1 if made else 0
        last = next((at for at in reloads if at >= first), len(self.calls))
        return range(first, last), self.calls[made[-1]].start if made else self.departure

    def following(self, schedule: Schedule, instance: Instance) -> "RouteLog":
        """Returns the route in the same state, with the stops and times of a new schedule."""
        start = schedule.start_depot
        return replace(
            self,
            start_depot=None if start is None else instance.places[start].name,
            departure=schedule.departure,
            end=schedule.end,
            calls=tuple(
                Call(at.name, at.arrival, at.start, at.departure, at.kind == "reload")
                for at in schedule.stops
            ),
            breaks=schedule.breaks,
            driver=driver_in(shown_details(schedule.vehicle)),
        )


@dataclass(frozen=True)
class DayLog:
    """The routes of a day, and what has happened on them.

    Attributes:
        now: The time up to which it tells what has happened.
        orders: By name, all that its plan knew of, served or not.
        late: The orders that a dispatcher has let be late, each with the cost of a unit of time.
        date: The date that it is for, if that is known.
    """

    routes: tuple[RouteLog, ...] = ()
    now: float = -math.inf
    orders: Mapping[str, Order] = field(default_factory=dict, compare=False, repr=False)
    late: Mapping[str, float] = field(default_factory=dict)
    date: str = ""

    @property
    def is_under_way(self) -> bool:
        return self.now > -math.inf

    @property
    def has_past(self) -> bool:
        """Whether it says more than its routes do."""
        return self.is_under_way or any(route.promised or route.is_held for route in self.routes)

    @property
    def planned(self) -> list[RouteLog]:
        """The routes that have calls."""
        return [route for route in self.routes if route.calls]

    @property
    def called_at(self) -> set[str]:
        """The names of all places at which a route calls."""
        return {call.name for route in self.routes for call in route.calls}

    @property
    def stranded(self) -> set[str]:
        """The orders whose goods are on a vehicle that does not call there."""
        return {name for route in self.routes for name in route.stranded}

    def free_number(self) -> int:
        """Returns the lowest number that no route has."""
        taken = {route.number for route in self.routes}
        return next(number for number in itertools.count(1) if number not in taken)

    def following(self, schedules: tuple[Schedule, ...], instance: Instance) -> "DayLog":
        """Returns the log of a plan made from this one. Vehicles that are held back stay so."""
        known = {route.number: route for route in self.routes if route.locked or route.is_held}
        earlier = (known.pop(it.number, RouteLog(it.number, it.vehicle.name)) for it in schedules)
        routes = [old.following(new, instance) for old, new in zip(earlier, schedules, strict=True)]
        for it in (route for route in known.values() if route.is_held):
            routes.append(RouteLog(it.number, it.vehicle, is_broken=it.is_broken, ready=it.ready))
        return DayLog(tuple(routes), self.now, orders_of(instance), self.late, date_of(instance))

    def afresh(self) -> "DayLog":
        """Returns just the routes, as if nothing had happened."""
        routes = tuple(
            RouteLog(it.number, it.vehicle, it.start_depot, it.departure, it.end, it.calls)
            for it in self.planned
        )
        return DayLog(routes, orders=self.orders)
