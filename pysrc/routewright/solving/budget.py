"""What a run aims for, and what it may spend."""

import os
from dataclasses import dataclass
from typing import get_args

from routewright import _native, limits
from routewright.choices import Objective
from routewright.errors import InputError, one_of, real, whole

WORK_PER_SECOND = _native.WORK_PER_SECOND
# About what an insertion takes, with the local moves that follow it.
WORK_PER_INSERTION = 200


def resource_target(objective: str, target_routes: int | None = None) -> int | None:
    """Returns how many routes the objective accepts as few enough; None if it ignores routes."""
    if one_of("objective", objective, get_args(Objective)) == "fleet":
        return whole("target_routes", target_routes or 0, most=limits.PLACES)
    if target_routes is not None:
        raise InputError("target_routes needs the objective 'fleet'")
    return None


def checked_seed(seed: int) -> int:
    return whole("seed", seed, most=2**64 - 1)


def checked_work(work: float) -> int:
    """Returns the work as a whole number, which a part of `WORK_PER_SECOND` seldom is."""
    rounded = round(real("work", work, most=2.0**63)) if isinstance(work, float) else work
    return whole("work", rounded)


def thread_count(threads: int | None) -> int:
    """Returns the number of threads, where None means every core that this process may use."""
    if threads is not None:
        return whole("threads", threads, 1, limits.THREADS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1


@dataclass(frozen=True)
class Budget:
    """What a term was learned for: so many insertions in one run, or so much work."""

    insertions: int | None = None
    work: int | None = None

    def __post_init__(self) -> None:
        if (self.insertions is None) == (self.work is None):
            raise InputError("give either insertions or seconds, as the budget of one solve")
        for name in ("insertions", "work"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, whole(name, getattr(self, name), 1, 10**15))

    @property
    def amount(self) -> int:
        return self.insertions or self.work or 0

    @property
    def expected_work(self) -> int:
        return self.work or WORK_PER_INSERTION * self.amount

    def __str__(self) -> str:
        if self.work is None:
            return f"{self.insertions:,} insertions"
        return f"{self.work / WORK_PER_SECOND:.3g} s of work"
