"""Solomon's format: a title, the fleet, and a table whose first row is the depot."""

import re
from pathlib import Path

from routewright import limits
from routewright.errors import InputError, at
from routewright.formats.words import is_number, label, number
from routewright.model import Customer, Depot, Instance, Vehicle

_HEADER = re.compile(r"^[^\S\n]*cust.{0,20}x.?coord", re.I | re.M)
_COLUMNS = "number, x, y, demand, ready time, due date and service time"


def recognises(text: str) -> bool:
    header = _HEADER.search(text, 0, 20_000)
    return header is not None and not re.search("[,;]", header[0])


def parse(text: str, path: Path) -> Instance:
    header = _HEADER.search(text)
    assert header is not None
    preamble = text[: header.start()].split("\n")[:-1]
    rows = text[header.start() :].split("\n")[1:]
    numbered = [(n, row) for n, row in enumerate(rows, len(preamble) + 2) if row.strip()]
    numbered = [(n, row) for n, row in numbered if not row.lstrip().startswith("#")]
    with at(str(path)):
        limits.check_places(len(numbered))
        if not numbered:
            raise InputError("ends before the depot's row; is it cut off?")

    places: list[Depot | Customer] = []
    lines: dict[str, int] = {}
    for line, row in numbered:
        words = row.split()
        with at(f"{path}, line {line} ({'customer' if places else 'depot'} {words[0]:.20})"):
            places.append(_place(words, is_depot=not places))
            if (first := lines.setdefault(places[-1].name, line)) != line:
                raise InputError(f"line {first} has the same number")
    title = next((line.strip() for line in preamble if line.strip()), "")
    name = path.stem if title.upper().startswith(("VEHICLE", "#")) or not title else title
    return Instance(places, [_fleet(preamble, path)], name=name)


def _fleet(preamble: list[str], path: Path) -> Vehicle:
    """The count and capacity stand below their headings, or beside them."""
    start = next(
        (n for n, line in enumerate(preamble) if re.search("NUMBER|CAPACITY", line, re.I)), None
    )
    lines = [] if start is None else list(enumerate(preamble, 1))[start:]
    words = [(n, word) for n, line in lines for word in line.replace(":", " ").split()]
    found = [(n, word) for n, word in words if is_number(word)]
    if len(found) != 2:
        raise InputError(f"{path}: expected the vehicles' NUMBER and CAPACITY above the customers")
    with at(f"{path}, line {found[0][0]}"):
        count, capacity = (number(word) for _, word in found)
        return Vehicle(count=count, capacity=capacity)  # type: ignore[arg-type]


def _place(words: list[str], is_depot: bool) -> Depot | Customer:
    if len(words) != 7:
        hint = "; is it cut off?" if len(words) < 7 else ""
        raise InputError(f"expected 7 values ({_COLUMNS}), found {len(words)}{hint}")
    key, x, y, demand, ready, due, service = map(number, words)
    if not is_depot:
        return Customer(label(key), x, y, demand=demand, window=(ready, due), service=service)
    if demand:
        raise InputError(f"the first row is the depot, but it has a demand of {demand:g}")
    return Depot(label(key), x, y, window=(ready, due))
