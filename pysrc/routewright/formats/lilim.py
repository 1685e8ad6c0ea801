"""Li and Lim's format: a line for the fleet, and a table of paired stops under the depot's row."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from routewright import limits
from routewright.errors import InputError, at
from routewright.formats.words import is_number, label, number
from routewright.model import Customer, Depot, Instance, Vehicle

_COLUMNS = "number, x, y, demand, ready time, due date, service time, pickup and delivery"


class _Row(NamedTuple):
    """A delivery names its `pickup`, and a pickup its `delivery`; the other is 0."""

    key: float
    x: float
    y: float
    demand: float
    ready: float
    due: float
    service: float
    pickup: float
    delivery: float


def recognises(text: str) -> bool:
    lines = [words for _, words in _lines(text[:5000])[:2]]
    is_numbers = all(is_number(word) for words in lines for word in words)
    return is_numbers and [len(words) for words in lines] in ([2, 9], [3, 9])


def parse(text: str, path: Path) -> Instance:
    (top, heading), *lines = _lines(text)
    with at(str(path)):
        limits.check_places(len(lines))
    rows: dict[float, tuple[int, _Row]] = {}
    for line, words in lines:
        with at(f"{path}, line {line}"):
            if len(words) != len(_Row._fields):
                hint = "; is it cut off?" * (len(words) < len(_Row._fields))
                raise InputError(f"expected 9 values ({_COLUMNS}), found {len(words)}{hint}")
            row = _Row(*map(number, words))
            if (first := rows.setdefault(row.key, (line, row))[0]) != line:
                raise InputError(f"line {first} has the same number")
    places: list[Depot | Customer] = []
    for line, row in rows.values():
        with at(f"{path}, line {line} ({'stop' if places else 'depot'} {label(row.key)})"):
            places.append(_customer(row, rows) if places else _depot(row))
    with at(f"{path}, line {top}"):
        fleet: list[Any] = [number(word) for word in heading]
        # Some of the published files give the speed as 0, and mean 1.
        speed = fleet[2] if len(fleet) > 2 and fleet[2] else 1.0
        vehicle = Vehicle(count=fleet[0], capacity=fleet[1])
        return Instance(places, [vehicle], speed=speed, name=path.stem)


def _lines(text: str) -> list[tuple[int, list[str]]]:
    numbered = enumerate(text.split("\n"), 1)
    return [(line, words) for line, row in numbered if (words := re.sub("#.*", "", row).split())]


def _depot(row: _Row) -> Depot:
    if row.demand or row.pickup or row.delivery:
        raise InputError("the first row is the depot, but it has a demand or a partner")
    return Depot(label(row.key), row.x, row.y, window=(row.ready, row.due))


def _customer(row: _Row, rows: dict[float, tuple[int, _Row]]) -> Customer:
    if bool(row.pickup) == bool(row.delivery):
        raise InputError("must name either its pickup or its delivery")
    key = row.pickup or row.delivery
    if key not in rows:
        raise InputError(f"there is no stop {label(key)}; is the file cut off?")
    line, partner = rows[key]
    if (partner.delivery if row.pickup else partner.pickup) != row.key:
        raise InputError(f"its partner on line {line} does not name it in turn")
    if partner.demand != -row.demand:
        raise InputError(f"its demand must cancel the {partner.demand:g} of line {line}")
    pair: dict[str, Any] = {} if row.pickup else {"pickup": row.demand, "deliver_to": label(key)}
    window = (row.ready, row.due)
    return Customer(label(row.key), row.x, row.y, window=window, service=row.service, **pair)
