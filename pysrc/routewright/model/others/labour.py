"""One employee's labour rules, and which of them a line of work breaks."""

import itertools
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from routewright import limits
from routewright.errors import InputError, one_of, shown, whole
from routewright.model.others.tabled import items_of

Rules = dict[str, Any]
# For each day, the name of a shift or None.
Line = Sequence[str | None]
DAY = 1440


def checked_rules(given: Any, days: int, shifts: Collection[str]) -> Rules:
    """Returns all of an employee's rules. One that was left out is as loose as can be."""
    if not isinstance(given, Mapping):
        raise InputError(f"the rules must be a dict, not {shown(given)}")
    rules: Rules = {"min_minutes": 0, "max_minutes": days * DAY, "min_days_on": 0}
    rules |= {"max_days_on": days, "min_days_off": 0, "max_weekends": days}
    for name, value in given.items():
        if one_of("rule", name, [*rules, "max_shifts", "days_off"]) in rules:
            rules[name] = whole(name, value, most=10**9)
    for unit in ("minutes", "days_on"):
        if (least := rules[f"min_{unit}"]) > (most := rules[f"max_{unit}"]):
            raise InputError(f"min_{unit} is {least}, which is more than the most of {most}")
    for name in ("min_days_on", "min_days_off", *["max_days_on"] * (rules["max_days_on"] < days)):
        whole(name, rules[name], most=limits.STRETCH)
    if not isinstance(counts := given.get("max_shifts", {}), Mapping):
        raise InputError(f"max_shifts must be a dict of shifts and numbers, not {shown(counts)}")
    rules["max_shifts"] = dict.fromkeys(shifts, days) | {
        one_of("shift", shift, shifts): whole(f"max_shifts of {shift}", most, most=10**9)
        for shift, most in counts.items()
    }
    away = items_of("days_off", given.get("days_off", ()))
    return rules | {"days_off": tuple(sorted({checked_day(day, days) for day in away}))}


def checked_day(day: Any, days: int) -> int:
    return whole("the day", day, 0, days - 1)


def violations(
    line: Line, rules: Rules, minutes: Mapping[str, int], forbidden: Collection[tuple[str, str]]
) -> Iterator[str]:
    """Yields each rule that a line of work breaks, as words to follow the employee's name."""
    worked = {day: shift for day, shift in enumerate(line) if shift is not None}
    total = sum(minutes[shift] for shift in worked.values())
    if total < rules["min_minutes"]:
        yield f"works {total} minutes, under min_minutes of {rules['min_minutes']}"
    if total > rules["max_minutes"]:
        yield f"works {total} minutes, over max_minutes of {rules['max_minutes']}"
    for shift, count in Counter(worked.values()).items():
        if count > (most := rules["max_shifts"][shift]):
            yield f"works {shift} {count} times, over max_shifts of {most}"
    if (count := len({day // 7 for day in worked if day % 7 >= 5})) > rules["max_weekends"]:
        yield f"works {count} weekends, over max_weekends of {rules['max_weekends']}"
    for day, shift in worked.items():
        if day in rules["days_off"]:
            yield f"works on day {day}, which is one of their days_off"
        if (worked.get(day - 1), shift) in forbidden:
            yield f"works {shift} on day {day}, which may not follow {worked[day - 1]}"
    for is_on, stretch in itertools.groupby(range(len(line)), worked.__contains__):
        days, word = list(stretch), "on" if is_on else "off"
        told = f"is {word} from day {days[0]} to day {days[-1]}"
        if is_on and len(days) > rules["max_days_on"]:
            yield f"{told}, over max_days_on of {rules['max_days_on']}"
        if len(days) < rules[f"min_days_{word}"] and days[0] > 0 and days[-1] < len(line) - 1:
            yield f"{told}, under min_days_{word} of {rules[f'min_days_{word}']}"
