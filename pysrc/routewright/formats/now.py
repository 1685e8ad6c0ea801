"""Times that a user gives beside the orders, such as --now, the waves, or a period of traffic."""

import datetime as dt
import math
import re
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables import cells
from routewright.formats.tables.clock import bare_minutes
from routewright.formats.tables.dates import Clock, Moment, as_dated, from_unix, moment_in
from routewright.formats.tables.infer.times import spellings_of
from routewright.formats.tables.parse.overnight import carried, working_day
from routewright.formats.tables.parse.values import LATEST
from routewright.formats.tables.schema import SPELLINGS
from routewright.formats.tables.units import known_unit, unit_of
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


def moment(text: str, instance: Instance, what: str = "--now", unit: str = "") -> float:
    """Reads a clock time in any spelling, or a number, in the instance's unit of time.

    Args:
        unit: The unit or the spelling that a heading gives its bare numbers.
    """
    text, day = as_dated(text.strip(), unit), working_day(instance.places, instance.vehicles)
    if (found := moment_in(text)) is not None:
        return _on_the_clock(found, text, instance, day)
    figure, own = cells.figure_and_unit(text)
    if instance.day and (unix := from_unix(figure)) is not figure:
        if instance.utc_offset is None:
            advice = f"write it like {instance.day} 08:30"
            raise InputError(f"{text} is a Unix time, but the orders name no time zone; {advice}")
        return moment(unix, instance)
    spelled = None if own else re.search(r"hhmm|h\.mm|whole hours", unit)
    if spelled and (minutes := bare_minutes(text, spelled[0])) is not None:
        return _on_the_clock(Moment(None, minutes), text, instance, day)
    named = unit_of(own, "time") if own else known_unit(SPELLINGS.sub("", unit), "time")
    # Under `(h)`, people also write 8.30 for half past eight.
    if named and not (instance.clock and unit == "h" and "h.mm" in spellings_of([text])):
        scale = unit_of(instance.units.time or "min", "time")
        if not (instance.units.time or instance.clock or named == scale):
            advice = "name it in the orders' headings too, or leave it out here"
            raise InputError(f"{figure} is in {named.symbol}, but the day names no unit; {advice}")
        time = round(cells.number(figure) * named.size / scale.size, 6)
        return carried((time, time), day)[0] if instance.clock else time
    return _bare(text, instance, day, what)


def _on_the_clock(found: Moment, text: str, instance: Instance, day: Window) -> float:
    if (unit := instance.units.time) not in ("", "min"):
        raise InputError(f"{shown(text)} is a clock time, but times are in {unit}")
    clock = Clock([text], None)
    clock.day = instance.day or clock.day
    if instance.utc_offset is not None:
        clock.zone, clock.is_unix = dt.timedelta(minutes=instance.utc_offset), instance.unix_times
    minutes = clock.minutes(found)
    return carried((minutes, minutes), day)[0] if instance.clock else minutes


def _bare(text: str, instance: Instance, day: Window, what: str) -> float:
    """Reads a number without a unit. One that could well be two times is refused."""
    number, (spelling, *others) = cells.number(text), spellings_of([text])
    windows = [window for each in instance.customers.values() for window in each.windows]
    last = min(day[1], max((closes for _, closes in windows), default=day[1]) + 120)
    if not instance.clock or spelling not in ("hhmm", "h.mm", "whole hours", "h"):
        unit, is_real = instance.units.time, instance.clock or instance.geographic
        # The tables may have had seconds where the instance has minutes, or the other way round.
        is_past = number > LATEST and not number <= last < math.inf
        is_past |= not instance.clock and day[0] <= number / 60 <= last < number - 120
        is_before = unit == "s" and number < day[0] <= 60 * number <= last
        if is_before or (unit == "min" and is_real and is_past and number < math.inf):
            advice = f"write '{text} s' or '{text} min', or name the unit in a table's heading"
            raise InputError(f"{text} could be seconds or minutes; {advice}")
        return number
    minutes = 60 * number if spelling == "h" else bare_minutes(text, spelling) or 0.0
    minutes = carried((minutes, minutes), day)[0]
    # 1400 may be two o'clock or twenty past eleven, and 600 six or ten.
    if others and not day[0] <= minutes <= day[1] and spelling == "hhmm":
        minutes = number
    elif others and (spelling != "hhmm" or day[0] <= number <= last):
        alternative = number if spelling == "hhmm" else 60 * number
        one, other = time_text(instance, minutes), time_text(instance, alternative)
        raise InputError(f"{text} could be {one} or {other}; write it as one of those")
    note(f"{what} {text} is read as {time_text(instance, minutes)}")
    return minutes
