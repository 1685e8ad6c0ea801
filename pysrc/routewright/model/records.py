"""Stops in the form that the Rust core takes."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from routewright import limits
from routewright.model.commitments import Pin
from routewright.model.instance import Instance
from routewright.model.pairs import prizes_of
from routewright.model.places import Customer, Depot
from routewright.model.stops import Stops
from routewright.model.values import any_amount, as_tuple

Record = tuple[object, ...]
NO_PIN = Pin()
# Each priority has a rank for new orders and one for planned ones. Goods on board come before them
# all, and a pair that is under way must be completed.
_ON_BOARD, _PICKED_UP = 2 * limits.PRIORITY + 2, 2 * limits.PRIORITY + 3
# Routes count from 1, so no vehicle may serve a stop that is tied to this one.
_NO_VEHICLE = (0, math.inf)
_USUAL: dict[str, Any] = {
    "role": "single",
    "partner": 0,
    "rides": (math.inf, math.inf),
    "loading": (-math.inf, math.inf),
    "setup": 0.0,
    "prize": None,
    "priority": 0,
    "weight": 1,
    "late_cost": None,
    "preferences": (),
    "tie": None,
}


class StopRecords:
    """Makes the record of each stop. Preferences know a vehicle by the index of its type."""

    def __init__(self, instance: Instance, pins: Mapping[int, Pin]):
        self._instance, self._stops, self._pins = instance, Stops.of(instance), pins
        self._partners = self._stops.dropoffs | self._stops.pickups
        self._prizes = prizes_of(instance.customers, instance.pairs)
        self._ranks = 1 + any(pin.is_planned for pin in pins.values())
        self._shared: dict[Pin, object] = {}
        self.types = {vehicle.name: index for index, vehicle in enumerate(instance.vehicles)}
        self.dimensions = dimensions_of(instance)

    def spread(self, load: float | Sequence[float]) -> tuple[float, ...]:
        """Give a demand or capacity a value in every dimension."""
        amounts = as_tuple(load)
        return amounts * (self.dimensions // len(amounts))

    def of(self, stop: int) -> Record:
        place = self._instance.places[row := self._stops.rows[stop]]
        pin, partner = self._pins.get(stop, NO_PIN), self._partners.get(stop)
        if isinstance(place, Customer):
            if partner is None and _is_plain(place):
                # A route's plain stops have one pin, and so share their extras.
                if pin not in self._shared:
                    rank = self._rank(row, place, pin, None)
                    self._shared[pin] = self.customer(row, place, pin, None, rank)[-1]
                demand = self.spread(place.demand)
                return row, demand, place.windows, place.service, self._shared[pin]
            return self.customer(row, place, pin, partner, self._rank(row, place, pin, partner))
        if partner is not None:
            rank = {"weight": 0} if pin.carrier is None else {"priority": _PICKED_UP}
            return self.unloading(row, place, partner, rank | {"tie": pin.tie})
        none = self.spread(0.0)
        extras = _USUAL | {"role": "reload", "pickup": none}
        return row, none, [place.window], place.reload_time, extras

    def customer(
        self, row: int, customer: Customer, pin: Pin, partner: int | None, more: dict[str, Any]
    ) -> Record:
        """Make a customer's record. One with only a demand, windows and a service has no extras."""
        extras = None
        if more or pin != NO_PIN or partner is not None or not _is_plain(customer):
            release = -math.inf if customer.release is None else customer.release
            extras = _USUAL | {
                "pickup": self.spread(customer.pickup),
                "rides": _rides(customer),
                "loading": pin.loading or (release, math.inf),
                "setup": customer.setup,
                "late_cost": pin.late_cost if customer.late_cost is None else customer.late_cost,
                "tie": _NO_VEHICLE if pin.is_barred else pin.tie,
                **more,
            }
            if customer.preferred and customer.preference_cost:
                labels = [self.types[name] for name in customer.preferred]
                extras["preferences"] = [(labels, customer.preference_cost)]
            if partner is not None:
                role = "dropoff" if customer.deliver_to is None else "pickup"
                extras |= {"role": role, "partner": partner}
        return row, self.spread(customer.demand), customer.windows, customer.service, extras

    def unloading(self, row: int, depot: Depot, pickup: int, more: dict[str, Any]) -> Record:
        none = self.spread(0.0)
        own = {"role": "unloading", "partner": pickup, "pickup": none, "setup": depot.reload_time}
        return row, none, [depot.window], 0.0, _USUAL | own | more

    def own_features(self, count: int) -> list[tuple[str, list[float]]]:
        """List each feature's values at so many stops. A pair's stops fill in for each other."""
        customers = enumerate(self._instance.customers.values())
        given = {stop: each.features for stop, each in customers if each.features}
        names = dict.fromkeys(name for features in given.values() for name in features)

        def value(stop: int, name: str) -> float:
            partners = given.get(self._partners.get(stop, stop), {})
            return given.get(stop, {}).get(name, partners.get(name, 0.0))

        return [(name, [value(stop, name) for stop in range(count)]) for name in names]

    def _rank(self, row: int, customer: Customer, pin: Pin, partner: int | None) -> dict[str, Any]:
        """Return the fields that say how much it matters to serve the stop, if any is unusual."""
        priority, prize = customer.priority, self._prizes.get(row)
        if partner is not None:
            other = self._instance.customers.get(self._stops.rows[partner], customer)
            priority = max(priority, other.priority)
        if pin.carrier is not None:
            is_dropoff = partner is not None and customer.deliver_to is None
            on_board = {"priority": _ON_BOARD, "prize": prize}
            return {"priority": _PICKED_UP} if is_dropoff else on_board
        if not (priority or pin.is_planned or prize is not None):
            return {}
        if self._instance.priorities == "ranked":
            return {"priority": self._ranks * priority + pin.is_planned, "prize": prize}
        # One point of priority outweighs any number of customers, and one planned any that are new.
        count = self._stops.usual
        point = count if self._ranks == 1 else count * (count + 1)
        return {"weight": 1 + pin.is_planned * count + priority * point, "prize": prize}


def dimensions_of(instance: Instance) -> int:
    """Count the dimensions that each load has."""
    customers = instance.customers.values()
    loads = [vehicle.capacity for vehicle in instance.vehicles]
    loads += [pause.max_load for vehicle in instance.vehicles for pause in vehicle.breaks]
    loads += [each.demand for each in customers if type(each.demand) is tuple]
    loads += [each.pickup for each in customers if type(each.pickup) is tuple]
    return max(len(as_tuple(load)) for load in loads)


def _is_plain(c: Customer) -> bool:
    if c.pickup or c.setup or c.priority or c.preferred:
        return False
    return c.late_cost is None and c.release is None and c.prize is None and c.max_ride == math.inf


def _rides(customer: Customer) -> tuple[float, float]:
    """Return the longest ride from the depot to the customer, and the longest from there on."""
    if customer.max_ride == math.inf:
        return math.inf, math.inf
    collects = customer.deliver_to is not None or any_amount(customer.pickup)
    delivers = any_amount(customer.demand) or not collects
    return customer.max_ride if delivers else math.inf, customer.max_ride if collects else math.inf


class Sites:
    """Numbers the sites, which are places at one address, by the first row that is at each."""

    def __init__(self, places: Sequence[Depot | Customer]) -> None:
        self._firsts: dict[object, int] = {}
        self.of_rows = self.of_further(places, 0, self._firsts)

    def of_further(
        self, places: Sequence[Depot | Customer], first: int, new: dict[object, int]
    ) -> list[int]:
        """Return the sites of places in the rows from `first` on, and add new ones to `new`."""
        keys = (p.site or (None if p.x is None else (p.x, p.y)) for p in places)
        return [
            row if key is None else new.setdefault(key, self._firsts.get(key, row))
            for row, key in enumerate(keys, first)
        ]


def sites_of(instance: Instance) -> list[int]:
    """Return the site of each place, or nothing if no set-up depends on that."""
    has_setups = any(each.setup or each.setup_per_type for each in instance.customers.values())
    return Sites(instance.places).of_rows if has_setups else []
