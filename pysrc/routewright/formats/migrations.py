"""Brings what an earlier release stored up to today's format, from document to document.

No reader of JSON knows of old versions. Each function here takes one version to the next, or fills
in the keys that a version gained while it was current. It first validates the keys that it reads.
"""

import copy
import hashlib
import json
from collections.abc import Callable
from typing import Any

from routewright.errors import InputError
from routewright.formats.validation import Count, Load, Number, having, list_of, optional, valid
from routewright.terms import OPERATORS, Term

Document = dict[str, Any]
_PAST_3 = having(
    now=Number | None,
    driven=list_of(having(route=Count, stops=Count, homeward=bool, broken=bool, reported=bool)),
    promised=list_of(having(route=Count, stops=Count)),
    held=list_of(having(route=Count, vehicle=str, ready=Number | None)),
    left=list_of(having(name=str, on_route=Count | None)),
)


def upgraded(kind: str, document: Document) -> Document:
    """Returns the document as today's release would have written it, perhaps changed in place."""
    for version, step in _STEPS.get(kind, {}).items():
        if document["version"] <= version:
            document = step(document)
    return document


def checksum(state: object) -> str:
    """Returns the hash of a checkpoint's state, by which damage shows."""
    return hashlib.sha256(json.dumps(state).encode()).hexdigest()


def _plan_1(plan: Document) -> Document:
    """Numbers the routes, and marks every stop as a delivery."""
    valid(plan, having(routes=list_of(having(stops=list[Document]))))
    for number, route in enumerate(plan["routes"], 1):
        route.setdefault("number", number)
        for stop in route["stops"]:
            stop.setdefault("kind", "delivery")
    return plan


def _plan_2(plan: Document) -> Document:
    """Adds an empty past, and the units, advice and amounts that the earliest plans lacked."""
    loaded = having(load=Load, stops=list_of(having(load=Load, kind=str)))
    flags = dict.fromkeys(("straight_lines", "geographic", "clock"), bool)
    unserved = list_of(having(row=Count))
    valid(plan, having(routes=list_of(loaded), unserved=unserved, **flags, **optional(units=dict)))
    for route in plan["routes"]:
        loads = [route["load"], *(stop["load"] for stop in route["stops"])]
        for stop, before, after in zip(route["stops"], loads, loads[1:], strict=False):
            if stop["kind"] == "delivery" and before != after:
                stop.setdefault("deliver", _difference(before, after))
    is_in_km = plan["straight_lines"] and plan["geographic"]
    units = {"distance": "km" if is_in_km else "", "time": "min" if plan["clock"] else ""}
    units |= {name: unit for name, unit in plan.get("units", {}).items() if unit}
    rows = [place["row"] for place in plan["unserved"]]
    shortfalls = [{"cause": "Left out", "remedy": "", "rows": rows}] if rows else []
    lacking: Document = {"notes": [], "past": None, "shortfalls": shortfalls}
    return lacking | plan | {"units": {"load": [], "cost": ""} | units}


def _plan_3(plan: Document) -> Document:
    """Says that no order's customer is known, and works out what each vehicle has loaded."""
    plan = {"roads": None, "features": None, "traffic": [], "waves": [], "waiting": []} | plan
    listed = list_of(having(name=str, kind=str, start=Number | None))
    lists = dict.fromkeys(("unserved", "waiting"), list[Document])
    valid(plan, having(routes=list_of(having(number=Count, vehicle=str, stops=listed)), **lists))
    stops = (stop for route in plan["routes"] for stop in route["stops"])
    for place in (*stops, *plan["unserved"], *plan["waiting"]):
        place["recipient"] = None
    if not (past := plan.get("past")):
        return plan | {"changes": []}
    past, routes = valid(past, _PAST_3), {route["number"]: route for route in plan["routes"]}
    for each in (*past["driven"], *past["promised"]):
        if each["route"] not in routes:
            raise InputError(f"is damaged: it has a past for route {each['route']}, but no route")
    states: dict[int, Document] = {}

    def state(number: int, vehicle: str | None = None) -> Document:
        vehicle = routes[number]["vehicle"] if vehicle is None else vehicle
        usual = {"number": number, "vehicle": vehicle, "ready": None}
        usual |= {"done": 0, "promised": 0, "loaded": [], "leftovers": []}
        usual |= dict.fromkeys(("homeward", "broken", "reported"), False)
        return states.setdefault(number, usual)

    for each in past["driven"]:
        loaded = _loaded(routes[each["route"]]["stops"], each["stops"], past["now"])
        flags = {flag: each[flag] for flag in ("homeward", "broken", "reported")}
        state(each["route"]).update(flags, done=each["stops"], loaded=loaded)
    for each in past["promised"]:
        state(each["route"]).update(promised=each["stops"])
    for each in past["held"]:
        held = {"ready": each["ready"], "broken": each["ready"] is None}
        state(each["route"], each["vehicle"]).update(held)
    for each in past["left"]:
        if states.get(each["on_route"], {}).get("done"):
            states[each["on_route"]]["loaded"].append(each["name"])
    past = {"now": past["now"], "routes": list(states.values()), "late": {}}
    return plan | {"past": past, "changes": []}


def _loaded(stops: list[Document], done: int, now: float | None) -> list[str]:
    """Returns the deliveries of the trip that a vehicle is on."""
    names: list[str] = []
    for position, stop in enumerate(stops):
        if stop["kind"] == "reload":
            if position >= done or None in (now, stop["start"]) or stop["start"] >= now:
                break
            names = []
        elif "deliver" in stop and "picked_up_at" not in stop:
            names.append(stop["name"])
    return names


def _difference(before: Any, after: Any) -> Any:
    if isinstance(before, list) != isinstance(after, list):
        raise InputError("is damaged: the loads of a route differ in their dimensions")
    if isinstance(before, list):
        return list(map(_difference, before, after))
    return before - after


def _with_defaults(defaults: Document) -> Callable[[Document], Document]:
    """Returns the step that only adds these keys, where a document lacks them."""
    return lambda document: copy.deepcopy(defaults) | document


def _checkpoint_2(checkpoint: Document) -> Document:
    """Writes the numbers that tuning had reached into the terms, which go on from there."""
    valid(checkpoint, having(state=dict, sha256=str))
    state = checkpoint["state"]
    if checksum(state) != checkpoint["sha256"]:
        return checkpoint  # The reader says that it is damaged.
    if dials := state.pop("dials", None):
        for elite in state["elites"]:
            elite[0] = str(_with_dials(Term.parse(elite[0]), dials))
    state["parameters"] = {"known": {}, "noise": []}
    return checkpoint | {"sha256": checksum(state)}


def _with_dials(shape: Term, dials: Document) -> Term:
    """Applies the dials: each is a number's position in its usual range, or a weight's root."""
    row, numbers = OPERATORS[shape.operator], list(shape.numbers)
    for at, birth in enumerate(shape.numbers):
        if row.weighted:
            child = shape.children[at]
            if dial := dials.get(f"weight {birth}:{child.operator}{child.numbers}"):
                numbers[at] = max(round(100 * max(dial[0], 0) ** 2), 1)
        elif dial := dials.get(f"{shape.operator}{shape.numbers}.{row.numbers[at].name}"):
            numbers[at] = row.numbers[at].value_at(dial[0])
    children = tuple(_with_dials(child, dials) for child in shape.children)
    return Term(shape.operator, tuple(numbers), children)


def _checkpoint_3(checkpoint: Document) -> Document:
    """Adds the settings that came later, with the values that they had in effect."""
    valid(checkpoint, having(job=having(settings=dict)))
    job = {"shortest budget": 1.0} | checkpoint["job"]
    later = {"nudge": 1.0, "pace": 1.0, "formula_price": 1.0, "heats": 4}
    return checkpoint | {"job": job | {"settings": later | job["settings"]}}


# For each kind: a version, and what a document of that version or an earlier one needs.
_STEPS: dict[str, dict[int, Callable[[Document], Document]]] = {
    "plan": {1: _plan_1, 2: _plan_2, 3: _plan_3},
    "term": {1: _with_defaults({"verdict": ""})},
    "bench": {1: _with_defaults({"instances": [], "notes": [], "traces": []})},
    "checkpoint": {2: _checkpoint_2, 3: _checkpoint_3},
    "study": {1: _with_defaults({"shortest budget": 1.0, "starting settings": "as by default"})},
}
