"""The shift scheduling instances of Curtois and Qu (2014): sections of rows with commas."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, at, one_of, real, shown, whole
from routewright.formats.tables.cells import number
from routewright.model.others.labour import DAY, checked_day, checked_rules
from routewright.model.others.roster import Roster, checked_cover, checked_request

_RULES = (
    "max_minutes",
    "min_minutes",
    "max_days_on",
    "min_days_on",
    "min_days_off",
    "max_weekends",
)
# In the order in which they are read, with the values that a row has.
_SECTIONS = {"HORIZON": 1, "SHIFTS": 3, "STAFF": 2 + len(_RULES), "DAYS_OFF": None}
_SECTIONS |= {"SHIFT_ON_REQUESTS": 4, "SHIFT_OFF_REQUESTS": 4, "COVER": 5}
_REQUIRED = ("HORIZON", "SHIFTS", "STAFF", "COVER")


def recognises(text: str) -> bool:
    return re.search(r"^\s*SECTION_(HORIZON|SHIFTS|STAFF)\b", text, re.M | re.I) is not None


def parse(text: str, path: Path) -> Roster:
    sections, it = _sections(text, path), _Builder()
    steps: list[tuple[str, Callable[..., None]]] = [
        ("HORIZON", it.horizon),
        ("SHIFTS", it.shift),
        ("SHIFTS", it.followers),
        ("STAFF", it.employee),
        ("DAYS_OFF", it.days_off),
        ("SHIFT_ON_REQUESTS", lambda *row: it.request(1, *row)),
        ("SHIFT_OFF_REQUESTS", lambda *row: it.request(-1, *row)),
        ("COVER", it.need),
    ]
    for section, step in steps:
        for line, row in sections.get(section, []):
            with at(f"{path}, line {line}"):
                step(*row)
    with at(str(path)):
        if len(it.cover) < it.days * len(it.shifts):
            counts = f"{len(it.cover)} of the {it.days * len(it.shifts)} shifts"
            raise InputError(f"gives the cover of only {counts}; is it cut off?")
        return Roster(
            it.days, it.shifts, it.employees, it.cover, it.requests, it.forbidden, path.stem
        )


def _sections(text: str, path: Path) -> dict[str, list[tuple[int, list[str]]]]:
    sections: dict[str, list[tuple[int, list[str]]]] = {}
    name = ""
    for line, whole_row in enumerate(text.split("\n"), 1):
        row = [cell.strip() for cell in whole_row.strip().rstrip(",").split(",")]
        with at(f"{path}, line {line}"):
            if row[0].upper().startswith("SECTION_"):
                name = one_of("section", row[0].upper().removeprefix("SECTION_"), _SECTIONS)
                sections.setdefault(name, [])
            elif any(row) and not row[0].startswith("#"):
                if not name:
                    raise InputError(f"{shown(whole_row)} is in no section")
                row += [""] * (name == "SHIFTS" and len(row) == 2)
                if (width := _SECTIONS[name]) not in (None, len(row)):
                    raise InputError(f"a row of {name} has {width} values, not {len(row)}")
                sections[name].append((line, row))
    for name in (name for name in _REQUIRED if not sections.get(name)):
        raise InputError(f"{path}: has no rows under SECTION_{name}; is it cut off?")
    return sections


class _Builder:
    """Gathers the parts of a roster, with one method for each kind of row."""

    def __init__(self) -> None:
        self.days, self.shifts, self.employees = 0, dict[str, int](), dict[str, Any]()
        self.cover, self.requests, self.forbidden = list[Any](), list[Any](), list[Any]()
        self._covered = set[Any]()

    def horizon(self, days: str) -> None:
        if self.days:
            raise InputError("the number of days is given twice")
        self.days = whole("the number of days", number(days), 1, limits.DAYS)

    def shift(self, name: str, minutes: str, _followers: str) -> None:
        length = whole("the length", number(minutes), most=DAY)
        self.shifts[_new("shift", name, self.shifts)] = length

    def followers(self, name: str, _minutes: str, barred: str) -> None:
        self.forbidden += [(name, one_of("shift", each, self.shifts)) for each in _parts(barred)]

    def employee(self, name: str, counts: str, *figures: str) -> None:
        pairs = (each.partition("=") for each in _parts(counts))
        rules: dict[str, Any] = dict(zip(_RULES, map(number, figures), strict=True))
        rules["max_shifts"] = {shift.strip(): number(most.strip()) for shift, _, most in pairs}
        checked = checked_rules(rules, self.days, self.shifts)
        self.employees[_new("employee", name, self.employees)] = checked

    def days_off(self, name: str, *days: str) -> None:
        rules = self.employees[one_of("employee", name, self.employees)]
        rules["days_off"] += tuple(checked_day(number(day), self.days) for day in days)

    def request(self, sign: int, name: str, day: str, shift: str, weight: str) -> None:
        given = name, number(day), shift, sign * real("the weight", number(weight))
        self.requests.append(checked_request(given, self.days, self.shifts, self.employees))

    def need(self, day: str, shift: str, *figures: str) -> None:
        given = number(day), shift, *map(number, figures)
        self.cover.append(checked_cover(given, self.days, self.shifts, self._covered))


def _new(what: str, name: str, known: dict[str, Any]) -> str:
    if not name or name in known:
        raise InputError(f"{what} {name} is given twice" if name else f"the {what} has no name")
    return name


def _parts(cell: str) -> list[str]:
    return [part.strip() for part in cell.split("|") if part.strip()]
