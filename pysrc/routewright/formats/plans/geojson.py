"""A plan as GeoJSON."""

import math
from itertools import pairwise
from typing import Any

from routewright.formats.plans.document import plan_document
from routewright.formats.plans.shapes import points_in
from routewright.model.plan import Plan


def features_of(plan: Plan) -> dict[str, Any]:
    def feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    def point(place: dict[str, Any], **more: Any) -> dict[str, Any]:
        hidden = ("x", "y", "windows", "details", "recipient")
        properties = {key: value for key, value in place.items() if key not in hidden}
        # Maps show only flat properties.
        for key, text in place.get("details", {}).items():
            properties[f"order {key}" if key in properties | more else key] = text
        return feature("Point", [place["x"], place["y"]], properties | more)

    document = plan_document(plan)
    features = [point(depot, kind="depot") for depot in document["depots"]]
    for route in document["routes"]:
        number = route["number"]
        path = filter(None, [route["start_depot"], *route["stops"], route["end_depot"]])
        facts = {key: route[key] for key in ("vehicle", "distance", "cost", "departure", "end")}
        facts |= {f"vehicle {key}": text for key, text in route.get("details", {}).items()}
        line = points_in(route.get("shape", "")) or [[place["x"], place["y"]] for place in path]
        line *= 2 if len(line) == 1 else 1  # GeoJSON's lines have two points or more.
        parts = _cut_at_antimeridian(line) if document["geographic"] else [line]
        shape, points = ("MultiLineString", parts) if parts[1:] else ("LineString", line)
        features.append(feature(shape, points, {"kind": "route", "route": number, **facts}))
        for place, stop in enumerate(route["stops"], 1):
            features.append(point(stop, kind="stop", action=stop["kind"], route=number, stop=place))
    features += [point(it, kind=kind) for kind in ("unserved", "waiting") for it in document[kind]]
    credit = {"attribution": document["roads"]["credit"]} if document["roads"] else {}
    about = {key: document[key] for key in ("units", "notes")}
    return {"type": "FeatureCollection", "features": features, **credit, **about}


def _cut_at_antimeridian(line: list[Any]) -> list[list[Any]]:
    """Splits a line where it crosses longitude 180, as RFC 7946 asks in 3.1.9."""
    parts = [[line[0]]]
    for (x, y), (next_x, next_y) in pairwise(line):
        if abs(next_x - x) > 180:
            edge = math.copysign(180, x)
            crossing = y + (next_y - y) * (edge - x) / (next_x + 2 * edge - x or 1)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([next_x, next_y])
    return parts
