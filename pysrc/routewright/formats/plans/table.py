"""A plan as CSV or as a DataFrame, with a row for each event."""

from typing import Any

from routewright.formats.plans.keys import KEY
from routewright.formats.plans.past import EXACT
from routewright.formats.plans.rows import COLUMNS, Row, Rows, TimeCell
from routewright.formats.spreadsheet import as_cell, as_csv
from routewright.model.places import shown_details
from routewright.model.plan import Plan
from routewright.model.schedule import time_text


def as_text(plan: Plan) -> str:
    def cell(value: Any) -> object:
        if isinstance(value, TimeCell):
            return time_text(plan.instance, value.time)
        return f"{value:.10g}" if isinstance(value, float) else as_cell(value)

    headings, rows = _table(plan)
    return as_csv([headings, *([row.get(it, "") for it in headings] for row in rows)], cell)


def as_values(plan: Plan) -> tuple[list[str], list[list[Any]]]:
    """Returns the headings and rows, with times as numbers and without our own hidden keys."""
    headings, rows = _table(plan)
    headings = [heading for heading in headings if heading not in (KEY, EXACT)]
    values = (map(row.get, headings) for row in rows if "name" in row or "route" in row)
    return headings, [[it.time if isinstance(it, TimeCell) else it for it in own] for own in values]


def _table(plan: Plan) -> tuple[list[str], list[Row]]:
    source, units = Rows(plan), plan.instance.units
    named = {"load unit": " | ".join(units.load), "time unit": units.time}
    named = {heading: unit for heading, unit in named.items() if unit}
    rows: list[Row] = []
    for schedule in plan.schedules:
        own = {f"vehicle {key}": text for key, text in shown_details(schedule.vehicle).items()}
        route = {"route": schedule.number, "vehicle": schedule.vehicle.name} | own
        rows += [route | row | named for row in source.of_route(schedule)]
    rows += [row | named for row in (*source.waiting(), *source.unserved())] + source.of_past()
    others = (key for row in rows for key in row if key != KEY)
    return list(dict.fromkeys([*COLUMNS, *named, *source.details, *others, KEY])), rows
