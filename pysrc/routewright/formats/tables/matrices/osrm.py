"""A saved reply of OSRM's table service, or of openrouteservice's matrix."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, one_of, shown
from routewright.formats.tables.matrices.labels import arranged
from routewright.formats.tables.matrices.matrix_table import without_slips
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.units import KILOMETRE, MINUTE
from routewright.formats.validation import having, list_of, optional, valid
from routewright.model import Customer, Depot
from routewright.model.matrices import Matrix, numbers
from routewright.model.snapping import FAR, METRES_PER_DEGREE
from routewright.notes import note
from routewright.phrases import counted, listed

_TABLES = {"distances": ("distances", KILOMETRE), "times": ("durations", MINUTE)}
# How many make a kilometre. Without any unit stated, they are metres.
_PER_KILOMETRE = {"m": 1000, "km": 1, "mi": 1 / 1.609344}
# In metres: what rounded coordinates explain, what a nearby road does, and what nothing does.
_SAME, _NEAR, _ELSEWHERE = 25, 250, 5000
_POINT = list_of(float | None, least=2)
_WAYPOINT = having(
    **optional(location=_POINT, distance=float | None, snapped_distance=float | None)
)
_ABOUT = having(**optional(query=having(**optional(units=str | None)))) | None
_REPLY = having(
    **optional(sources=list_of(_WAYPOINT) | None, destinations=list_of(_WAYPOINT) | None),
    **optional(metadata=_ABOUT, info=_ABOUT, fallback_speed_cells=list | None),
)


class Reply(NamedTuple):
    path: Path
    document: dict[str, Any]


def tables_of(
    source: Reply, wanted: str, places: Sequence[Depot | Customer], scales: Scales
) -> dict[str, Matrix]:
    path, reply = source
    with at(str(path)):
        valid(reply, _REPLY)
        if reply.get("code", "Ok") != "Ok":
            raise InputError(f"OSRM answered {shown(reply['code'])}, and gave no table")
        if (key := _TABLES[wanted][0]) not in reply:
            raise InputError(f"has no {key}; ask OSRM for annotations=duration,distance")
        down = _order(reply.get("sources"), places, path)
        across = _order(reply.get("destinations"), places, path)
        about = reply.get("metadata") or reply.get("info") or {}
        stated = about.get("query", {}).get("units") or "m"
        parts = {"times": 60, "distances": _PER_KILOMETRE[one_of("unit", stated, _PER_KILOMETRE)]}
        tables = {}
        for field, (key, unit) in _TABLES.items():
            if key in reply:
                table = without_slips(numbers(key, reply[key]) / parts[field], str(path))
                table = np.where(np.isnan(table), np.inf, table)  # Null has become NaN.
                table = arranged(table, down, across) if down or across else table
                tables[field] = table * scales.factor(unit.kind, unit)
        if estimated := reply.get("fallback_speed_cells"):
            cells = counted(len(estimated), "cell")
            advice = "ask again without fallback_speed"
            raise InputError(f"OSRM found no road for {cells}, and estimated them; {advice}")
    return tables


def _order(waypoints: Any, places: Sequence[Depot | Customer], path: Path) -> list[int] | None:
    """Returns each place's waypoint, or None if they are in order or there is no telling."""
    points = np.array([(place.x, place.y) for place in places], dtype=float)
    if not waypoints or not (abs(points) <= (180, 90)).all() or "location" not in waypoints[0]:
        return None
    limits.check_places(len(waypoints), with_matrix=True)
    spots = numbers("locations", [w.get("location", [None] * 2)[:2] for w in waypoints])
    # A waypoint lies on a road, at its own `distance` from the place that was asked for.
    offsets = [w.get("distance") or w.get("snapped_distance") or 0 for w in waypoints]
    moved = numbers("distances", offsets)
    if not (is_known := np.isfinite(spots).all(axis=1) & np.isfinite(moved)).all():
        raise InputError(f"waypoint {is_known.argmin() + 1} lacks a number for where it is")
    own, best, least = [], [], []
    for index, (longitude, latitude) in enumerate(points):
        east = (spots[:, 0] - longitude) * np.cos(np.radians(latitude))
        metres = METRES_PER_DEGREE * np.hypot(east, spots[:, 1] - latitude)
        misses = abs(metres - moved) - moved / 100
        own.append(misses[index] if len(spots) == len(places) else np.inf)
        best.append(index if own[-1] <= misses.min() + _SAME else int(misses.argmin()))
        least.append(misses[best[-1]])
    tolerance = _NEAR if len(spots) > 2 * len(places) + 100 else _ELSEWHERE
    is_one_to_one = len(set(best)) == len(best) and max(least) <= tolerance
    if not is_one_to_one and max(own) <= _NEAR:
        best = list(range(len(places)))
    elif not is_one_to_one and max(least) > (_NEAR if len(spots) == len(places) else _SAME):
        worst = places[int(np.argmax(least))]
        cause = f"the nearest to {worst.name:.60} is {max(least) / 1000:,.1f} km away"
        advice = "is it for other orders, or was it asked with the latitude first?"
        raise InputError(f"its locations are not those of the places: {cause}; {advice}")
    if lost := [place.name for place, at in zip(places, best, strict=True) if moved[at] > FAR]:
        cause = f"OSRM found no road within {FAR / 1000:g} km of {listed(lost)}"
        raise InputError(f"{cause}; check the coordinates, or take a larger map")
    if far := [place.name for place, at in zip(places, best, strict=True) if moved[at] > 1000]:
        note(f"OSRM found no road within 1 km of {listed(far)}", path)
    if best == list(range(len(spots))):
        return None
    note("has the places in another order, so they are matched by their locations", path)
    return best
