"""Plans as CSV, JSON and GeoJSON, with the user's own names."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from routewright.errors import InputError
from routewright.formats import sol, stored
from routewright.formats.files import PathLike, as_path, check_writable, write_text
from routewright.model import Instance, Schedule, Stop
from routewright.model.schedule import time_text

if TYPE_CHECKING:
    from routewright.plan import Plan

_COLUMNS = (
    "route",
    "vehicle",
    "stop",
    "name",
    "arrival",
    "wait",
    "start",
    "departure",
    "load",
    "note",
)
_SUFFIXES = (".sol", ".txt", ".csv", ".json", ".geojson", ".html")
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# What a spreadsheet would take for a formula, or turn into a number, a date or a truth value.
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_CONVERTED = re.compile(
    rf"(?![1-9]\d{{0,10}}$|0$)(?=.*\d)([\d\s.,:/%$€£()e+-]|[ap]m|(?:{_MONTHS})[a-z]*)+$|true$|false$",
    re.I,
)


def check_plan_path(path: Path, instance: Instance) -> None:
    """Whether a plan for `instance` could be written there."""
    if path.suffix and path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: a plan's file ends in one of {', '.join(_SUFFIXES)}")
    if path.suffix.lower() == ".geojson" and any(place.x is None for place in instance.places):
        raise InputError(f"{path}: GeoJSON needs coordinates, and the instance has none")
    check_writable(path)


def write_plan(plan: "Plan", path: PathLike) -> None:
    file = as_path(path)
    check_plan_path(file, plan.instance)
    match file.suffix.lower():
        case ".csv":
            # Excel needs the mark to know that the file is UTF-8.
            write_text(file, _csv(plan), "utf-8-sig")
        case ".json" | ".html":
            write_document(file, plan_document(plan))
        case ".geojson":
            stored.save(file, _geojson(plan))
        case _:
            write_text(file, sol.as_text(plan.instance, plan.schedules, plan.cost))


def write_document(file: Path, document: stored.Document) -> None:
    """As its report if the name ends in `.html`, and else as JSON."""
    if file.suffix.lower() != ".html":
        return stored.save(file, document)
    from routewright.report.page import write_report

    return write_report(file, [document])


def as_cell(value: object) -> object:
    """Text that a spreadsheet would run or convert gets a leading apostrophe."""
    is_unsafe = isinstance(value, str) and (_FORMULA.match(value) or _CONVERTED.match(value[:100]))
    return f"'{value}" if is_unsafe else value


def _csv(plan: "Plan") -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS)
    writer.writeheader()
    for number, schedule in enumerate(plan.schedules, 1):
        route = {"route": number, "vehicle": as_cell(schedule.vehicle.name)}
        writer.writerows(route | row for row in _route_rows(plan.instance, schedule))
    for row, reason in plan.reasons.items():
        writer.writerow(
            {"name": as_cell(plan.instance.places[row].name), "note": f"unserved: {reason}"}
        )
    return text.getvalue()


def _route_rows(instance: Instance, schedule: Schedule) -> list[dict[str, object]]:
    def row(name: str, load: Any, note: str, **times: float) -> dict[str, object]:
        amounts = " | ".join(f"{x:.10g}" for x in (load if isinstance(load, tuple) else [load]))
        shown = {key: time_text(instance, time) for key, time in times.items()}
        return {"name": as_cell(name), "load": amounts, "note": note, **shown}

    def events() -> Iterator[tuple[float, dict[str, object]]]:
        for place, stop in enumerate(schedule.stops, 1):
            times = {"arrival": stop.arrival, "start": stop.start, "departure": stop.departure}
            cells = row(stop.name, stop.load, f"{stop.late:.4g} late" if stop.late else "", **times)
            yield stop.start, cells | {"stop": place, "wait": round(stop.wait, 2)}
        for start, end in schedule.breaks:
            yield start, row("", (), "break", start=start, departure=end)

    home = instance.places[schedule.start_depot].name
    rows = [row(home, schedule.load, "start", departure=schedule.departure)]
    rows += [cells for _, cells in sorted(events(), key=lambda event: event[0])]
    if schedule.end_depot is not None:
        rows.append(row(instance.places[schedule.end_depot].name, (), "end", arrival=schedule.end))
    return rows


def plan_document(plan: "Plan") -> stored.Document:
    """All that a report needs, so that one can be made without the instance."""
    instance = plan.instance

    def place(row: int) -> dict[str, Any]:
        found = instance.places[row]
        return {"row": row, "name": found.name, "x": found.x, "y": found.y}

    def stop(stop: Stop) -> dict[str, Any]:
        windows = instance.customers[stop.customer].windows
        fields = ("arrival", "wait", "start", "departure", "load", "late")
        known = [[opens, None if closes == float("inf") else closes] for opens, closes in windows]
        return place(stop.customer) | {f: getattr(stop, f) for f in fields} | {"windows": known}

    def route(schedule: Schedule) -> dict[str, Any]:
        fields = ("departure", "end", "load", "distance", "cost", "breaks")
        return {
            "vehicle": schedule.vehicle.name,
            "start_depot": place(schedule.start_depot),
            "end_depot": None if schedule.end_depot is None else place(schedule.end_depot),
            **{field: getattr(schedule, field) for field in fields},
            "stops": [stop(each) for each in schedule.stops],
        }

    content = {
        "instance": instance.name,
        "rounding": instance.rounding,
        "geographic": bool(instance.geographic),
        "straight_lines": instance.straight_lines,
        "clock": bool(instance.clock),
        "day": instance.day and instance.day.isoformat(),
        "distance": plan.distance,
        "cost": plan.cost,
        "feasible": plan.feasible,
        "faults": plan.faults,
        "depots": [place(row) for row in instance.depots],
        "routes": [route(schedule) for schedule in plan.schedules],
        "unserved": [place(row) | {"reason": reason} for row, reason in plan.reasons.items()],
        "term": plan.term and str(plan.term),
        "insertions": plan.insertions,
        "work": plan.work,
        "steps": [step._asdict() for step in plan.steps],
        "interrupted": plan.interrupted,
    }
    return stored.labelled("plan", _finite(content))


def _finite(value: Any) -> Any:
    """JSON has no infinity, which a checked plan gets from an arc without a road."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not abs(value) < float("inf") else value


def _geojson(plan: "Plan") -> dict[str, Any]:
    def feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    def point(place: dict[str, Any], **more: Any) -> dict[str, Any]:
        properties = {
            key: value for key, value in place.items() if key not in ("x", "y", "windows")
        }
        return feature("Point", [place["x"], place["y"]], properties | more)

    document = plan_document(plan)
    features = [point(depot, kind="depot") for depot in document["depots"]]
    for number, route in enumerate(document["routes"], 1):
        path = filter(None, [route["start_depot"], *route["stops"], route["end_depot"]])
        facts = {key: route[key] for key in ("vehicle", "distance", "cost", "departure", "end")}
        line = [[place["x"], place["y"]] for place in path]
        features.append(feature("LineString", line, {"kind": "route", "route": number, **facts}))
        stops = enumerate(route["stops"], 1)
        features += [point(stop, kind="stop", route=number, stop=place) for place, stop in stops]
    features += [point(customer, kind="unserved") for customer in document["unserved"]]
    return {"type": "FeatureCollection", "features": features}
