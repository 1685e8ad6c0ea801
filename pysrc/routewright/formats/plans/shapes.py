"""The way that each route takes on real roads, as a plan's JSON holds it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from routewright.errors import InputError
from routewright.formats.validation import Number, valid
from routewright.maps.network import is_server
from routewright.model.plan import Plan
from routewright.model.road_queries import shape_of
from routewright.model.roads import checked_source
from routewright.model.schedule import path_of
from routewright.notes import note

CREDIT = "© OpenStreetMap contributors"


def shapes_of(plan: Plan) -> list[str | None]:
    """Returns each route's road as `longitude,latitude` pairs with spaces between, which is far
    shorter than lists in JSON. A route gets None if its roads cannot be had."""
    shapes: list[str | None] = []
    for route in plan.schedules if plan.instance.roads else ():
        rows = [row for row in path_of(route) if row is not None]
        try:
            points = shape_of(plan.instance, route.vehicle, rows)
        except InputError:
            # The error names the extract or the server, which no output may hold.
            note("routes are drawn as straight lines, since their roads can no longer be had")
            break
        shapes.append(" ".join(f"{x},{y}" for x, y in points) or None)
    return shapes + [None] * (len(plan.schedules) - len(shapes))


def points_in(shape: str) -> list[list[float]]:
    points = [point.split(",") for point in shape.split()]
    return list(map(list, valid(points, list[tuple[Number, Number]], strict=False)))


def roads_of(plan: Plan) -> dict[str, Any] | None:
    """Returns the credit for the roads and the cache's key of the map, but no file or server."""
    if plan.instance.roads is None:
        return None
    source = checked_source(plan.instance.roads)
    sources = source.values() if isinstance(source, Mapping) else [source]
    extract = next((Path(it) for it in sources if not is_server(it) and Path(it).is_file()), None)
    if extract is None:
        return {"credit": CREDIT, "map": None}
    from routewright.maps.cache import key_of  # It is slow to load.

    return {"credit": CREDIT, "map": key_of(extract)}
