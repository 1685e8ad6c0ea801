"""Finds the `Problem` of whatever a user passes, and has that of a routing instance."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from routewright import _native
from routewright.errors import InputError, shown
from routewright.model.assignment import Other
from routewright.model.core import Core
from routewright.model.instance import Instance
from routewright.model.problem import Problem, code_name
from routewright.model.waves import Replay

# What users pass to `solve` and `learn`.
Solvable = Instance | Other


def problem_of(given: object) -> Problem[Any]:
    if isinstance(given, Other):
        return given.__problem__()
    if isinstance(given, Replay):
        return _Replayed(given.day, replay=given)
    if isinstance(given, Instance):
        return _Routing(given)
    raise InputError(f"{shown(given)} is not an Instance; read() makes one from a file")


class _Routing(Problem[Instance]):
    @property
    def size(self) -> int:
        return len(self.given.customers) - len(self.given.pairs)

    @property
    def waves(self) -> int:
        return len(self.given.waves)

    @property
    def seconds_to_finish(self) -> float:
        has_breaks = any(vehicle.breaks for vehicle in self.given.vehicles)
        return super().seconds_to_finish * (3.2 if has_breaks else 1)

    def native(self) -> _native.Problem:
        return Core.of(self.given).problem

    def features(self, work: int) -> dict[str, float]:
        return dict(Core.of(self.given).routing.features(work))

    def content(self) -> Iterator[Any]:
        day, profiles = self.given, self.given.profiles or {}
        first = day.places, day.vehicles, day.speed, day.geographic
        yield first, day.rounding, code_name(day.rule)
        matrices = [day.distances, day.times]
        # Fields that came later count only where they are set, so that stored fingerprints hold.
        later = (day.backhauls, day.priorities, day.duration_balance, day.load_balance)
        if later != ("mixed", "ranked", 0, 0) or profiles:
            yield later, list(profiles)
            matrices += [m for each in profiles.values() for m in (each.distances, each.times)]
        if day.waves:
            yield day.waves
        if day.traffic:
            yield day.traffic
            matrices.append(day.road_classes)
        for matrix in matrices:
            yield b"-" if matrix is None else np.asarray(matrix, "<f8").tobytes()


@dataclass(frozen=True, kw_only=True)
class _Replayed(_Routing):
    """A day whose waves the search decides in turn."""

    replay: Replay

    @property
    def searches(self) -> int:
        return self.waves

    def native(self) -> _native.Problem:
        return self.replay.native()
