"""The vehicles. Each is a type of its own, named by its id."""

import math
from collections import Counter
from typing import Any

from routewright.errors import InputError, at, real
from routewright.formats.vroom.entries import Entry
from routewright.formats.vroom.roads import Location, Matrices, location_of, profile_name
from routewright.model import Break, Depot, Vehicle
from routewright.model.values import Source
from routewright.notes import note

KEYS = (
    "id profile description start start_index end end_index capacity costs skills type time_window "
    "breaks speed_factor max_tasks max_travel_time max_distance steps"
)
_HOUR, _KILOMETRE = 3600, 1000


class FleetReader:
    """Reads the vehicles. `speed` is that of straight lines in km a second, or 1 with matrices."""

    def __init__(self, matrices: Matrices, speed: float) -> None:
        self._matrices, self._speed = matrices, speed
        self.vehicles: list[Vehicle] = []
        self.depots: dict[object, tuple[Location, Depot]] = {}
        self.dimensions = 0
        self._ids = Counter[int]()

    def add(self, entry: Entry) -> None:
        if entry.list("steps"):
            note("steps only suggest a start to VROOM, and are not used; give a start as initial")
        self.dimensions = self.dimensions if self.vehicles else len(entry.list("capacity"))
        if self.dimensions and not entry.list("capacity"):
            raise InputError("has no capacity, but the first vehicle has")
        start, end = (self._depot(entry, key) for key in ("start", "end"))
        if start is None and end is None:
            raise InputError("needs a start or an end")
        profile = entry.text("profile") or "car"
        if self._matrices and profile not in self._matrices:
            raise InputError(
                f"its profile {profile!r} has no matrices, and routewright asks no routing engine"
            )
        matrices, slowness = self._matrices.get(profile, {}), _slowness(entry)
        breaks = _breaks(entry, self.dimensions)
        vehicle = Vehicle(
            self._name(entry.id()),
            count=1,
            capacity=entry.amounts("capacity", self.dimensions) or math.inf,
            start_depot=start or end,
            end_depot=end,
            open_start=start is None,
            open_route=end is None,
            shift=entry.window(),
            skills=[str(skill) for skill in entry.wholes("skills")],
            breaks=breaks,
            max_stops=entry.whole("max_tasks", None),
            max_driving=entry.whole("max_travel_time", math.inf),
            speed=None if slowness == 1 else self._speed / slowness,
            profile=profile if matrices and profile != self.first_profile(profile) else None,
            details=Source(entry.given, distances=_own_distances(matrices)),
            **_costs(entry, matrices, slowness, sum(pause.length for pause in breaks)),
        )
        self.vehicles.append(vehicle)

    def _name(self, key: int) -> str:
        """Names a vehicle by its id, with a count if it repeats, as VROOM allows."""
        self._ids[key] += 1
        return str(key) if self._ids[key] == 1 else f"{key} ({self._ids[key]})"

    def first_profile(self, default: str = "car") -> str:
        """Returns the profile whose matrices are the instance's own."""
        return profile_name(self.vehicles[0].details or {}) if self.vehicles else default

    def _depot(self, entry: Entry, key: str) -> str | None:
        if (location := location_of(entry, key, self._matrices)) is None:
            return None
        where = location.row if self._matrices else location.point
        known = self.depots.get(where)
        if known is None or (location.point and not known[0].point):
            self.depots[where] = location, Depot(f"location {where}", **location.fields)
        return self.depots[where][1].name


def _own_distances(matrices: dict[str, Any]) -> Any:
    """Returns True if the instance has these distances, or the matrix if it has costs instead."""
    return matrices.get("distances") if "costs" in matrices else "distances" in matrices or None


def _slowness(entry: Entry) -> float:
    """Returns the inverse of the speed factor, to two decimals as in VROOM."""
    factor = real("speed_factor", entry.given.get("speed_factor", 1), 1e-6, 5)
    return math.floor(100 / factor + 0.5) / 100


def _costs(
    entry: Entry, matrices: dict[str, Any], slowness: float, resting: float
) -> dict[str, Any]:
    """Returns the vehicle's costs and longest distance, which depend on what the matrices hold."""
    costs = entry.part("costs", "fixed per_hour per_task_hour per_km")
    per_second, per_km = costs.whole("per_hour", _HOUR) / _HOUR, costs.whole("per_km", 0)
    farthest = entry.whole("max_distance", math.inf)
    # VROOM pays for breaks as it does for tasks, and every route holds all of its vehicle's.
    at_work = costs.whole("per_task_hour", 0) / _HOUR
    fields = {"fixed_cost": costs.whole("fixed", 0) + at_work * resting, "service_cost": at_work}
    if not matrices or ("distances" in matrices and "costs" not in matrices):
        metres = 1 if matrices else _KILOMETRE
        rates = {"distance_cost": per_km * metres / _KILOMETRE, "driving_cost": per_second}
        return fields | rates | {"max_distance": farthest / metres}
    if farthest < math.inf or (per_km and "costs" not in matrices):
        key = "max_distance" if farthest < math.inf else "per_km"
        if "costs" in matrices:
            raise InputError(f"{key} cannot go with a matrix of costs")
        raise InputError(f"{key} needs a matrix of distances")
    if per_km:
        note("as in VROOM, per_km is not used beside a matrix of costs")
    if "costs" in matrices and per_second != 1:
        raise InputError("per_hour cannot go with a matrix of costs")
    return fields | {"distance_cost": 1.0 if "costs" in matrices else per_second * slowness}


def _breaks(vehicle: Entry, dimensions: int) -> list[Break]:
    breaks, ids = [], set()
    for index, given in enumerate(vehicle.list("breaks")):
        with at(f"breaks[{index}]"):
            entry = Entry(given, "id time_windows service description max_load", vehicle.unknown)
            if len(windows := entry.windows()) > 1:
                raise InputError("several time_windows are not supported for a break")
            if entry.id() in ids:
                raise InputError("an earlier break has the same id")
            ids.add(entry.id())
            max_load = entry.amounts("max_load", dimensions) if entry.list("max_load") else math.inf
            length = entry.whole("service", 0)
            breaks.append(Break(windows[0], length, required=True, max_load=max_load))
    return breaks
