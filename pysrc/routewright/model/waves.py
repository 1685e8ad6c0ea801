"""A day with waves, in the form that the Rust core takes."""

from collections.abc import Sequence
from dataclasses import dataclass

from routewright import _native
from routewright.model.core import Core
from routewright.model.instance import Instance


@dataclass(frozen=True)
class Replay:
    """A day to be played wave by wave, with the past days that give its forecast."""

    day: Instance
    history: tuple[Instance, ...] = ()

    def native(
        self, wave: int | None = None, gone: Sequence[int] = (), out: Sequence[tuple[int, int]] = ()
    ) -> _native.Problem:
        """A problem whose search decides the day's waves in turn.

        Args:
            wave: The index of the only one to decide.
            gone: The core's indices of the stops that have left before.
            out: The type of each vehicle that has, and the first wave that can use it again.
        """
        return _native.dispatch(
            {
                "day": with_hindsight(self.day),
                "history": [with_hindsight(past, self.day.waves) for past in self.history],
                "waves": (0, len(self.day.waves)) if wave is None else (wave, wave + 1),
                "gone": list(gone),
                "out": list(out),
            }
        )


def last_chances(day: Instance, after: int) -> dict[int, float]:
    """For the row of each order that a later wave can serve, the last that can do so in time."""
    rows, found = list(day.customers), dict[int, float]()
    for stop, due, last in with_hindsight(day).last_chances():
        if last is not None and last > after:
            time, row = day.waves[due if due > after else last], rows[stop]
            found |= {row: time, day.pairs.get(row, row): time}
    return dict(sorted(found.items()))


def with_hindsight(day: Instance, times: Sequence[float] = ()) -> _native.Problem:
    """Made once, and kept with the instance. A past day takes the `times` of today's waves."""
    times, made = tuple(times or day.waves), vars(day).setdefault("_waves", {})
    if times not in made:
        has_points = all(place.x is not None for place in day.places)
        waves = {
            "times": list(times),
            "points": [(place.x, place.y) for place in day.places if has_points],
            "geographic": bool(day.geographic),
            "counts": [vehicle.count for vehicle in day.vehicles],
        }
        made[times] = _native.with_waves(_native.Problem.routing(Core.by_type(day).record()), waves)
    problem: _native.Problem = made[times]
    return problem
