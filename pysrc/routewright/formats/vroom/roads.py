"""The locations of the file, and the matrices between them."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.formats.vroom.entries import Entry
from routewright.maps.modes import Mode
from routewright.model import Customer, Depot, Profile
from routewright.model.matrices import Matrix, numbers
from routewright.model.roads import checked_source, tables
from routewright.notes import note

# For each profile, its durations and perhaps its distances and costs.
Matrices = dict[str, dict[str, Matrix]]


class Location(NamedTuple):
    """Where a task or depot is: a row if the file has matrices, and else its coordinates."""

    row: int | None
    point: tuple[float, float] | None

    @property
    def fields(self) -> dict[str, Any]:
        x, y = self.point or (None, None)
        return {"x": x, "y": y, "site": None if self.row is None else str(self.row)}


def profile_name(vehicle: Mapping[str, Any]) -> str:
    """Returns a vehicle's profile. As in VROOM, a missing or empty one means a car."""
    return str(vehicle.get("profile") or "car")


def read_matrices(problem: Entry) -> Matrices:
    if "matrices" not in problem:
        return {"car": {"durations": _matrix("matrix", problem)}} if "matrix" in problem else {}
    if "matrix" in problem:
        note("as in VROOM, matrix is not used beside matrices")
    if not isinstance(profiles := problem.given["matrices"], dict):
        raise InputError("matrices must be an object with a key for each profile")
    whole("the number of profiles", len(profiles), most=limits.PROFILES)
    used, found = set(map(profile_name, _objects(problem, "vehicles"))), {}
    for name, given in profiles.items():
        if name not in used and used & profiles.keys():
            continue  # VROOM asks nothing of it.
        with at(f"matrices, {name:.60}"):
            entry = Entry(given, "durations distances costs", problem.unknown)
            if "durations" not in entry:
                raise InputError("has no durations, and routewright asks no routing engine")
            keys = ("durations", "distances", "costs")
            found[name] = {key: _matrix(key, entry) for key in keys if key in entry}
    return found


def on_roads(problem: Entry, roads: Any) -> Matrices:
    """Returns matrices in whole metres and seconds, and gives each entry its location's index."""
    if "matrices" in problem or "matrix" in problem:
        raise InputError("has its own matrices, so roads do not apply")
    places: dict[tuple[float, float], Depot | Customer] = {}
    for name, given, key in _located(problem):
        with at(name):
            if point := Entry(given, " ".join(given), problem.unknown).point(key):
                if abs(point[0]) > 180 or abs(point[1]) > 90:
                    raise InputError(f"{key} must be [longitude, latitude]")
                places.setdefault(point, (Customer if key == "location" else Depot)(name, *point))
    indices = {point: index for index, point in enumerate(places)}
    limits.check_places(len(places), with_matrix=True)
    for _, given, key in _located(problem):
        if given.get(key) is not None:
            given[f"{key}_index"] = indices[tuple(given[key][:2])]
    names = dict.fromkeys(map(profile_name, _objects(problem, "vehicles")))
    if not places:
        raise InputError("has no locations")
    found = tables(checked_source(roads), list(places.values()), [Mode.of(name) for name in names])
    own = {name: vars(found[Mode.of(name)]) for name in names}
    return {
        name: {"distances": np.round(each["distances"]), "durations": np.round(each["times"])}
        for name, each in own.items()
    }


def _located(problem: Entry) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Yields each entry with a location: its name in messages, itself, and the location's key."""
    for vehicle in _objects(problem, "vehicles"):
        for key in ("start", "end"):
            yield f"the {key} of vehicle {vehicle.get('id')}", vehicle, key
    for job in _objects(problem, "jobs"):
        yield f"job {job.get('id')}", job, "location"
    for shipment in _objects(problem, "shipments"):
        for key in ("pickup", "delivery"):
            if type(step := shipment.get(key)) is dict:
                yield f"{key} {step.get('id')}", step, "location"


def _objects(problem: Entry, key: str) -> list[dict[str, Any]]:
    """Returns the objects in a list. Anything else in it is refused later, when it is read."""
    return [each for each in problem.list(key) if isinstance(each, dict)]


def location_of(entry: Entry, key: str, matrices: Matrices) -> Location | None:
    """Reads the location whose coordinates are under `key`, and its index under `key_index`."""
    point, sizes = entry.point(key), [len(m) for each in matrices.values() for m in each.values()]
    if not matrices:
        if point is None and f"{key}_index" in entry:
            raise InputError(f"has a {key}_index, but the file has no matrices")
        return point and Location(None, point)
    if point is not None and f"{key}_index" not in entry:
        raise InputError(f"has no {key}_index, which the matrices need")
    row = entry.whole(f"{key}_index", None, most=min(sizes) - 1)
    return None if row is None else Location(row, point)


def profile_of(matrices: dict[str, Matrix], rows: list[Any]) -> Profile:
    """Returns the roads among these rows. Costs serve as distances, or else distances or times."""
    limits.check_places(len(rows), with_matrix=True)
    lengths = next(matrices[key] for key in ("costs", "distances", "durations") if key in matrices)
    return Profile(lengths[np.ix_(rows, rows)], matrices["durations"][np.ix_(rows, rows)])


def _matrix(key: str, entry: Entry) -> Matrix:
    rows = entry.list(key)
    limits.check_places(len(rows), with_matrix=True)
    matrix = numbers(key, rows)
    if matrix.shape != (len(rows), len(rows)) or not rows:
        raise InputError(f"{key} must be a square matrix")
    for row, column in np.argwhere(~(matrix >= 0))[:1]:
        raise InputError(f"{key}[{row}][{column}] must be a number of at least 0")
    return matrix
