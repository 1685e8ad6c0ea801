"""A plan as our own JSON."""

import math
from dataclasses import asdict
from typing import Any

from routewright.formats import stored
from routewright.formats.plans.keys import STATE_KEYS, identity_keys
from routewright.formats.plans.shapes import roads_of, shapes_of
from routewright.model import Schedule, Stop
from routewright.model.advice import shortfalls
from routewright.model.identity import orders_of
from routewright.model.pairs import pickups_of
from routewright.model.past import DayLog
from routewright.model.places import shown_details
from routewright.model.plan import Plan, notes_of
from routewright.model.schedule import goods_at
from routewright.notes import keeping_notes


def plan_document(plan: Plan) -> stored.Document:
    """Returns the plan as plain data, with all that a report needs without the instance."""
    instance = plan.instance
    pickups, orders = pickups_of(instance.pairs), orders_of(instance)

    def place(row: int) -> dict[str, Any]:
        found = instance.places[row]
        keys = {"row": row, "name": found.name, "x": found.x, "y": found.y}
        if row in instance.customers:
            order = orders[found.name]
            keys |= identity_keys(order) | goods_at(instance, row, pickups.get(row))
            keys["windows"] = order.windows
            if order.deliver_to is not None:
                keys["deliver_to"] = order.deliver_to
            if row in pickups:
                keys["picked_up_at"] = instance.places[pickups[row]].name
        return keys | _details(found)

    def stop(stop: Stop) -> dict[str, Any]:
        fields = ("kind", "arrival", "wait", "start", "departure", "load", "late")
        facts = {field: getattr(stop, field) for field in fields}
        depot = instance.depots.get(stop.customer)
        return place(stop.customer) | facts | ({"windows": [depot.window]} if depot else {})

    def route(schedule: Schedule, shape: str | None) -> dict[str, Any]:
        fields = ("departure", "end", "load", "distance", "cost", "breaks")
        return {
            "number": schedule.number,
            "vehicle": schedule.vehicle.name,
            **_details(schedule.vehicle),
            "start_depot": None if schedule.start_depot is None else place(schedule.start_depot),
            "end_depot": None if schedule.end_depot is None else place(schedule.end_depot),
            **{field: getattr(schedule, field) for field in fields},
            "stops": [stop(each) for each in schedule.stops],
            **({"shape": shape} if shape else {}),
        }

    with keeping_notes(notes_of(plan)) as notes:
        shapes = shapes_of(plan)
    chances = (plan.last_chances or {}).items()
    content = {
        "instance": instance.name,
        "rounding": instance.rounding,
        "geographic": bool(instance.geographic),
        "straight_lines": instance.straight_lines,
        "clock": bool(instance.clock),
        "day": instance.day and instance.day.isoformat(),
        "date": instance.date,
        "units": asdict(instance.units),
        "notes": notes,
        "roads": roads_of(plan),
        "traffic": instance.traffic,
        "distance": plan.distance,
        "cost": plan.cost,
        "feasible": plan.feasible,
        "faults": plan.faults,
        "depots": [place(row) for row in instance.depots],
        "routes": list(map(route, plan.schedules, shapes)),
        "unserved": [place(row) | {"reason": reason} for row, reason in plan.reasons.items()],
        "waves": instance.waves,
        "waiting": [place(row) | {"until": time} for row, time in chances],
        "past": plan.past and _past(plan.past),
        "changes": plan.changes,
        "shortfalls": [group._asdict() for group in shortfalls(plan)],
        "term": plan.term and str(plan.term),
        "insertions": plan.insertions,
        "work": plan.work,
        "steps": [step._asdict() for step in plan.steps],
        "features": plan.features,
        "interrupted": plan.interrupted,
    }
    return stored.labelled("plan", _finite(content))


def _past(log: DayLog) -> dict[str, Any]:
    """Returns what the log says beyond the routes' stops and times."""
    routes = [
        {"number": route.number, "vehicle": route.vehicle}
        | {key: getattr(route, name) for key, name in STATE_KEYS.items()}
        | {"ready": route.ready, "loaded": sorted(route.loaded)}
        | {"leftovers": [each._asdict() for each in route.leftovers]}
        for route in log.routes
        if route.locked or route.is_held
    ]
    return {"now": log.now, "routes": routes, "late": dict(log.late)}


def _details(owner: Any) -> dict[str, Any]:
    return {"details": details} if (details := shown_details(owner)) else {}


def _finite(value: Any) -> Any:
    """Replaces each infinity with None, since JSON has no infinity."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not abs(value) < math.inf else value
