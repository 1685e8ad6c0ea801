"""Finds places that are too far from any road, since OSRM takes the nearest however far it is."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from routewright.errors import InputError
from routewright.maps.modes import Mode
from routewright.maps.network import Array, Network
from routewright.model.places import Depot, Places
from routewright.notes import note
from routewright.phrases import listed

# In metres: what a driver can walk, and what is no longer the same place.
_NEAR, FAR = 250, 2000
METRES_PER_DEGREE = 111_195


def far_from_roads(
    places: Places, moved: Mapping[Mode, Array], networks: Mapping[Mode, Network]
) -> dict[Mode, Any]:
    """Marks the places too far from each mode's roads, and refuses any that is far from all."""
    least = np.min(list(moved.values()), axis=0)
    if len(lost := np.flatnonzero(least > FAR)):
        cause = f"no road that is joined to the others comes near {_named(places, lost, least)}"
        if _is_swapped(places[lost[0]], next(iter(networks.values()))):
            raise InputError(f"{cause}; latitude and longitude seem to be swapped")
        raise InputError(f"{cause}; check the coordinates, or take a larger map")
    for mode, away in moved.items():
        if len(far := np.flatnonzero(away > FAR)):
            note(
                f"too far from any road for {mode}, so left to others: {_named(places, far, away)}"
            )
        if len(off := np.flatnonzero((away > _NEAR) & (away <= FAR))):
            note(f"served from the nearest road for {mode}: {_named(places, off, away)}")
    return {mode: away > FAR for mode, away in moved.items()}


def note_islands(places: Places, matrices: Sequence[Any]) -> None:
    """Notes the places that have roads, but none to a depot and back."""
    depots = [row for row, place in enumerate(places) if isinstance(place, Depot)]
    ways = (np.isfinite(each[depots] + each[:, depots].T).any(axis=0) for each in matrices)
    if depots and len(cut_off := np.flatnonzero(~np.any(list(ways), axis=0))):
        points = np.array([(place.x, place.y) for place in places])
        east, north = (points - points[depots[0]]).T
        away = METRES_PER_DEGREE * np.hypot(east * np.cos(np.radians(points[:, 1])), north)
        note(f"on an island, with no road to a depot and back: {_named(places, cut_off, away)}")


def _named(places: Places, rows: Any, metres: Array) -> str:
    farthest = sorted(rows, key=lambda row: -metres[row])
    return listed(f"{places[row].name:.40} ({metres[row] / 1000:,.1f} km away)" for row in farthest)


def _is_swapped(place: Any, network: Network) -> bool:
    point = (place.y, place.x)
    return abs(place.x) <= 90 and bool(network.table([point], [point]).moved[0] <= FAR)
