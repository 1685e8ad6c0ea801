"""What the template of a plan shows, from a document of any version."""

from typing import Any

from routewright.formats.stored import Document
from routewright.model.schedule import AT_DEPOT
from routewright.report.axes import COLOURS
from routewright.report.projection import Projection


def plan_view(document: Document) -> dict[str, Any]:
    routes = [_route(index, route) for index, route in enumerate(document["routes"])]
    is_direct, is_geographic = document["straight_lines"], document["geographic"]
    # Release 0.1 stored no units.
    assumed = {"distance": "km" * (is_direct and is_geographic), "time": "min" * document["clock"]}
    units = (
        {"load": (), "cost": ""}
        | assumed
        | {k: v for k, v in document.get("units", {}).items() if v}
    )
    stops = [stop for route in routes for stop in route["stops"]]
    waiting = sorted(document.get("waiting", ()), key=lambda place: place["until"])
    places = [*document["depots"], *stops, *document["unserved"], *waiting]
    has_map = all(place["x"] is not None for place in places)
    title = "Plan" + f" for {document['instance']}" * bool(document["instance"])
    return document | {
        "title": title + f", {document['day']}" * bool(document["day"]),
        "routes": routes,
        "served": sum(route["served"] for route in routes),
        "units": units,
        "waiting": waiting,
        "shortfalls": _shortfalls(document),
        "map": has_map and Projection(places, is_geographic, units["distance"] * is_direct),
    }


def _route(index: int, route: dict[str, Any]) -> dict[str, Any]:
    stops = [stop | {"place": place} for place, stop in enumerate(route["stops"], 1)]
    breaks = [{"start": start, "departure": end} for start, end in route["breaks"]]
    loads = (route["load"], *(stop["load"] for stop in stops))
    return route | {
        "number": route.get("number", index + 1),
        "colour": COLOURS[index % len(COLOURS)],
        "served": sum(stop.get("kind") not in AT_DEPOT for stop in stops),
        "events": sorted(stops + breaks, key=lambda event: event["start"] or 0)
        if breaks
        else stops,
        "goods": [key for key in ("deliver", "collect") if any(key in stop for stop in stops)],
        "has_load": any(any(load) if isinstance(load, list) else load for load in loads),
        "has_windows": any(
            opens or closes is not None for stop in stops for opens, closes in stop["windows"]
        ),
    }


def _shortfalls(document: Document) -> list[dict[str, Any]]:
    places = {place["row"]: place for place in document["unserved"]}
    everyone = [{"cause": "Left out", "remedy": "", "rows": list(places)}] * bool(places)
    groups = document.get("shortfalls", everyone)
    return [group | {"places": [places[row] for row in group["rows"]]} for group in groups]
