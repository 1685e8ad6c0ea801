"""Solomon's format: a title, the fleet, and a table whose first row is the depot."""

import re
from collections.abc import Callable
from itertools import dropwhile
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, at
from routewright.formats.tables.cells import is_number, number, text
from routewright.model import Customer, Depot, Instance, Vehicle

_HEADER = re.compile(r"^[^\S\n]*cust.{0,20}x.?coord", re.I | re.M)
_COLUMNS = "number, x, y, demand, ready time, due date, service time"
Lines = list[tuple[int, list[str]]]
Row = dict[str, float]


def recognises(content: str) -> bool:
    header = _HEADER.search(content, 0, 20_000)
    return header is not None and not re.search("[,;]", header[0])


def parse(content: str, path: Path) -> Instance:
    preamble = _HEADER.split(content, 1)[0].split("\n")[:-1]
    lines = [line for line in lines_of(content) if line[0] > len(preamble) + 1]
    places = places_of(records(lines, _COLUMNS, path), path, "customer", _goods)
    title = next((line.strip() for line in preamble if line.strip()), "")
    name = path.stem if title.upper().startswith(("VEHICLE", "#")) or not title else title
    return Instance(places, [_fleet(preamble, path)], name=name)


def _goods(row: Row, is_depot: bool) -> dict[str, Any]:
    if is_depot and row["demand"]:
        raise InputError(f"the first row is the depot, but has a demand of {row['demand']:g}")
    return {"demand": row["demand"]}


def places_of(
    rows: dict[float, Row], path: Path, noun: str, goods_of: Callable[[Row, bool], dict[str, Any]]
) -> list[Depot | Customer]:
    """Makes a depot of the first row, and customers of the rest, which errors call `noun`."""
    places: list[Depot | Customer] = []
    for key, row in rows.items():
        where, window = (text(key), row["x"], row["y"]), (row["ready time"], row["due date"])
        with at(f"{path}, line {row['line']} ({noun if places else 'depot'} {text(key)})"):
            goods = goods_of(row, not places)
            if places:
                places.append(Customer(*where, window=window, service=row["service time"], **goods))
            else:
                places.append(Depot(*where, window=window))
    return places


def lines_of(content: str) -> Lines:
    numbered = enumerate(content.split("\n"), 1)
    return [(line, words) for line, row in numbered if (words := row.partition("#")[0].split())]


def records(lines: Lines, columns: str, path: Path) -> dict[float, dict[str, float]]:
    """Reads the rows of a table, by their first column. Each also has the key "line"."""
    names, rows = columns.split(", "), dict[float, dict[str, float]]()
    with at(str(path)):
        limits.check_places(len(lines))
        if not lines:
            raise InputError("ends before the depot's row; is it cut off?")
    for line, words in lines:
        with at(f"{path}, line {line} ({'customer' if rows else 'depot'} {words[0]:.20})"):
            if len(words) != len(names):
                hint = "; is it cut off?" * (len(words) < len(names))
                raise InputError(
                    f"expected {len(names)} values ({columns}), found {len(words)}{hint}"
                )
            row = dict(zip(names, map(number, words), strict=True), line=line)
            if (first := rows.setdefault(row["number"], row)) is not row:
                raise InputError(f"line {first['line']} has the same number")
    return rows


def _fleet(preamble: list[str], path: Path) -> Vehicle:
    """Reads the count and the capacity, which stand below their headings or beside them."""
    numbered = enumerate(preamble, 1)
    lines = dropwhile(lambda it: not re.search("NUMBER|CAPACITY", it[1], re.I), numbered)
    words = [(n, word) for n, line in lines for word in line.replace(":", " ").split()]
    found = [(n, word) for n, word in words if is_number(word)]
    if len(found) != 2:
        raise InputError(f"{path}: expected the vehicles' NUMBER and CAPACITY above the customers")
    with at(f"{path}, line {found[0][0]}"):
        count, capacity = (number(word) for _, word in found)
        return Vehicle(count=count, capacity=capacity)  # type: ignore[arg-type]
