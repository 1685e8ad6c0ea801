"""An earlier plan, by names and times alone, since its instance may have changed."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from typing import NamedTuple

from routewright.model.past import Past
from routewright.model.plan import Plan
from routewright.model.values import Window


class Call(NamedTuple):
    name: str
    arrival: float
    start: float
    departure: float
    is_reload: bool = False

    def moved(self, move: Callable[[float], float]) -> "Call":
        times = move(self.arrival), move(self.start), move(self.departure)
        return Call(self.name, *times, self.is_reload)


@dataclass(frozen=True)
class Course:
    """One of its routes."""

    number: int
    vehicle: str
    start_depot: str | None
    departure: float
    end: float
    calls: tuple[Call, ...]
    breaks: tuple[Window, ...] = ()

    def reloads(self) -> set[int]:
        """Their positions."""
        return {at for at, call in enumerate(self.calls) if call.is_reload}


@dataclass(frozen=True)
class Earlier:
    courses: tuple[Course, ...]
    past: Past

    @staticmethod
    def of(plan: Plan, knew_all: bool) -> "Earlier":
        """Unless it `knew_all`, or has a past that says so, its unserved orders count as new."""
        courses = tuple(
            Course(
                route.number,
                route.vehicle.name,
                None if route.start_depot is None else plan.instance.places[route.start_depot].name,
                route.departure,
                route.end,
                tuple(
                    Call(at.name, at.arrival, at.start, at.departure, at.kind == "reload")
                    for at in route.stops
                ),
                route.breaks,
            )
            for route in plan.schedules
        )
        unserved = (plan.instance.places[row].name for row in plan.reasons if knew_all)
        return Earlier(courses, plan.past or Past(left=dict.fromkeys(unserved)))

    def among(self, names: Container[str]) -> "Earlier":
        """Without the calls at any other places. A route may be left with none."""
        courses, driven = list[Course](), dict(self.past.driven)
        for course in self.courses:
            if (was := driven.get(course.number)) is not None:
                stops = sum(call.name in names for call in course.calls[: was.stops])
                driven[course.number] = was._replace(stops=stops)
            calls = tuple(call for call in course.calls if call.name in names)
            courses.append(replace(course, calls=calls))
        return Earlier(tuple(courses), replace(self.past, driven=driven))
