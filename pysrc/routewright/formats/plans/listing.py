"""A plan as its file lists it, by names and times."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.plans import past
from routewright.live.earlier import Call, Course, Earlier
from routewright.model.past import Past
from routewright.model.plan import Plan


@dataclass(frozen=True)
class Entry:
    """One row of a route. `place` is its stop number, and `mark` what the column `past` says."""

    name: str = ""
    place: float | None = None
    arrival: float | None = None
    start: float | None = None
    departure: float | None = None
    is_reload: bool = False
    mark: str = ""


@dataclass
class ListedRoute:
    number: int
    vehicle: str
    stops: list[Entry] = field(default_factory=list)
    breaks: list[Entry] = field(default_factory=list)
    start_depot: str | None = None
    departure: float | None = None
    end: float | None = None
    # Whether its rows were sorted by some other column.
    is_shuffled: bool = False

    @property
    def is_moved(self) -> bool:
        """Whether its stops are not those that were numbered."""
        return [stop.place for stop in self.stops] != list(range(1, len(self.stops) + 1))

    def course(self) -> Course:
        """A time that it lacks is NaN."""

        def time(*known: float | None) -> float:
            return next((each for each in known if each is not None), math.nan)

        calls = tuple(
            Call(s.name, time(s.arrival, s.start), time(s.start), time(s.departure), s.is_reload)
            for s in self.stops
        )
        spans = ((time(pause.start), time(pause.departure)) for pause in self.breaks)
        breaks = tuple(sorted(span for span in spans if span[0] <= span[1]))
        end = max(calls[-1].departure, time(self.end, calls[-1].departure), *(b[1] for b in breaks))
        return Course(
            self.number, self.vehicle, self.start_depot, time(self.departure), end, calls, breaks
        )


@dataclass(frozen=True)
class Listing:
    routes: list[ListedRoute]
    unserved: list[str]
    past: Past | None = None

    @staticmethod
    def of_plan(plan: Plan) -> "Listing":
        """With no more than the names, and when the routes leave and end."""
        routes = [
            ListedRoute(
                route.number,
                route.vehicle.name,
                [Entry(stop.name, is_reload=stop.kind == "reload") for stop in route.stops],
                departure=route.departure,
                end=route.end,
            )
            for route in plan.schedules
        ]
        return Listing(routes, [])

    @staticmethod
    def of_document(document: stored.Document) -> "Listing":
        routes = [_route(*each) for each in enumerate(document["routes"], 1)]
        unserved = [str(place["name"]) for place in document.get("unserved", ())]
        return Listing(
            routes, unserved, document.get("past") and past.of_document(document["past"])
        )

    def earlier(self) -> Earlier:
        courses = {route.number: route.course() for route in self.routes if route.stops}
        if len(courses) < sum(bool(route.stops) for route in self.routes):
            raise InputError("two routes have the same number")
        known = self.past or Past(left=dict.fromkeys(self.unserved))
        for number, stops in known.promised.items():
            if number not in courses or stops > len(courses[number].calls):
                raise InputError(f"route {number} lacks stops that are promised")
        for number, driven in known.driven.items():
            _check_driven(number, courses.get(number), driven.stops)
        return Earlier(tuple(courses.values()), known)


def _route(place: int, found: dict[str, Any]) -> ListedRoute:
    def time(owner: dict[str, Any], key: str) -> float | None:
        """JSON has null for infinity."""
        return None if key not in owner else math.inf if owner[key] is None else float(owner[key])

    def entry(stop: dict[str, Any]) -> Entry:
        arrival, start, departure = (time(stop, key) for key in ("arrival", "start", "departure"))
        return Entry(
            str(stop["name"]), None, arrival, start, departure, stop.get("kind") == "reload"
        )

    pauses = (
        dict(zip(("start", "departure"), each, strict=True)) for each in found.get("breaks", ())
    )
    return ListedRoute(
        int(found.get("number", place)),
        str(found["vehicle"]),
        [entry(stop) for stop in found["stops"]],
        [entry(pause | {"name": ""}) for pause in pauses],
        found.get("start_depot") and str(found["start_depot"]["name"]),
        time(found, "departure"),
        time(found, "end"),
    )


def _check_driven(number: int, course: Course | None, stops: int) -> None:
    if course is None or stops > len(course.calls):
        raise InputError(f"route {number} lacks stops that are done")
    made = course.calls[:stops]
    times = [course.departure, *(time for call in made for time in (call.start, call.departure))]
    if not all(map(math.isfinite, times)) or any(a > b + 1e-7 for a, b in pairwise(times)):
        raise InputError(f"route {number}: the times of the stops that are done are not in order")
