"""Brings an earlier plan up to now, by the news and else by its own times."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

from routewright.errors import at
from routewright.live.driving import Driver, Position
from routewright.live.earlier import Course, Earlier
from routewright.live.news import News
from routewright.live.progress import leaving, point_of
from routewright.model import Instance
from routewright.model.past import Driven, Held, Past
from routewright.model.stops import Stops
from routewright.model.traffic import Speeds, speeds_of
from routewright.model.vehicle import home_of

Report = tuple[str, float]


def advanced(earlier: Earlier, news: News, instance: Instance, lost: set[str]) -> Earlier:
    """It has only the instance's places. The types that are `lost` have left the fleet."""
    day = _Day(instance, earlier.past, news.time(earlier, instance))
    day.past.promised.update(news.promised(earlier, day.places))
    broken, reports = news.breakdowns(earlier), news.reports(earlier)
    numbers = {course.number for course in earlier.courses}
    for number, held in day.before.held.items():
        if number in reports and number not in numbers:
            held = held._replace(ready=reports[number][1])
        day.hold(number, held.vehicle, math.inf if number in broken else held.ready)
    courses = []
    for course in earlier.courses:
        with at(f"progress of route {course.number}"):
            is_broken = course.number in broken or course.vehicle in lost
            courses += day.advance(course, reports.get(course.number), is_broken)
    return Earlier(tuple(courses), day.past)


class _Day:
    """`before` is the earlier plan's past, and `past` the one in the making."""

    def __init__(self, instance: Instance, before: Past, now: float) -> None:
        if now < before.now:
            before = Past(left=dict.fromkeys(before.left))
        self.before, self.past = before, Past(now, left=dict(before.left))
        self._stuck = defaultdict[int | None, list[str]](list)
        for name, number in before.left.items():
            self._stuck[number].append(name)
        self.places = {place.name: place for place in instance.places}
        self._rows = {place.name: row for row, place in enumerate(instance.places)}
        self._stops, first = Stops.of(instance), next(iter(instance.depots.values())).name
        self._speeds = speeds_of(instance)
        self._classes: Any = instance.road_classes
        self._depots = {depot.name for depot in instance.depots.values()}
        self._homes = {vehicle.name: home_of(vehicle, first) for vehicle in instance.vehicles}

    def hold(self, number: int, vehicle: str, ready: float) -> None:
        self.past.held.pop(number, None)
        if ready > self.past.now and vehicle in self._homes:
            self.past.held[number] = Held(vehicle, ready)

    def advance(self, course: Course, report: Report | None, is_broken: bool) -> list[Course]:
        """The course as it now stands, unless nothing is left of it."""
        was, number = self.before.driven.get(course.number), course.number
        if was and was.is_broken and report is None:
            driven, is_broken, ready = was, True, math.inf
        else:
            course, driven, ready = self._drive(course, was, report)
        if is_broken:
            course, driven = self._until_breakdown(course, driven, was, report is not None)
        course, driven = self._without_cancelled(course, driven)
        if driven.stops:
            self.past.driven[number] = driven
            self.past.held.pop(number, None)
        elif is_broken or driven.is_homeward or report:
            self.hold(number, course.vehicle, math.inf if is_broken else ready)
        if is_broken:
            self.past.promised.pop(number, None)
        self._bring_back(course, driven, was)
        return [course] * bool(course.calls)

    def _drive(
        self, course: Course, was: Driven | None, report: Report | None
    ) -> tuple[Course, Driven, float]:
        """With the time from which the vehicle is free, if it has no stop left to have made."""
        home, now = self._homes.get(course.vehicle), self.past.now
        driver, done = Driver(course, home, self.places, self._traffic), was.stops if was else 0
        left = [course.departure, *(call.departure for call in course.calls)]
        leaves = left[done]
        if was and not (was.is_homeward and (home or done == len(course.calls))):
            left[done] = leaves = max(leaves, self.before.now)
        is_reported = bool(was and was.is_reported)
        if report is not None:
            point, leaves = point_of(course, home, report[0], now), report[1]
            course = leaving(course, point, leaves, now, self.before.now)
            if point > len(course.calls):
                return course, Driven(point - 1, is_homeward=True), leaves
            done, is_reported = point, True
            if was and was.is_broken and point == len(course.calls):
                # Its way home was never planned.
                return course, Driven(point, is_reported=True), leaves
        elif was and not (is_reported or was.is_homeward):
            last = course.calls[done - 1]
            if (until := last.start + driver.service(last.name)) > last.departure + 1e-7:
                course, leaves = leaving(course, done, until, -math.inf, now), max(leaves, until)
        if was and was.is_homeward and done == len(course.calls) and report is None:
            return course, was, course.end
        course, driven = driver.drive(course, Position(done, left[done], leaves), now)
        if was and was.is_homeward and not home and driven == Driven(was.stops) and report is None:
            driven = was
        driven = driven._replace(is_reported=is_reported and driven.stops == done)
        return course, driven, course.end if driven.is_homeward else leaves

    def _until_breakdown(
        self, course: Course, driven: Driven, was: Driven | None, is_reported: bool
    ) -> tuple[Course, Driven]:
        """Only what was served by now stays. A pair that is under way is picked up anew."""
        is_known = is_reported or bool(was and was.is_broken)
        made = course.calls[: driven.stops]
        made = tuple(
            c for c in made if (is_known or c.start < self.past.now) and c.name in self._rows
        )
        stops = self._stops_of(replace(course, calls=made))
        served = {stop for call in stops for stop in call}
        calls = [
            call
            for call, (stop, *_) in zip(made, stops, strict=True)
            if self._stops.dropoffs.get(stop, stop) in served
        ]
        while calls and calls[-1].is_reload:
            calls.pop()
        kept = {call.name for call in calls}
        self.past.left.update(dict.fromkeys(c.name for c in course.calls if c.name not in kept))
        end = calls[-1].departure if calls else course.departure
        breaks = tuple(pause for pause in course.breaks if pause[0] < end)
        course = replace(course, calls=tuple(calls), end=end, breaks=breaks)
        return course, Driven(len(calls), is_homeward=True, is_broken=True)

    def _without_cancelled(self, course: Course, driven: Driven) -> tuple[Course, Driven]:
        """A call at a depot goes too if it has nothing left to unload, or would start the route."""
        is_whole = all(call.name in self._rows for call in course.calls)
        if is_whole and driven.stops and not any(c.name in self._depots for c in course.calls):
            return course, driven
        known = [(at, call) for at, call in enumerate(course.calls) if call.name in self._rows]
        stops = self._stops_of(replace(course, calls=tuple(call for _, call in known)))
        reloads_from = self._stops.unloadings.stop
        kept = [
            (at, call)
            for (at, call), (stop, *_) in zip(known, stops, strict=True)
            if stop < reloads_from or call.is_reload
        ]
        if not any(at < driven.stops for at, _ in kept):
            is_out = driven.is_homeward
            kept = [
                (at, call)
                for at, call in kept
                if self._stops.may_hold(self._rows[call.name])
                and not (is_out and call.is_reload and at == driven.stops)
            ]
        if (promised := self.past.promised.get(course.number)) is not None:
            self.past.promised[course.number] = sum(at < promised for at, _ in kept)
        done = sum(at < driven.stops for at, _ in kept)
        return replace(course, calls=tuple(call for _, call in kept)), driven._replace(stops=done)

    def _bring_back(self, course: Course, driven: Driven, was: Driven | None) -> None:
        """Goods that a vehicle could not deliver are at the depot once it has been there."""
        since = course.calls[was.stops if was else 0 : driven.stops]
        is_home = driven.is_homeward and course.end <= self.past.now
        is_out = driven.stops and not (is_home or driven.is_broken)
        if was and not (is_out and not any(call.is_reload for call in since)):
            self.past.left.update(dict.fromkeys(self._stuck[course.number]))

    def _traffic(self, *ends: str | None) -> Speeds | None:
        rows = tuple(self._rows.get(name or "") for name in ends)
        is_classed = self._classes is not None and None not in rows
        return self._speeds[self._classes[rows] if is_classed else 0] if self._speeds else None

    def _stops_of(self, course: Course) -> list[list[int]]:
        return self._stops.calls_of(
            (self._rows[c.name] for c in course.calls), None, course.reloads()
        )
