"""What a caller sees of a search while it runs, and how they stop it."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Protocol

from routewright import _native
from routewright.errors import InputError, shown
from routewright.model.snapshot import Snapshot

_SECONDS_BETWEEN_REPORTS = 0.1


class Flag(Protocol):
    """Anything that can ask a search to stop, such as a `threading.Event`."""

    def is_set(self) -> bool: ...


@dataclass
class Watcher:
    """Reports progress and keeps the trace. `started` is on the clock of `time.perf_counter`."""

    stop: Flag | None = None
    on_progress: Callable[[Snapshot], object] | None = None
    started: float = field(default_factory=time.perf_counter)
    has_stopped: bool = False
    _trace: list[Snapshot] = field(default_factory=list)
    _before: tuple[float, int] = (0.0, 0)
    _told: Snapshot | None = None
    _told_at: float = -math.inf

    def __post_init__(self) -> None:
        if self.stop is not None and not hasattr(self.stop, "is_set"):
            raise InputError(f"stop must be a threading.Event, not {shown(self.stop)}")
        if self.on_progress is not None and not callable(self.on_progress):
            raise InputError(f"on_progress must be a function, not {shown(self.on_progress)}")

    def begin_run(self, work_spent: int) -> None:
        self._before = time.perf_counter() - self.started, work_spent

    def listen(self, best: "_native.Milestone | None") -> bool:
        """Reports the best plan if that is due, and says whether the search must stop."""
        is_due = time.perf_counter() > self._told_at + _SECONDS_BETWEEN_REPORTS
        if self.on_progress and best and is_due and self._snapshot(best) != self._told:
            self._told, self._told_at = self._snapshot(best), time.perf_counter()
            self.on_progress(self._told)
        self.has_stopped |= self.stop is not None and self.stop.is_set()
        return self.has_stopped

    def end_run(self, trace: Iterable["_native.Milestone"]) -> None:
        self._trace += map(self._snapshot, trace)

    def finish(self, work: int, unserved: int, routes: int, cost: float) -> tuple[Snapshot, ...]:
        """Returns the whole trace, which ends in the checker's figures."""
        last = Snapshot(time.perf_counter() - self.started, work, unserved, routes, cost)
        if self.on_progress:
            self.on_progress(last)
        return *self._trace, last

    def _snapshot(self, milestone: "_native.Milestone") -> Snapshot:
        seconds, work, *rest = milestone
        return Snapshot._make((seconds + self._before[0], work + self._before[1], *rest))
