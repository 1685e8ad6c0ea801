"""A plan as VROOM's answer, and back.

An instance that came from elsewhere has its rows as the ids of its tasks, and the numbers of its
routes as those of its vehicles.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from routewright.errors import InputError, one_of
from routewright.formats.tables.units import known_unit
from routewright.formats.validation import having, list_of, optional, valid
from routewright.model import Instance, Schedule
from routewright.model.core import Core
from routewright.model.pairs import pickups_of
from routewright.model.places import shown_details
from routewright.model.plan import Plan, check
from routewright.model.schedule import AT_DEPOT, path_of
from routewright.model.stops import Stops
from routewright.model.values import Source, is_after

Step = dict[str, Any]
_TOTALS = ("cost", "setup", "service", "duration", "waiting_time", "priority", "distance")
_NO_RELOADS = "VROOM's answer has no step for a reload, or any other call at a depot"
_TASKS = ("job", "pickup", "delivery")
_STEP = having(type=str, **optional(id=Any, job=Any))
_ANSWER = having(routes=list_of(having(vehicle=Any, steps=list_of(_STEP))))


def check_answerable(instance: Instance) -> None:
    if Stops.of(instance).usual > len(instance.customers):
        raise InputError(_NO_RELOADS)


def answer_of(plan: Plan) -> dict[str, Any]:
    if plan.faults:
        raise InputError(f"VROOM's answer is for plans that break no rule; {plan.faults[0]}")
    if any(stop.kind in AT_DEPOT for route in plan.schedules for stop in route.stops):
        raise InputError(_NO_RELOADS)
    writer = _Writer(plan.instance)
    routes = list(map(writer.route, plan.schedules))
    summary: dict[str, Any] = {"routes": len(routes), "unassigned": len(plan.unserved)}
    totals = (key for key in _TOTALS if all(key in route for route in routes))
    summary |= {key: sum(route[key] for route in routes) for key in totals}
    summary |= writer.amounts([row for route in plan.routes for row in route]) | {"violations": []}
    unassigned = [writer.task(row) for row in plan.unserved]
    return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}


def plan_in(answer: dict[str, Any], instance: Instance) -> Plan:
    writer, answer = _Writer(instance), valid(answer, _ANSWER)
    rows = {"{type} {id}".format(**writer.task(row)): row for row in instance.customers}

    def row(step: Step) -> int:
        name = f"{step['type']} {step.get('id', step.get('job'))}"
        return rows[one_of("task", name, rows)]

    def is_task(step: Step) -> bool:
        return one_of("type of step", step["type"], (*_TASKS, "start", "break", "end")) in _TASKS

    routes = [[row(step) for step in route["steps"] if is_task(step)] for route in answer["routes"]]
    names, seen = [], Counter[str]()
    fleet = {vehicle.name for vehicle in instance.vehicles}
    for key in (str(route["vehicle"]) for route in answer["routes"]):
        seen[key] += 1
        names.append(name if (name := f"{key} ({seen[key]})") in fleet else key)
    return check(instance, routes, names if writer.is_vrooms else None)


class _Writer:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.core = instance, Core.of(instance)
        self.is_vrooms = all(isinstance(v.details, Source) for v in instance.vehicles)
        is_in_minutes = not self.is_vrooms and (instance.clock or instance.geographic)
        self.seconds = 60 if is_in_minutes else 1
        self.seconds = {"min": 60, "h": 3600, "s": 1}.get(instance.units.time, self.seconds)
        self.metres = 1000.0 if instance.geographic and instance.straight_lines else 1.0
        if unit := known_unit(instance.units.distance, "distance"):
            self.metres = 1000 * unit.size
        self.has_loads = any(vehicle.capacity != math.inf for vehicle in instance.vehicles)
        self.partners = instance.pairs | pickups_of(instance.pairs)

    def task(self, row: int) -> Step:
        customer = self.instance.customers[row]
        kind = "job"
        if row in self.partners:
            kind = "pickup" if row in self.instance.pairs else "delivery"
        if self.is_vrooms and "id" in (given := customer.details or {}):
            shown = ("id", "description", "location", "location_index")
            return {"type": kind} | {key: given[key] for key in shown if key in given}
        details = {"details": own} if (own := shown_details(customer)) else {}
        named = {"type": kind, "id": row, "description": customer.name}
        return named | details | self._location(row)

    def amounts(self, rows: list[int]) -> dict[str, Any]:
        """Sums these stops' loads. A pair's goods count as a pickup, and again as a delivery."""
        customers, none = self.instance.customers, np.zeros(self.core.records.dimensions)
        sums = {"delivery": none, "pickup": none.copy()}
        for row in rows:
            partner = customers[self.partners[row]] if row in self.partners else None
            sums["delivery"] += customers[row].demand if partner is None else partner.pickup
            sums["pickup"] += customers[row].pickup
        return {key: _load(total) for key, total in sums.items() if self.has_loads}

    def route(self, schedule: Schedule) -> dict[str, Any]:
        given = (schedule.vehicle.details or {}) if self.is_vrooms else {}
        rows, steps = [stop.customer for stop in schedule.stops], list(self._steps(schedule))
        named = {"description": given.get("description") if given else schedule.vehicle.name}
        return {
            "vehicle": given.get("id", schedule.number),
            "cost": _whole(schedule.cost),
            **{k: sum(step[k] for step in steps) for k in ("setup", "service", "waiting_time")},
            "duration": steps[-1]["duration"],
            "priority": sum(self._priority(row) for row in rows),
            **self.amounts(rows),
            **{key: text for key, text in named.items() if text},
            **{key: steps[-1][key] for key in ("distance",) if key in steps[-1]},
            "steps": steps,
            "violations": [],
        }

    def _steps(self, schedule: Schedule) -> Iterator[Step]:
        """Yields a route's steps. A break on the road splits the drive in two."""
        vehicle = self.instance.vehicles.index(schedule.vehicle)
        stops = [self.core.indices[stop.customer] for stop in schedule.stops]
        found = self.core.problem.check_route(vehicle, stops)
        given = (schedule.vehicle.details or {}) if self.is_vrooms else {}
        breaks = list(zip(schedule.breaks, _break_entries(schedule, given), strict=True))
        now, driven, load = schedule.departure, 0.0, schedule.load
        # The metres, if there are real ones, against the time driven.
        legs, clock = self._legs(schedule, found["lengths"]), np.cumsum([0, *found["times"]])
        metres = np.cumsum([0, *(legs or ())])

        def step(what: Step, drive: float, start: float, setup: float, end: float) -> Step:
            nonlocal now, driven
            moments = [_whole(self.seconds * t) for t in (now + drive, start, start + setup, end)]
            now, driven = end, driven + drive
            what = what | {"arrival": moments[0], "duration": _whole(self.seconds * driven)}
            what["waiting_time"], what["setup"], what["service"] = np.diff(moments).tolist()
            if legs and what["type"] == "break":
                what["distance"] = _whole(np.interp(driven, clock, metres))
            elif legs:
                what["distance"] = _whole(metres[place + 1])
            return what | ({"load": _load(load)} if self.has_loads else {}) | {"violations": []}

        place = -1
        yield step(self._end("start", schedule, given), 0, now, 0, now)
        for place, drive in enumerate(found["times"]):
            stop = schedule.stops[place] if place < len(stops) else None
            while breaks and (stop is None or not is_after(breaks[0][0][1], stop.start)):
                (start, end), entry = breaks.pop(0)
                part = min(drive, start - now)
                drive -= part
                yield step(entry, part, start, 0, end)
            if stop is None:
                yield step(self._end("end", schedule, given), drive, now + drive, 0, now + drive)
            else:
                load, setup = stop.load, found["setups"][place]
                yield step(self.task(stop.customer), drive, stop.start, setup, stop.departure)

    def _legs(self, schedule: Schedule, lengths: list[float]) -> list[float] | None:
        instance = self.instance
        matrix = (schedule.vehicle.details or {}).get("distances") if self.is_vrooms else None
        if matrix is None or matrix is True:
            has_none = instance.times is not None and (self.is_vrooms or instance.distances is None)
            return None if has_none and not matrix else [self.metres * it for it in lengths]
        rows = path_of(schedule)
        sites = [None if row is None else int(instance.places[row].site or 0) for row in rows]
        return [0 if a is None or b is None else matrix[a][b] for a, b in pairwise(sites)]

    def _end(self, kind: str, schedule: Schedule, given: Any) -> Step:
        """Returns the step "start" or "end". An open end lies at the first or the last task."""
        row = schedule.start_depot if kind == "start" else schedule.end_depot
        if row is None:
            found = self.task(schedule.stops[0 if kind == "start" else -1].customer)
        elif given:
            found = {"location": given.get(kind), "location_index": given.get(f"{kind}_index")}
        else:
            found = self._location(row)
        keys = (key for key in ("location", "location_index") if found.get(key) is not None)
        return {"type": kind} | {key: found[key] for key in keys}

    def _location(self, row: int) -> Step:
        place = self.instance.places[row]
        point = {} if place.x is None else {"location": [place.x, place.y]}
        return {"location_index": row, **point}

    def _priority(self, row: int) -> int:
        customers = self.instance.customers
        return max(customers[row].priority, customers[self.partners.get(row, row)].priority)


def _break_entries(schedule: Schedule, vehicle: Any) -> list[Step]:
    listed = vehicle.get("breaks") or [{"id": n} for n in range(1, len(schedule.breaks) + 1)]
    listed = sorted(listed, key=lambda each: each.get("time_windows") or [[0, math.inf]])
    shown = [{key: each[key] for key in ("id", "description") if key in each} for each in listed]
    return [{"type": "break"} | each for each in shown[: len(schedule.breaks)]]


def _load(amounts: Any) -> list[float]:
    return [int(x) if x.is_integer() else x for x in np.ravel(amounts).astype(float).tolist()]


def _whole(value: float) -> int:
    """Rounds half up, also where the rounding of a sum has left the value just under a half."""
    below = math.floor(value)
    return below if is_after(below + 0.5, value) else below + 1
