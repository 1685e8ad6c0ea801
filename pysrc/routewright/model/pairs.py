"""Pickups that go to another stop. Each is known by its row, and that of its drop-off."""

from collections.abc import Mapping, Set

from routewright.errors import InputError, one_of
from routewright.model.places import Customer, at_place
from routewright.model.values import any_amount


def checked_pairs(customers: Mapping[int, Customer], has_waves: bool) -> dict[int, int]:
    """With waves, a release says when a pair becomes known."""
    pickups = {row: each for row, each in customers.items() if each.deliver_to is not None}
    rows = {customer.name: row for row, customer in customers.items()} if pickups else {}
    sources: dict[int, int] = {}
    for row, pickup in pickups.items():
        with at_place(row, pickup):
            name = pickup.deliver_to
            end = rows[one_of("customer to deliver to", name, rows)]
            if sources.setdefault(end, row) != row:
                other = customers[sources[end]].name
                raise InputError(f"{other} is taken to {name} too; give each a stop of its own")
            _check_pair(pickup, customers[end], has_waves)
    return {row: end for end, row in sources.items()}


def pickups_of(pairs: Mapping[int, int]) -> dict[int, int]:
    """By the rows of their drop-offs."""
    return {dropoff: pickup for pickup, dropoff in pairs.items()}


def prizes_of(customers: Mapping[int, Customer], pairs: Mapping[int, int]) -> dict[int, float]:
    """For each optional stop. A pair's whole prize stands at its pickup."""
    prizes = {row: each.prize for row, each in customers.items() if each.prize is not None}
    for pickup, dropoff in pairs.items():
        if pickup in prizes or dropoff in prizes:
            prizes |= {pickup: prizes.get(pickup, 0.0) + prizes.get(dropoff, 0.0), dropoff: 0.0}
    return prizes


def with_whole_pairs(pairs: Mapping[int, int], rows: Set[int]) -> list[int]:
    """These rows and their partners, in order."""
    touched = (pair for pair in pairs.items() if not rows.isdisjoint(pair))
    return sorted({*rows, *(row for pair in touched for row in pair)})


def _check_pair(pickup: Customer, dropoff: Customer, has_waves: bool) -> None:
    if dropoff.deliver_to is not None or any_amount(dropoff.pickup):
        raise InputError(f"its goods go to {dropoff.name}, which cannot be a pickup as well")
    for stop in (pickup, dropoff):
        if any_amount(stop.demand) or (stop.release is not None and not has_waves):
            cause = "is part of a pair, so it gets nothing from the depot"
            raise InputError(f"{stop.name} {cause}; give the amount as the pickup's `pickup`")
    if (pickup.prize, dropoff.prize) != (None, None) and (pickup.priority or dropoff.priority):
        raise InputError("a pair has a prize or a priority, not both")
