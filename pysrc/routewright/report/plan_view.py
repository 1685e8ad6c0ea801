"""What the template of a plan shows."""

from typing import Any

from routewright.errors import InputError
from routewright.formats.plans.shapes import CREDIT, points_in
from routewright.formats.stored import Document
from routewright.model.schedule import AT_DEPOT
from routewright.report.axes import COLOURS
from routewright.report.projection import Projection


def plan_view(document: Document, tiles: str | None) -> dict[str, Any]:
    routes = [_route(index, route) for index, route in enumerate(document["routes"])]
    is_geographic = document["geographic"]
    stops = [stop for route in routes for stop in route["stops"]]
    waiting = sorted(document["waiting"], key=lambda place: place["until"])
    ends = (route[end] for route in routes for end in ("start_depot", "end_depot") if route[end])
    places = [*document["depots"], *ends, *stops, *document["unserved"], *waiting]
    has_map = all(None not in (place["x"], place["y"]) for place in places)
    points = [(place["x"], place["y"]) for place in places]
    points += [point for route in routes for point in route["line"] if has_map]
    unit = document["units"]["distance"] if document["straight_lines"] else ""
    projection = Projection(points, is_geographic, unit) if has_map else None
    if tiles is not None and not (has_map and is_geographic):
        raise InputError("tiles need a plan with latitudes and longitudes")
    key = (document["roads"] or {}).get("map")
    streets = list(projection.streets(str(key))) if projection and key and tiles is None else []
    title = "Plan" + f" for {document['instance']}" * bool(document["instance"])
    return document | {
        "title": title + f", {document['day']}" * bool(document["day"]),
        "routes": routes,
        "served": sum(route["served"] for route in routes),
        "waiting": waiting,
        "broken": [it for it in (document["past"] or {}).get("routes", ()) if it["broken"]],
        "shortfalls": _shortfalls(document),
        "map": projection,
        "streets": streets[::-1],
        "tiles": tiles,
        "credit": CREDIT if document["roads"] or tiles else "",
    }


def _route(index: int, route: dict[str, Any]) -> dict[str, Any]:
    stops = [stop | {"place": place} for place, stop in enumerate(route["stops"], 1)]
    breaks = [{"start": start, "departure": end} for start, end in route["breaks"]]
    loads = (route["load"], *(stop["load"] for stop in stops))
    path = filter(None, [route["start_depot"], *stops, route["end_depot"]])
    windows = (window for stop in stops for window in stop["windows"])
    return route | {
        "line": points_in(route.get("shape", "")) or [[place["x"], place["y"]] for place in path],
        "inner": [(stop["x"], stop["y"]) for stop in stops],
        "is_on_roads": "shape" in route,
        "colour": COLOURS[index % len(COLOURS)],
        "served": sum(stop["kind"] not in AT_DEPOT for stop in stops),
        "events": sorted(stops + breaks, key=lambda it: it["start"] or 0) if breaks else stops,
        "goods": [key for key in ("deliver", "collect") if any(key in stop for stop in stops)],
        "has_load": any(any(load) if isinstance(load, list) else load for load in loads),
        "has_windows": any(opens or closes is not None for opens, closes in windows),
    }


def _shortfalls(document: Document) -> list[dict[str, Any]]:
    places = {place["row"]: place for place in document["unserved"]}
    groups = document["shortfalls"]
    return [it | {"places": [places[r] for r in it["rows"] if r in places]} for it in groups]
