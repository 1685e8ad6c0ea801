"""Moments that a user types: one to plan again from, or the waves."""

import re
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables import cells
from routewright.formats.tables.clock import bare_minutes
from routewright.formats.tables.dates import Clock, moment_in
from routewright.formats.tables.infer.times import spellings_of
from routewright.formats.tables.parse.overnight import carried, working_day
from routewright.formats.tables.windows import spans
from routewright.model import Instance
from routewright.model.schedule import time_text
from routewright.model.values import Window, is_many, window
from routewright.notes import note


def moments(given: Any, instance: Instance) -> list[Any]:
    """Reads several times from a list, or from text with commas between."""
    listed = re.split(r"[,;]", given) if isinstance(given, str) else given
    if not is_many(listed):
        raise InputError(f"expected a list of times, not {shown(given)}")
    typed = (str(each) if hasattr(each, "hour") else each for each in listed)
    return [moment(each, instance, "the wave") if isinstance(each, str) else each for each in typed]


def span(text: str, instance: Instance) -> Window:
    """Reads a window such as 10:00-12:00."""
    if len(found := spans(text)) != 1 or not all(found[0]):
        raise InputError(f"expected one window such as 10:00-12:00, not {shown(text)}")
    opens, closes = (moment(end or "", instance, "the time") for end in found[0])
    return window("window", (opens, closes))


def moment(text: str, instance: Instance, what: str = "--now") -> float:
    """Reads a clock time in any spelling, or a number in the instance's unit of time."""
    text, day = text.strip(), working_day(instance.places, instance.vehicles)
    if (found := moment_in(text)) is not None:
        if (unit := instance.units.time) not in ("", "min"):
            raise InputError(f"{shown(text)} is a clock time, but times are in {unit}")
        clock = Clock([text], None)
        clock.day = instance.day or clock.day
        minutes = clock.minutes(found)
        return carried((minutes, minutes), day)[0] if instance.clock else minutes
    number, (spelling, *others) = cells.number(text), spellings_of([text])
    if not instance.clock or spelling not in ("hhmm", "h.mm", "whole hours", "h"):
        return number
    minutes = 60 * number if spelling == "h" else bare_minutes(text, spelling) or 0.0
    minutes = carried((minutes, minutes), day)[0]
    # 1400 may be two o'clock or twenty past eleven, and 600 six or ten.
    windows = [window for each in instance.customers.values() for window in each.windows]
    last = min(day[1], max((closes for _, closes in windows), default=day[1]) + 120)
    if others and not day[0] <= minutes <= day[1] and spelling == "hhmm":
        minutes = number
    elif others and (spelling != "hhmm" or day[0] <= number <= last):
        alternative = number if spelling == "hhmm" else 60 * number
        one, other = time_text(instance, minutes), time_text(instance, alternative)
        raise InputError(f"{text} could be {one} or {other}; write it as one of those")
    note(f"{what} {text} is read as {time_text(instance, minutes)}")
    return minutes
