"""An extract's streets, as the background of a plan's map."""

import re
from array import array
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from routewright.maps import cache

# From the most important, by OpenStreetMap's values of `highway`.
RANKS = {
    "main": "motorway trunk primary",
    "through": "secondary tertiary",
    "local": "unclassified residential living_street pedestrian",
    "service": "service",
}
_PER_DEGREE = 1e7
_MOST_POINTS = 200_000


def folder_of(key: str) -> Path:
    return cache.folder_of(key, "streets-1")


def keep(extract: Path, folder: Path) -> None:
    import osmium

    ranks = {kind: rank for rank, kinds in RANKS.items() for kind in kinds.split()}
    points, sizes = ({rank: array("i") for rank in RANKS} for _ in range(2))
    ways = osmium.FileProcessor(extract, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    ways.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    for way in ways.with_filter(osmium.filter.KeyFilter("highway")):
        if rank := ranks.get(way.tags["highway"].removesuffix("_link")):
            known = [at for node in way.nodes if node.location.valid() for at in (node.x, node.y)]
            if len(known) > 2:
                points[rank].extend(known)
                sizes[rank].append(len(known) // 2)
    for rank in RANKS:
        np.savez(folder / rank, points=np.reshape(points[rank], (-1, 2)), sizes=sizes[rank])


def within(
    key: str, low: NDArray[np.float64], high: NDArray[np.float64]
) -> Iterator[tuple[str, list[NDArray[np.float64]]]]:
    """Yields each rank's streets that touch this box of longitudes and latitudes. The least
    important are left out where there would be too many, and all if the map is not in the cache."""
    left = _MOST_POINTS
    if not re.fullmatch("[0-9a-f]{32}", key) or not folder_of(key).is_dir():
        return
    for rank in RANKS:
        with np.load(folder_of(key) / f"{rank}.npz") as kept:
            points, sizes = kept["points"] / _PER_DEGREE, kept["sizes"].astype(np.int64)
        starts = np.cumsum(sizes) - sizes
        is_inside = ((points >= low) & (points <= high)).all(axis=1)
        shown = np.flatnonzero(np.logical_or.reduceat(is_inside, starts)) if len(sizes) else starts
        if (left := left - int(sizes[shown].sum())) < 0:
            return
        yield rank, [points[starts[at] : starts[at] + sizes[at]] for at in shown]
