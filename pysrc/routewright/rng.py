"""Random choices that are the same in every version of Python."""

import random
from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


class Rng:
    """Draws random choices from `random()` alone, the only stream that Python keeps stable.

    The parts of the seed name a stream: `Rng(seed, "iteration", 3)`.
    """

    def __init__(self, *seed: object) -> None:
        self.fraction = random.Random("/".join(map(str, seed))).random

    def chance(self, probability: float) -> bool:
        return self.fraction() < probability

    def uniform(self, low: float, high: float) -> float:
        return low + (high - low) * self.fraction()

    def normal(self) -> float:
        """Draws a nearly standard normal number, as a sum, so all machines get the same digits."""
        return sum(self.fraction() for _ in range(12)) - 6

    def between(self, least: int, most: int) -> int:
        return least + int(self.fraction() * (most - least + 1))

    def seed(self) -> int:
        return self.between(0, 2**48)

    def pick(self, items: Sequence[T]) -> T:
        return items[self.between(0, len(items) - 1)]

    def weighted(self, items: Sequence[T], weights: Sequence[float]) -> T:
        point = self.fraction() * sum(weights)
        for item, weight in zip(items, weights, strict=True):
            point -= weight
            if point < 0:
                return item
        return items[-1]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self.fraction())
