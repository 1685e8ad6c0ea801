"""Workforce scheduling, as Curtois and Qu (2014) state it."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from routewright import _native, limits
from routewright.errors import LARGEST_NUMBER, InputError, at, one_of, real, shown, whole
from routewright.model.assignment import Other
from routewright.model.others.labour import DAY, checked_day, checked_rules, violations
from routewright.model.others.tabled import (
    Findings,
    Row,
    TabledProblem,
    each_checked,
    fields_of,
    items_of,
)
from routewright.model.values import settle
from routewright.phrases import counted


@dataclass(frozen=True, repr=False)
class Roster(Other):
    """Each employee works at most one shift a day. Cover and requests have costs, and all else is
    hard. An answer's choices are, for each employee, a shift or None for each day.

    Attributes:
        days: How many. Day 0 is a Monday.
        shifts: The minutes of each, by its name.
        employees: For each name, a dict with any of `min_minutes`, `max_minutes`, `min_days_on`,
            `max_days_on`, `min_days_off`, `max_weekends`, `max_shifts` (by shift) and `days_off`.
        cover: `(day, shift, employees, cost of each too few, cost of each too many)`.
        requests: `(employee, day, shift, weight)`. A weight of less than 0 asks not to work it.
        forbidden: Pairs of shifts of which the second may not be worked the day after the first.
    """

    days: int
    shifts: Mapping[str, int]
    employees: Mapping[str, Mapping[str, Any]]
    cover: Sequence[tuple[int, str, int, float, float]]
    requests: Sequence[tuple[str, int, str, float]] = ()
    forbidden: Sequence[tuple[str, str]] = ()
    name: str = ""

    def __post_init__(self) -> None:
        days, shifts, employees = whole("days", self.days, 1, limits.DAYS), {}, {}
        for name, minutes in _named("shifts", self.shifts, 1, limits.SHIFTS).items():
            shifts[name] = whole(f"the minutes of shift {name}", minutes, most=DAY)
        for name, rules in _named("employees", self.employees, 0, limits.EMPLOYEES).items():
            with at(f"employee {name}"):
                employees[name] = checked_rules(rules, days, shifts)
        whole("employees times days", len(employees) * days, most=limits.ROSTER_CELLS)
        checks: dict[str, Any] = {
            "cover": partial(checked_cover, days=days, shifts=shifts, seen=set()),
            "requests": partial(checked_request, days=days, shifts=shifts, employees=employees),
            "forbidden": lambda pair: tuple(
                one_of("shift", shift, shifts) for shift in fields_of(pair, "shift, shift")
            ),
        }
        for field, check in checks.items():
            settle(self, **{field: each_checked(field, getattr(self, field), check)})
        settle(self, days=days, shifts=shifts, employees=employees)

    def __repr__(self) -> str:
        counts = (len(self.employees), "employee"), (self.days, "day"), (len(self.shifts), "shift")
        return f"<Roster: {', '.join(counted(*each) for each in counts)}>"

    def __problem__(self) -> "_Rostering":
        return _Rostering(self)


class _Rostering(TabledProblem[Roster]):
    kind, columns = "rosters", ("employee", "day", "shift")

    @property
    def size(self) -> int:
        return len(self.given.employees)

    def native(self) -> _native.Problem:
        numbers = {shift: number for number, shift in enumerate(self.given.shifts)}
        slots = [(day, shift) for day in range(self.given.days) for shift in self.given.shifts]
        records = {name: self._record(rules) for name, rules in self.given.employees.items()}
        for name, day, shift, weight in self.given.requests:
            records[name]["wishes"][day * len(numbers) + numbers[shift]] -= weight
            records[name]["idle_cost"] += max(weight, 0)
        shifts = [
            (minutes, [numbers[second] for first, second in self.given.forbidden if first == shift])
            for shift, minutes in self.given.shifts.items()
        ]
        needs = {each[:2]: each[2:] for each in self.given.cover}
        cover = [needs.get(slot, (0, 0.0, 0.0)) for slot in slots]
        return _native.Problem.other("rosters", shifts, list(records.values()), cover)

    def _record(self, rules: Mapping[str, Any]) -> dict[str, Any]:
        return {
            "most_shifts": list(rules["max_shifts"].values()),
            "minutes": (rules["min_minutes"], rules["max_minutes"]),
            "days_on": (rules["min_days_on"], rules["max_days_on"]),
            "least_days_off": rules["min_days_off"],
            "most_weekends": rules["max_weekends"],
            "is_away": [day in rules["days_off"] for day in range(self.given.days)],
            "wishes": [0.0] * (self.given.days * len(self.given.shifts)),
            "idle_cost": 0.0,
        }

    def choices(self, contents: "_native.Contents") -> list[Any]:
        lines, names = dict[int, Any](), list(self.given.shifts)
        for employee, (_, *visits) in contents:
            worked = dict(divmod(visit - self.size, len(names)) for visit in visits)
            lines[employee] = tuple(
                names[worked[d]] if d in worked else None for d in range(self.given.days)
            )
        return [lines.get(employee) for employee in range(self.size)]

    def checked_choice(self, choice: Any) -> Any:
        if choice is None:
            return None
        line, days, shifts = items_of("a line of work", choice), self.given.days, self.given.shifts
        if len(line) != days:
            raise InputError(f"needs a shift or None for each of the {counted(days, 'day')}")
        return tuple(None if each is None else one_of("shift", each, shifts) for each in line)

    def judge(self, choices: Sequence[Any]) -> Findings:
        roster, lines, faults = self.given, {}, list[str]()
        for (name, rules), line in zip(roster.employees.items(), choices, strict=True):
            lines[name] = line or [None] * roster.days
            broken = violations(lines[name], dict(rules), roster.shifts, set(roster.forbidden))
            own = [f"{name} {violation}" for violation in broken]
            if own and line is None:
                own = [f"no line of work was found that keeps the rules of {name}"]
            faults += own
        counts = Counter(slot for line in lines.values() for slot in enumerate(line))
        short, over = list[Any](), list[Any]()
        for day, shift, need, under_cost, over_cost in self.given.cover:
            if gap := need - counts[day, shift]:
                cost = gap * under_cost if gap > 0 else -gap * over_cost
                (short if gap > 0 else over).append([day, shift, abs(gap), cost])
        unmet: list[Any] = [
            [name, day, shift, abs(weight)]
            for name, day, shift, weight in self.given.requests
            if weight and (lines[name][day] == shift) != (weight > 0)
        ]
        facts = {"days": roster.days, "shifts": list(roster.shifts), "employees": list(lines)}
        cost = math.fsum(each[-1] for each in (*short, *over, *unmet))
        return Findings(cost, faults, facts | {"short": short, "over": over, "unmet": unmet})

    def rows(self, choices: Sequence[Any]) -> list[Row]:
        lines = zip(self.given.employees, choices, strict=True)
        return [(name, *slot) for name, line in lines for slot in enumerate(line or ()) if slot[1]]

    def enter(self, choices: list[Any], row: Row) -> None:
        number = list(self.given.employees).index(one_of("employee", row[0], self.given.employees))
        line, day = (
            list(choices[number] or [None] * self.given.days),
            checked_day(row[1], self.given.days),
        )
        if line[day] is not None:
            raise InputError(f"{row[0]} is listed twice for day {day}")
        line[day] = one_of("shift", row[2], self.given.shifts)
        choices[number] = tuple(line)

    def names_in(self, column: str) -> Collection[str] | None:
        return {"employee": self.given.employees, "shift": self.given.shifts}.get(column)

    def summary(self, choices: Sequence[Any]) -> tuple[list[str], list[Row]]:
        lines = (" ".join(shift or "." for shift in line or ()) for line in choices)
        return ["employee", "shifts"], list(zip(self.given.employees, lines, strict=True))

    def resources(self, choices: Sequence[Any]) -> dict[Any, list[int]]:
        """Returns the days that each employee works."""
        days = ([day for day, shift in enumerate(line or ()) if shift] for line in choices)
        return {employee: worked for employee, worked in enumerate(days) if worked}


def _named(what: str, given: Any, least: int, most: int) -> Mapping[str, Any]:
    if not isinstance(given, Mapping) or not all(isinstance(it, str) and it for it in given):
        raise InputError(f"{what} must be a dict by names, not {shown(given)}")
    whole(f"the number of {what}", len(given), least, most)
    return given


def checked_cover(given: Any, days: int, shifts: Collection[str], seen: set[Row]) -> Row:
    day, shift, need, *costs = fields_of(given, "day, shift, employees, too few, too many")
    if (slot := (checked_day(day, days), one_of("shift", shift, shifts))) in seen:
        raise InputError(f"shift {shift} of day {slot[0]} has its cover already")
    seen.add(slot)
    need = whole("the number of employees", need, most=10**6)
    return *slot, need, *(real("a cost", it) for it in costs)


def checked_request(
    given: Any, days: int, shifts: Collection[str], employees: Collection[str]
) -> Row:
    name, day, shift, weight = fields_of(given, "employee, day, shift, weight")
    slot = checked_day(day, days), one_of("shift", shift, shifts)
    return one_of("employee", name, employees), *slot, real("the weight", weight, -LARGEST_NUMBER)
