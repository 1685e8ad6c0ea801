"""Bin packing with conflicts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from routewright import _native, limits
from routewright.errors import InputError, at, positive, real, shown, whole
from routewright.model.values import is_many, settle


@dataclass(frozen=True, repr=False)
class BinPacking:
    """Items to put in the fewest bins. Two items that conflict never share a bin."""

    sizes: Sequence[float]
    capacity: float
    conflicts: Sequence[tuple[int, int]] = ()
    name: str = ""

    def __post_init__(self) -> None:
        if not is_many(self.sizes) or not is_many(self.conflicts):
            raise InputError("sizes must be a list of numbers, and conflicts a list of pairs")
        whole("the number of items", len(self.sizes), most=limits.CUSTOMERS)
        sizes = tuple(real(f"the size of item {i}", size) for i, size in enumerate(self.sizes))
        conflicts = tuple(self._pair(pair) for pair in self.conflicts)
        settle(self, sizes=sizes, capacity=positive("capacity", self.capacity), conflicts=conflicts)

    def __repr__(self) -> str:
        return f"<BinPacking: {len(self.sizes)} items, {len(self.conflicts)} conflicts>"

    def _pair(self, pair: tuple[int, int]) -> tuple[int, ...]:
        with at(f"conflict {shown(pair)}"):
            if not is_many(pair) or len(set(pair)) != 2 or len(pair) != 2:
                raise InputError("a conflict is between two different items")
            return tuple(whole("an item", item, 0, len(self.sizes) - 1) for item in pair)


def packing_problem(packing: BinPacking) -> _native.Problem:
    return _native.Problem.packing(packing.sizes, packing.capacity, packing.conflicts)


def packing_faults(packing: BinPacking, bins: Sequence[Sequence[int]]) -> list[str]:
    """Checks a packing without the core."""
    homes = {item: number for number, items in enumerate(bins) for item in items}
    levels = [math.fsum(packing.sizes[item] for item in items) for items in bins]
    faults = ["an item is packed twice"] * (len(homes) != sum(map(len, bins)))
    faults += [f"a bin holds {x}" for x in levels if x > packing.capacity * (1 + 1e-9)]
    together = ((a, b) for a, b in packing.conflicts if homes.get(a, -1) == homes.get(b, -2))
    return faults + [f"items {a} and {b} share a bin" for a, b in together]
