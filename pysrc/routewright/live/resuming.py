"""A day's log as the core takes it: vehicles are set aside, and stops are pinned."""

import math
import time
from collections import Counter
from collections.abc import Set
from dataclasses import dataclass, field, replace

from routewright import _native
from routewright.errors import InputError, one_of
from routewright.live import goods
from routewright.live.breaks import breaks_left
from routewright.model import Customer, Instance
from routewright.model.commitments import Facts, FleetEntry, Pin
from routewright.model.core import Core
from routewright.model.identity import Amounts
from routewright.model.past import DayLog, RouteLog
from routewright.model.records import NO_PIN, dimensions_of
from routewright.model.stops import Stops
from routewright.model.values import any_amount
from routewright.model.vehicle import home_of

_WHENEVER = (-math.inf, math.inf)


@dataclass(frozen=True)
class ReplanOptions:
    """What a search is to heed besides the log. Orders go by their names.

    Attributes:
        anywhere: Those whose goods any vehicle may have on board.
        at_depot: Those that a vehicle must come from the depot for, even if they have no goods.
        planned: Those that come before any others of their priority.
        barred: Those that stay unserved. Their goods take room if they are on a vehicle.
        change_cost: The price of moving an order to another vehicle.
        late_cost: With it, an order that would be unserved may be late.
        deadline: When the time limit ends, on the clock of `time.perf_counter`.
    """

    anywhere: Set[str] = frozenset()
    at_depot: Set[str] = frozenset()
    planned: Set[str] = frozenset()
    barred: Set[str] = frozenset()
    change_cost: float = 0.0
    late_cost: float | None = None
    deadline: float = math.inf

    @property
    def is_time_up(self) -> bool:
        return time.perf_counter() >= self.deadline


@dataclass(frozen=True)
class Start:
    """What to search, the routes to start from with the number of each, and their origin."""

    core: Core
    routes: "_native.Contents"
    numbers: tuple[int, ...] = ()
    log: DayLog = field(default_factory=DayLog)
    options: ReplanOptions = ReplanOptions()


def resumed(instance: Instance, log: DayLog, options: ReplanOptions) -> Start:
    """Turns an up-to-date log, which calls only at today's places, into the start of a search."""
    day = _Resumption(instance, log, options)
    # Those that are out of service or must have a vehicle get one first.
    for route in sorted(log.routes, key=lambda route: (bool(route.calls), not route.locked)):
        day.take(route)
    day.pin_orders()
    is_untouched = not (log.has_past or day.pins) and len(day.fleet) == len(day.types)
    core = Core.of(instance) if is_untouched else Core(instance, day.fleet, day.pins)
    numbers = tuple(route.number for route in log.routes if route.number in day.routes)
    return Start(core, [day.routes[number] for number in numbers], numbers, log, options)


def check_once(start: Start) -> None:
    served = Counter(stop for _, stops in start.routes for stop in stops)
    for stop, customer in enumerate(start.core.instance.customers.values()):
        if served[stop] > 1:
            raise InputError(f"the initial plan serves {customer.name} more than once")


def pin_at_depot(customer: Customer, now: float) -> Pin:
    """Returns the pin of an order whose goods are loaded from now on."""
    return Pin((now if customer.release is None else max(now, customer.release), math.inf))


def pin_on_board(route: RouteLog, now: float) -> Pin:
    """Returns the pin of an order that only this route can serve, before it reloads."""
    # Any time before now would do, but a reload that is still to come must not.
    loaded = route.trip(now)[1]
    return Pin((loaded, (loaded + now) / 2), (route.number, math.inf))


class _Resumption:
    """Gathers the core's vehicles, the routes on them, and the pins of its stops."""

    def __init__(self, instance: Instance, log: DayLog, options: ReplanOptions) -> None:
        self.types = {vehicle.name: index for index, vehicle in enumerate(instance.vehicles)}
        self.fleet = [
            FleetEntry(each, each.count, not_before=log.now) for each in instance.vehicles
        ]
        self.routes: dict[int, tuple[int, list[int]]] = {}
        self.pins: dict[int, Pin] = {}
        self._log, self._options, self._stops = log, options, Stops.of(instance)
        self._rows = {place.name: row for row, place in enumerate(instance.places)}
        self._customers = list(instance.customers.values())
        self._first_depot = next(iter(instance.depots.values())).name
        self._dimensions = dimensions_of(instance) if log.is_under_way else 0
        # The route of each stop that it costs something to move.
        self._ties: dict[int, int] = {}

    def take(self, route: RouteLog) -> None:
        rows = (self._rows[call.name] for call in route.calls)
        calls = self._stops.calls_of(rows, None, route.reloads())
        entry = self.types.get(route.vehicle)
        if route.locked or (entry is not None and (route.is_held or self._options.change_cost)):
            aside = self._set_aside(route)
            entry = entry if aside is None else aside
        if entry is not None and calls:
            self.routes[route.number] = entry, [stop for call in calls for stop in call]
            if route.locked:
                stops = tuple(stop for call in calls[: route.locked] for stop in call)
                self.fleet[entry] = replace(self.fleet[entry], locked=stops)
            if route.done:
                self.fleet[entry] = self._under_way(self.fleet[entry], route, calls)
        self._pin_calls(route, calls)

    def pin_orders(self) -> None:
        """Pins each order to where its goods are: on a vehicle, or else at the depot."""
        log, options = self._log, self._options
        on_board: dict[str, Pin] = {}
        for route in (route for route in log.routes if route.loaded):
            on_board |= dict.fromkeys(route.loaded, pin_on_board(route, log.now))
        for stop, customer in enumerate(self._customers):
            name = customer.name
            if (pin := self.pins.get(stop)) is None:
                pin = on_board.get(name) or self._pin_at_depot(customer)
            if stop in self._ties and pin.tie is None:
                pin = pin._replace(tie=(self._ties[stop], options.change_cost))
            is_planned, is_barred = name in options.planned, name in options.barred
            if is_planned or is_barred or name in log.late:
                pin = Pin(pin.loading, pin.tie, is_planned, is_barred, log.late.get(name))
            if pin == NO_PIN:
                self.pins.pop(stop, None)
            else:
                self.pins[stop] = pin

    def _pin_at_depot(self, customer: Customer) -> Pin:
        log, options = self._log, self._options
        has_goods = any_amount(customer.demand) and customer.name not in options.anywhere
        if log.is_under_way and (has_goods or customer.name in options.at_depot):
            return pin_at_depot(customer, log.now)
        return NO_PIN

    def _set_aside(self, route: RouteLog) -> int | None:
        """Takes one vehicle from its type, and returns its fleet entry, if it gets one."""
        pool = self.fleet[of := self.types[one_of("vehicle", route.vehicle, self.types)]]
        if pool.count == 0 and not route.is_broken:
            if not route.locked:
                return None
            cause = f"more routes are locked than there are of {route.vehicle!r}"
            raise InputError(f"{cause}; keep a broken vehicle in the fleet, and name it in broken")
        self.fleet[of] = replace(pool, count=pool.count and pool.count - 1)
        if route.is_broken and not route.locked:
            return None
        ready = math.inf if route.is_broken else max(route.ready, self._log.now)
        self.fleet.append(FleetEntry(pool.vehicle, 1, route.number, not_before=ready))
        return len(self.fleet) - 1

    def _under_way(self, entry: FleetEntry, route: RouteLog, calls: list[list[int]]) -> FleetEntry:
        made, home = route.calls[: route.done], home_of(entry.vehicle, self._first_depot)
        now, times = self._log.now, []
        for call, stops in zip(made, calls, strict=False):
            times += [(call.arrival, call.start, call.departure)]
            times += [(call.departure,) * 3] * (len(stops) - 1)
        left, end = made[-1].departure, None
        if route.is_homeward:
            turn = route.calls[route.done :][:1]
            rests = (over for start, over in route.breaks if start < now)
            if route.is_broken:
                end = left
            elif not turn:
                end = route.end
            else:
                end = turn[0].arrival if home else max([left, route.ready, *rests])
        resumes = max(now, left, route.ready, end or left)
        breaks = [pause for pause in route.breaks if pause[0] < resumes]
        resumes = max([resumes, *(over for _, over in breaks)])
        leftovers = self._leftovers(route)
        facts = Facts(route.departure, times, breaks, resumes, end, route.is_broken, *leftovers)
        waits = [
            (call.arrival, call.start) for call in made if call.is_reload and call.name == home
        ]
        waits += [] if end is None else [(end, resumes)]
        to_take = breaks_left(entry.vehicle, facts, waits)
        return replace(entry, departure=route.departure, facts=facts, breaks=to_take)

    def _leftovers(self, route: RouteLog) -> tuple[Amounts, Amounts]:
        """Sums the goods on board that no stop will take: those loaded, and those collected."""
        last, orders = route.calls[route.done - 1], self._log.orders
        undelivered = [each.amounts for each in route.leftovers if not each.is_collected]
        undelivered += (orders[name].demand for name in sorted(route.loaded & self._options.barred))
        collected = [each.amounts for each in route.leftovers if each.is_collected]
        if last.is_reload and last.start >= self._log.now:
            undelivered, collected = [], []  # They get off where the vehicle is heading.
        return goods.total(undelivered, self._dimensions), goods.total(collected, self._dimensions)

    def _pin_calls(self, route: RouteLog, calls: list[list[int]]) -> None:
        """Pins what is done or promised, and notes what it costs to move the rest."""
        customers, dropoffs = self._customers, self._stops.dropoffs
        price = self._options.change_cost
        for position, (stop, *_) in enumerate(calls):
            if stop >= len(customers):
                continue
            if position < route.done:
                self.pins[stop] = NO_PIN if customers[stop].release is None else Pin(_WHENEVER)
            elif price and position >= route.locked and stop not in self._stops.pickups:
                self._ties[stop] = route.number
        made = {stop for call in calls[: route.done] for stop in call}
        for stop in (call[0] for call in calls[: route.locked] if call[0] in dropoffs):
            if dropoffs[stop] not in made:
                self.pins[dropoffs[stop]] = Pin(tie=(route.number, math.inf))
