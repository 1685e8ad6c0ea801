"""The benchmark formats with pickups and deliveries. Each has a table under the depot's row."""

import re
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.formats.solomon import Lines, lines_of, places_of, records
from routewright.formats.tables.cells import is_number, number, text
from routewright.model import Customer, Depot, Instance, Vehicle

# A delivery names its pickup, and a pickup its delivery; the other is 0.
_LI_LIM = "number, x, y, demand, ready time, due date, service time, pickup, delivery"
_CORDEAU = "number, x, y, service time, demand, ready time, due date"


def recognises(content: str) -> bool:
    lines = [words for _, words in lines_of(content[:5000])]
    is_numbers = all(is_number(word) for words in lines[:2] for word in words)
    is_known = is_numbers and [len(words) for words in lines[:2]] in ([2, 9], [3, 9], [5, 7])
    return is_known or {"NODES", "ROUTE-TIME:"} <= {words[0].upper() for words in lines}


def parse(content: str, path: Path) -> Instance:
    (top, heading), *lines = every = lines_of(content)
    if not is_number(heading[0]):
        return _sartori_buriol(every, path)
    if len(heading) == 5:
        return _cordeau(every, path)
    places = _places(records(lines, _LI_LIM, path), path)
    with at(f"{path}, line {top}"):
        count, capacity, *speed = map(number, heading)
        # Some of Li and Lim's files give the speed as 0, and mean 1.
        fleet = [Vehicle(count=whole("the number of vehicles", count), capacity=capacity)]
        return Instance(places, fleet, speed=sum(speed) or 1.0, name=path.stem)


def _cordeau(lines: Lines, path: Path) -> Instance:
    """Reads Cordeau's format: all pickups, then their deliveries, and perhaps the depot again."""
    rows = list(records(lines[1:], _CORDEAU, path).values())
    with at(f"{path}, line {lines[0][0]}"):
        count, size, duration, capacity, ride = map(number, lines[0][1])
        if size not in (pairs := (len(rows) - 1) // 2, 2 * pairs):
            raise InputError(f"announces {size:g}, but there are {pairs} requests; is it cut off?")
        count = whole("the number of vehicles", count)
        fleet = [Vehicle(count=count, capacity=capacity, max_duration=duration)]
        if len(rows) % 2 == 0:
            last = rows.pop()
            if (last["x"], last["y"], last["demand"]) != (rows[0]["x"], rows[0]["y"], 0):
                raise InputError("has a last row that is no return to the depot; is it cut off?")
            rows[0]["due date"] = last["due date"]
    for one, other in zip(rows[1 : pairs + 1], rows[pairs + 1 :], strict=True):
        one |= {"delivery": other["number"], "ride": ride}
        other |= {"pickup": one["number"]}
    return Instance(_places({row["number"]: row for row in rows}, path), fleet, name=path.stem)


def _sartori_buriol(lines: Lines, path: Path) -> Instance:
    """Reads keys, NODES with latitude first, and EDGES in minutes. Vehicles are unlimited."""
    marks = [words[0].upper() for _, words in lines] + ["EDGES", "EOF"]
    nodes, edges, end = map(marks.index, ("NODES", "EDGES", "EOF"))
    top = "\n".join(" ".join(words) for _, words in lines[:nodes])
    keys = dict(re.findall(r"(?m)^(\S+?) ?: ?(.*)", top))
    places = _places(records(lines[nodes + 1 : edges], _LI_LIM.replace("x, y", "y, x"), path), path)
    with at(str(path)):
        limits.check_places(len(places), with_matrix=True)
        if [len(words) for _, words in lines[edges + 1 : end]] != [len(places)] * len(places):
            raise InputError(f"EDGES must have {len(places)} rows of as many times; is it cut off?")
        times = [list(map(number, words)) for _, words in lines[edges + 1 : end]]
        capacity, horizon = (number(keys.get(key, key)) for key in ("CAPACITY", "ROUTE-TIME"))
        fleet, name = [Vehicle(capacity=capacity, shift=(0, horizon))], keys.get("NAME", path.stem)
        return Instance(places, fleet, times=times, geographic=True, name=name)


def _places(rows: dict[float, dict[str, float]], path: Path) -> list[Depot | Customer]:
    def goods(row: dict[str, float], is_depot: bool) -> dict[str, Any]:
        if is_depot and (row["demand"] or row.get("pickup") or row.get("delivery")):
            raise InputError("the first row is the depot, but it has a demand or a partner")
        return {} if is_depot else _goods(row, rows)

    return places_of(rows, path, "stop", goods)


def _goods(row: dict[str, float], rows: dict[float, dict[str, float]]) -> dict[str, Any]:
    if bool(row.get("pickup")) == bool(row.get("delivery")):
        raise InputError("must name either its pickup or its delivery")
    own, other = ("pickup", "delivery") if row.get("pickup") else ("delivery", "pickup")
    if (partner := rows.get(row[own])) is None:
        raise InputError(f"there is no stop {text(row[own])}; is the file cut off?")
    if partner.get(other) != row["number"]:
        raise InputError(f"its partner on line {partner['line']} does not name it in turn")
    if (demand := partner["demand"]) != -row["demand"]:
        raise InputError(f"its demand must cancel the {demand:g} of line {partner['line']}")
    if own == "pickup":
        return {}
    ride = {"max_ride": row["ride"]} if "ride" in row else {}
    return {"pickup": row["demand"], "deliver_to": text(row[own]), **ride}
