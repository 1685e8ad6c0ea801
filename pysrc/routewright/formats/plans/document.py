"""A plan as our own JSON."""

from typing import Any

from routewright.formats import stored
from routewright.model import Schedule, Stop
from routewright.model.plan import Plan


def plan_document(plan: Plan) -> stored.Document:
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
