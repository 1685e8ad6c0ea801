"""A day with waves and its history, in the form that the Rust core takes."""

from dataclasses import dataclass

from routewright import _native
from routewright.model.core import Core
from routewright.model.instance import Instance


@dataclass(frozen=True)
class Replay:
    """A day to be played wave by wave, with the past days that give its forecast."""

    day: Instance
    history: tuple[Instance, ...] = ()

    def native(self) -> _native.Problem:
        """Return the problem whose search decides all the day's waves in turn."""
        history = [past_day(past, self.day) for past in self.history]
        return Core.of(self.day).wave_day.dispatch(history, 0, len(self.day.waves), [], [])


def past_day(past: Instance, today: Instance) -> _native.WaveDay:
    """Return a past day with today's waves. It is made once, and kept with the instance."""
    if past.waves == today.waves:
        return Core.of(past).wave_day
    made: dict[object, _native.WaveDay] = vars(past).setdefault("_waves", {})
    if today.waves not in made:
        made[today.waves] = Core.of(past).in_waves(today.waves)
    return made[today.waves]
