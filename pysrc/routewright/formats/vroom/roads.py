"""The locations of the file, and the matrices between them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.formats.vroom.entries import Entry
from routewright.model import Profile
from routewright.model.matrices import Matrix, numbers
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
    vehicles = (each for each in problem.list("vehicles") if isinstance(each, dict))
    used, found = {profile_name(each) for each in vehicles}, {}
    for name, given in profiles.items():
        if name not in used and used & profiles.keys():
            continue  # VROOM asks nothing of it.
        with at(f"matrices, {name:.60}"):
            entry = Entry(given, "durations distances costs", problem.unknown)
            if "durations" not in entry:
                raise InputError("has no durations, and routewright asks no routing engine")
            found[name] = {
                k: _matrix(k, entry) for k in ("durations", "distances", "costs") if k in entry
            }
    return found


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
