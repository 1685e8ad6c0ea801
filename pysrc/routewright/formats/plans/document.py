"""A plan as our own JSON."""

from dataclasses import asdict
from typing import Any

from routewright.formats import stored
from routewright.formats.plans.past import as_document
from routewright.formats.plans.shapes import roads_of, shapes_of
from routewright.model import Depot, Schedule, Stop
from routewright.model.advice import shortfalls
from routewright.model.pairs import pickups_of
from routewright.model.places import shown_details
from routewright.model.plan import Plan, notes_of
from routewright.model.schedule import goods_at
from routewright.notes import keeping_notes


def plan_document(plan: Plan) -> stored.Document:
    """All that a report needs, so that one can be made without the instance."""
    instance, partners = plan.instance, {}
    pickups = pickups_of(instance.pairs)
    for row, customer in instance.customers.items():
        if customer.deliver_to is not None:
            partners[row] = {"deliver_to": customer.deliver_to}
    for pickup, dropoff in instance.pairs.items():
        partners[dropoff] = {"picked_up_at": instance.places[pickup].name}

    def place(row: int) -> dict[str, Any]:
        found = instance.places[row]
        goods = goods_at(instance, row, pickups.get(row)) if row in instance.customers else {}
        return (
            {"row": row, "name": found.name, "x": found.x, "y": found.y} | goods | _details(found)
        )

    def stop(stop: Stop) -> dict[str, Any]:
        found = instance.places[stop.customer]
        windows = [found.window] if isinstance(found, Depot) else found.windows
        fields = ("kind", "arrival", "wait", "start", "departure", "load", "late")
        known = [[opens, None if closes == float("inf") else closes] for opens, closes in windows]
        facts = {field: getattr(stop, field) for field in fields} | {"windows": known}
        return place(stop.customer) | facts | partners.get(stop.customer, {})

    def route(schedule: Schedule) -> dict[str, Any]:
        fields = ("departure", "end", "load", "distance", "cost", "breaks")
        return {
            "number": schedule.number,
            "vehicle": schedule.vehicle.name,
            **_details(schedule.vehicle),
            "start_depot": None if schedule.start_depot is None else place(schedule.start_depot),
            "end_depot": None if schedule.end_depot is None else place(schedule.end_depot),
            **{field: getattr(schedule, field) for field in fields},
            "stops": [stop(each) for each in schedule.stops],
        }

    with keeping_notes(notes_of(plan)) as notes:
        shapes = shapes_of(plan)
    routes = map(route, plan.schedules)
    content = {
        "instance": instance.name,
        "rounding": instance.rounding,
        "geographic": bool(instance.geographic),
        "straight_lines": instance.straight_lines,
        "clock": bool(instance.clock),
        "day": instance.day and instance.day.isoformat(),
        "units": asdict(instance.units),
        "notes": notes,
        "roads": roads_of(plan),
        "traffic": instance.traffic,
        "distance": plan.distance,
        "cost": plan.cost,
        "feasible": plan.feasible,
        "faults": plan.faults,
        "depots": [place(row) for row in instance.depots],
        "routes": [
            each | ({"shape": it} if it else {}) for each, it in zip(routes, shapes, strict=True)
        ],
        "unserved": [place(row) | {"reason": reason} for row, reason in plan.reasons.items()],
        "waves": instance.waves,
        "waiting": [
            place(row) | {"until": time} for row, time in (plan.last_chances or {}).items()
        ],
        "past": plan.past and as_document(plan.past),
        "shortfalls": [group._asdict() for group in shortfalls(plan)],
        "term": plan.term and str(plan.term),
        "insertions": plan.insertions,
        "work": plan.work,
        "steps": [step._asdict() for step in plan.steps],
        "features": plan.features,
        "interrupted": plan.interrupted,
    }
    return stored.labelled("plan", _finite(content))


def _details(owner: Any) -> dict[str, Any]:
    return {"details": details} if (details := shown_details(owner)) else {}


def _finite(value: Any) -> Any:
    """JSON has no infinity, which a checked plan gets from an arc without a road."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not abs(value) < float("inf") else value
