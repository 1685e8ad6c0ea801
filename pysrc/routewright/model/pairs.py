"""Pairs: pickups whose goods go to another stop. Both stops are known by their rows."""

import math
from collections.abc import Mapping, Sequence, Set

from routewright.errors import InputError, one_of
from routewright.model.places import Customer, Depot, at_place
from routewright.model.values import any_amount
from routewright.model.vehicle import Vehicle, home_of


def checked_pairs(places: Sequence[Depot | Customer], has_waves: bool) -> dict[int, int]:
    """Return the row of each pickup's drop-off, once each pair has passed `check_pair`."""
    customers = {row: each for row, each in enumerate(places) if isinstance(each, Customer)}
    depots = {each.name for each in places if isinstance(each, Depot)}
    pickups = {row: each for row, each in customers.items() if each.deliver_to is not None}
    rows = {place.name: row for row, place in enumerate(places)} if pickups else {}
    sources: dict[int, int] = {}
    for row, pickup in pickups.items():
        if (name := pickup.deliver_to) not in depots:
            with at_place(row, pickup):
                end = rows[one_of("place to deliver to", name, rows)]
                if sources.setdefault(end, row) != row:
                    other = customers[sources[end]].name
                    raise InputError(f"{other} is taken to {name} too; give each a stop of its own")
                check_pair(pickup, customers[end], has_waves)
    return {row: end for end, row in sources.items()}


def checked_unloadings(
    places: Sequence[Depot | Customer], vehicles: Sequence[Vehicle]
) -> dict[int, int]:
    """Return the depot of each pickup that names one, unless all vehicles go there anyway."""
    rows = {depot.name: row for row, depot in enumerate(places) if isinstance(depot, Depot)}
    anyway = only_depot(next(iter(rows)), vehicles)
    bound = {}
    for row, pickup in enumerate(places):
        if isinstance(pickup, Customer) and (to := pickup.deliver_to) in rows and to != anyway:
            bound[row] = rows[to]
            with at_place(row, pickup):
                check_unloading(pickup)
    return bound


def only_depot(first: str, vehicles: Sequence[Vehicle]) -> str | None:
    """Name the depot where every trip ends, if there is one. The `first` is the default."""
    ends = {home_of(vehicle, first) for vehicle in vehicles}
    ends |= {depot for vehicle in vehicles for depot in vehicle.reload_depots}
    return ends.pop() if len(ends) == 1 else None


def pickups_of(pairs: Mapping[int, int]) -> dict[int, int]:
    """Return the pickup of each drop-off."""
    return {dropoff: pickup for pickup, dropoff in pairs.items()}


def prizes_of(customers: Mapping[int, Customer], pairs: Mapping[int, int]) -> dict[int, float]:
    """Return the prize of each optional stop. A pair's whole prize stands at its pickup."""
    prizes = {row: each.prize for row, each in customers.items() if each.prize is not None}
    for pickup, dropoff in pairs.items():
        if pickup in prizes or dropoff in prizes:
            prizes |= {pickup: prizes.get(pickup, 0.0) + prizes.get(dropoff, 0.0), dropoff: 0.0}
    return prizes


def with_whole_pairs(pairs: Mapping[int, int], rows: Set[int]) -> list[int]:
    """Return these rows and their partners, sorted."""
    touched = (pair for pair in pairs.items() if not rows.isdisjoint(pair))
    return sorted({*rows, *(row for pair in touched for row in pair)})


def check_unloading(pickup: Customer) -> None:
    if any_amount(pickup.demand):
        cause = f"its pickup goes to {pickup.deliver_to}, so it cannot have a demand too"
        raise InputError(f"{cause}; make that an order of its own")


def check_pair(pickup: Customer, dropoff: Customer, has_waves: bool) -> None:
    if dropoff.deliver_to is not None or any_amount(dropoff.pickup):
        raise InputError(f"its goods go to {dropoff.name}, which cannot be a pickup as well")
    for stop in (pickup, dropoff):
        if any_amount(stop.demand) or (stop.release is not None and not has_waves):
            cause = "is part of a pair, so it gets nothing from the depot"
            raise InputError(f"{stop.name} {cause}; give the amount as the pickup's `pickup`")
    if dropoff.max_ride < math.inf:
        raise InputError(f"the max_ride of {dropoff.name} belongs to its pickup")
    if (pickup.prize, dropoff.prize) != (None, None) and (pickup.priority or dropoff.priority):
        raise InputError("a pair has a prize or a priority, not both")
