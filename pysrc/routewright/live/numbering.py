"""Gives re-planned routes the numbers that their drivers know them by."""

import itertools
from collections import Counter

from routewright import _native
from routewright.live.resuming import Start


def in_order(start: Start, found: "_native.Contents") -> tuple["_native.Contents", list[int]]:
    """Numbers the routes, and returns them in that order with their numbers."""
    fleet, found = start.core.fleet, sorted(found)
    own = {at: n for at, (entry, _) in enumerate(found) if (n := fleet[entry].number) is not None}
    kept = {*own.values(), *(route.number for route in start.log.routes if route.is_held)}
    numbers = own | _inherited(start, found, kept)
    taken = kept | set(numbers.values())
    free = (number for number in itertools.count(1) if number not in taken)
    numbers |= {index: next(free) for index in range(len(found)) if index not in numbers}

    # A number is skipped only to let a vehicle that is set aside keep its own.
    movable = sorted(numbers.keys() - own.keys(), key=numbers.__getitem__)
    for gap in sorted(set(range(1, len(found) + 1)) - set(numbers.values()) - kept):
        if movable and numbers[movable[-1]] > len(found):
            numbers[movable.pop()] = gap
    order = sorted(numbers, key=numbers.__getitem__)
    return [found[index] for index in order], [numbers[index] for index in order]


def _inherited(start: Start, found: "_native.Contents", kept: set[int]) -> dict[int, int]:
    """Gives each route the number of the earlier route with which it shares most stops."""
    earlier = zip(start.numbers, start.routes, strict=True)
    customers = len(start.core.instance.customers)
    owners = {
        (entry, stop): number
        for number, (entry, stops) in earlier
        if number not in kept
        for stop in stops
        if stop < customers
    }
    shared = Counter[tuple[int, int]]()
    for index, (entry, route) in enumerate(found if owners else ()):
        shared.update((index, owners[entry, stop]) for stop in route if (entry, stop) in owners)
    numbers, taken = dict[int, int](), set[int]()
    for (index, number), _ in shared.most_common():
        if index not in numbers and number not in taken:
            numbers[index] = number
            taken.add(number)
    return numbers
