"""Bin packing with conflicts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from routewright import _native, limits
from routewright.errors import InputError, at, positive, real, shown, whole
from routewright.model.assignment import Assignment, Other, OtherProblem, assignment_of
from routewright.model.values import is_many, settle


@dataclass(frozen=True, repr=False)
class BinPacking(Other):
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

    def __problem__(self) -> "_Packing":
        return _Packing(self)


class _Packing(OtherProblem[BinPacking]):
    kind = "packing"

    @property
    def size(self) -> int:
        return len(self.given.sizes)

    def native(self) -> _native.Problem:
        given = self.given
        return _native.Problem.other("packing", given.sizes, given.capacity, given.conflicts)

    def objective(self, wanted: str) -> str:
        return "fleet" if wanted == "distance" else wanted

    def content(self) -> Iterator[object]:
        yield self.given.sizes, self.given.capacity, self.given.conflicts

    def answer(self, solved: "_native.Solved") -> Assignment:
        bins = sorted(sorted(items) for _, items in solved["contents"])
        if faults := list(self._faults(bins)):
            raise RuntimeError(f"the checker refused the search's packing: {'; '.join(faults)}")
        return assignment_of(dict(enumerate(bins)), self.size, len(bins))

    def _faults(self, bins: list[list[int]]) -> Iterator[str]:
        homes = {item: number for number, items in enumerate(bins) for item in items}
        if len(homes) != sum(map(len, bins)):
            yield "an item is packed twice"
        for level in (math.fsum(self.given.sizes[item] for item in items) for items in bins):
            if level > self.given.capacity * (1 + 1e-9):
                yield f"a bin holds {level}"
        for one, other in self.given.conflicts:
            if one in homes and homes[one] == homes.get(other):
                yield f"items {one} and {other} share a bin"
