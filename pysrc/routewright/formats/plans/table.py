"""A plan as CSV, with a row for each event."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from routewright.formats.spreadsheet import as_cell
from routewright.model import Instance, Schedule, Stop
from routewright.model.plan import Plan
from routewright.model.schedule import numbered, time_text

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


def as_text(plan: Plan) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS)
    writer.writeheader()
    for number, schedule in numbered(plan.schedules):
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

    pickups = (stop for stop in schedule.stops if stop.customer in instance.pairs)
    sources = {instance.pairs[stop.customer]: stop.name for stop in pickups}

    def events() -> Iterator[tuple[float, dict[str, object]]]:
        for place, stop in enumerate(schedule.stops, 1):
            times = {"arrival": stop.arrival, "start": stop.start, "departure": stop.departure}
            cells = row(stop.name, stop.load, _note(instance, stop, sources), **times)
            yield stop.start, cells | {"stop": place, "wait": round(stop.wait, 2)}
        for start, end in schedule.breaks:
            yield start, row("", (), "break", start=start, departure=end)

    home = "" if schedule.start_depot is None else instance.places[schedule.start_depot].name
    rows = [row(home, schedule.load, "start", departure=schedule.departure)]
    rows += [cells for _, cells in sorted(events(), key=lambda event: event[0])]
    if schedule.end_depot is not None:
        rows.append(row(instance.places[schedule.end_depot].name, (), "end", arrival=schedule.end))
    return rows


def _note(instance: Instance, stop: Stop, sources: dict[int, str]) -> str:
    """`sources` has the name of each drop-off's pickup."""
    action = {"delivery": "", "exchange": "delivery and pickup"}.get(stop.kind, stop.kind)
    if stop.customer in instance.pairs:
        action = f"pickup for {instance.customers[stop.customer].deliver_to}"
    elif stop.customer in sources:
        action = f"delivery from {sources[stop.customer]}"
    return "; ".join(filter(None, [action, f"{stop.late:.4g} late" * bool(stop.late)]))
