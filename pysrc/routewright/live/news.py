"""The options of `solve` that say what has happened since the earlier plan."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from routewright.errors import LARGEST_NUMBER, InputError, at, one_of, real, shown, whole
from routewright.live.earlier import Earlier
from routewright.model import Instance, values
from routewright.model.schedule import time_text
from routewright.notes import note

Progress = Mapping[int, tuple[str, float]]


@dataclass(frozen=True)
class News:
    """As the user gave them. The methods check them against the earlier plan."""

    locked: Sequence[int] | None = None
    now: float | None = None
    at_depot: Collection[str] = ()
    broken: Collection[int] = ()
    progress: Any = None
    change_cost: float = 0.0

    def check(self, has_initial: bool) -> None:
        if not has_initial and (self.locked is not None or self.now is not None or self.broken):
            raise InputError("locked, now and broken need an initial plan")
        if not has_initial and self.price_of_a_change():
            raise InputError("change_cost needs an initial plan")
        if self.now is None and (self.at_depot or self.progress is not None):
            raise InputError(f"{'at_depot' if self.at_depot else 'progress'} needs now")

    @property
    def is_blank(self) -> bool:
        return self.locked is None and self.now is None and not (self.broken or self.change_cost)

    def price_of_a_change(self) -> float:
        return real("change_cost", self.change_cost)

    def time(self, earlier: Earlier, instance: Instance) -> float:
        """What has happened stays, so time cannot go back."""
        then = earlier.past.now
        if self.now is None:
            if then > -math.inf:
                when = time_text(instance, then)
                note(f"the initial plan was under way at {when}; without now, the day starts anew")
            return -math.inf
        if (now := real("now", self.now, -LARGEST_NUMBER)) < then:
            note(f"the initial plan was made at {time_text(instance, then)}, so that is now")
        return max(now, then)

    def promised(self, earlier: Earlier, names: Collection[str]) -> dict[int, int]:
        if self.locked is None:
            return {}
        courses, counts = earlier.courses, {}
        if not hasattr(self.locked, "__len__") or len(self.locked) != len(courses):
            raise InputError(
                f"locked needs a number of stops for each of the {len(courses)} routes"
            )
        for course, given in zip(courses, self.locked, strict=True):
            if count := whole(f"locked for route {course.number}", given, 0, len(course.calls)):
                counts[course.number] = count
            for call in course.calls[:count]:
                one_of("locked customer", call.name, names)
        return counts

    def breakdowns(self, earlier: Earlier) -> set[int]:
        given = self.broken if values.is_many(self.broken) else [self.broken]
        return _known("broken", {whole("broken", each) for each in given}, earlier)

    def reports(self, earlier: Earlier) -> dict[int, tuple[str, float]]:
        if not isinstance(self.progress, Mapping | None):
            raise InputError(
                f"progress must map routes' numbers to pairs, not {shown(self.progress)}"
            )
        reports = {}
        for number, report in (self.progress or {}).items():
            with at(f"progress of route {number}"):
                if not values.is_many(report) or len(report := tuple(report)) != 2:
                    raise InputError(f"expected a stop and a time, not {shown(report)}")
                time = real("the time", report[1], -LARGEST_NUMBER)
                reports[whole("its number", number)] = str(report[0]), time
        _known("progress", set(reports), earlier)
        return reports

    def orders_at_depot(self, instance: Instance) -> list[str]:
        names = values.labels("at_depot", self.at_depot)
        known = {customer.name for customer in instance.customers.values()} if names else set()
        return [one_of("order at the depot", name, known) for name in names]


def _known(option: str, numbers: set[int], earlier: Earlier) -> set[int]:
    for number in (
        numbers - {course.number for course in earlier.courses} - earlier.past.held.keys()
    ):
        raise InputError(f"{option} names route {number}, which the initial plan does not have")
    return numbers
