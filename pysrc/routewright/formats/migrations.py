"""Brings what an earlier release stored up to today's format, from document to document.

No reader of JSON knows of old versions. Each function here takes one version to the next, or fills
in the keys that a version gained while it was current.
"""

import hashlib
import json
from collections.abc import Callable
from typing import Any

from routewright.terms import OPERATORS, Term

Document = dict[str, Any]


def upgraded(kind: str, document: Document) -> Document:
    """The document as today's release would have written it. It may be changed in place."""
    for version, step in _STEPS.get(kind, {}).items():
        if document["version"] <= version:
            document = step(document)
    return document


def checksum(state: object) -> str:
    """Sums up a checkpoint's state, so that damage shows."""
    return hashlib.sha256(json.dumps(state).encode()).hexdigest()


def _plan_1(plan: Document) -> Document:
    """Routes had no numbers, and every stop was a delivery."""
    for number, route in enumerate(plan["routes"], 1):
        route.setdefault("number", number)
        for stop in route["stops"]:
            stop.setdefault("kind", "delivery")
    return plan


def _plan_2(plan: Document) -> Document:
    """There was no past, and the earliest plans had no units, advice or amounts."""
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
    """Orders went by their names alone, and the past did not say what each vehicle had loaded."""
    plan = {"roads": None, "features": None, "traffic": [], "waves": [], "waiting": []} | plan
    stops = (stop for route in plan["routes"] for stop in route["stops"])
    for place in (*stops, *plan.get("unserved", ()), *plan["waiting"]):
        place["recipient"] = None
    if not (past := plan.get("past")):
        return plan | {"changes": []}
    routes = {route["number"]: route for route in plan["routes"]}
    states: dict[int, Document] = {}

    def state(number: int, vehicle: str | None = None) -> Document:
        usual = {"number": number, "vehicle": vehicle or routes[number]["vehicle"], "ready": None}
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


def _loaded(stops: list[Document], done: int, now: float) -> list[str]:
    """The deliveries of the trip that a vehicle is on."""
    names: list[str] = []
    for position, stop in enumerate(stops):
        if stop["kind"] == "reload":
            if position >= done or stop["start"] >= now:
                break
            names = []
        elif "deliver" in stop and "picked_up_at" not in stop:
            names.append(stop["name"])
    return names


def _difference(before: Any, after: Any) -> Any:
    if isinstance(before, list):
        return list(map(_difference, before, after))
    return before - after


def _term_1(result: Document) -> Document:
    return {"verdict": ""} | result


def _bench_1(result: Document) -> Document:
    return {"instances": [], "notes": [], "traces": []} | result


def _checkpoint_2(checkpoint: Document) -> Document:
    """There were no shared parameters, so terms go on from the numbers that they had reached."""
    state = checkpoint["state"]
    if checksum(state) != checkpoint["sha256"]:
        return checkpoint  # The reader says that it is damaged.
    if dials := state.pop("dials", None):
        for elite in state["elites"]:
            elite[0] = str(_with_dials(Term.parse(elite[0]), dials))
    state["parameters"] = {"known": {}, "noise": []}
    return checkpoint | {"sha256": checksum(state)}


def _with_dials(shape: Term, dials: Document) -> Term:
    """A dial is the position of a number in its usual range, or the root of a weight."""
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
    """Settings that came later had the values that are now their defaults."""
    job = {"shortest budget": 1.0} | checkpoint["job"]
    later = {"nudge": 1.0, "pace": 1.0, "formula_price": 1.0, "heats": 4}
    return checkpoint | {"job": job | {"settings": later | job["settings"]}}


def _study_1(study: Document) -> Document:
    return {"shortest budget": 1.0, "starting settings": "as by default"} | study


# For each kind: a version, and what a document of that version or an earlier one needs.
_STEPS: dict[str, dict[int, Callable[[Document], Document]]] = {
    "plan": {1: _plan_1, 2: _plan_2, 3: _plan_3},
    "term": {1: _term_1},
    "bench": {1: _bench_1},
    "checkpoint": {2: _checkpoint_2, 3: _checkpoint_3},
    "study": {1: _study_1},
}
