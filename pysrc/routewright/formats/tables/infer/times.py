"""Whether a day has clock times, and what the bare numbers in its columns of times mean."""

import itertools
import re
from collections.abc import Sequence
from typing import Any

from routewright.formats.tables.dates import DAY, from_unix, moments_in
from routewright.formats.tables.infer.guess import Guess, GuessedTable, options_for
from routewright.formats.tables.parse.values import LATEST
from routewright.formats.tables.schema import SPELLINGS
from routewright.formats.tables.windows import Span, ends_in, short_hour, spans_if_any
from routewright.notes import note

# These say that a number is no clock time.
PLAIN, MINUTES = "", "min"
_HALVES = re.compile(r"12h|24h")
# Only clock times start with a zero, and only minutes have such decimals.
_PADDED, _MINUTES = re.compile(r"0[1-9]\d\d|0\d[.,]\d\d"), re.compile(r"\.([1-4]0|[01345]5)$")
_MEANINGS = {
    "hhmm": "for clock times such as 830 for 08:30",
    MINUTES: "for minutes after midnight",
    "h.mm": "if 8.50 is 08:50",
    "h": "if 8.50 is 08:30",
}


def settle_times(tables: Sequence[GuessedTable], is_real: bool, has_waves: bool) -> bool:
    """Gives each column of times its spelling, and says whether the day has clock times.

    A day is real if it has latitudes or roads. So is one with a clock time in any table.
    """
    timed = [_Timed(table, has_waves) for table in tables]
    is_real = is_real or any(each.shows_clock for each in timed)
    has_clock = True in [each.settle(is_real) for each in timed]
    for each in timed if has_clock else ():
        each.settle_beside_clock()
    return has_clock


def settle_unix_times(tables: Sequence[GuessedTable], has_waves: bool) -> bool:
    """Gives the spelling `unix` to the columns of Unix times, and says whether there are any."""
    timed = [it for table in tables for it in table.columns if it.is_timed]
    timed = [it for it in timed if has_waves or it.field != "ordered at"]
    for column in (it for it in timed if it.unit in ("s", "ms")):
        ends = [end for end in ends_in(column.cells, column.holds) if from_unix(end) is not end]
        if ends and (float(str(ends[0]).replace(",", ".")) < 1e10) == (column.unit == "s"):
            column.unit = "unix"
    if found := next((it for it in timed if it.unit == "unix"), None):
        note(f"{found.name} has Unix times, so the outputs show times in UTC")
    return found is not None


def check_visits(orders: GuessedTable) -> None:
    """Asks about a diary of visits, where a start is fixed and a duration may be in hours."""
    service, ready = orders.first("service"), orders.first("ready")
    is_open = ready and not ready.is_said and not orders.series("due", "window")
    if service and ready and is_open and ready.word.startswith("start"):
        meanings = [str(ready), str(ready).replace("ready", "due")]
        fixes = {"for exactly then": options_for([ready] * 2, meanings)}
        fixes["for then or later"] = ready.option(meanings[0])
        orders.doubt(f"{ready.name} has no latest time beside it", fixes)
    if service and not service.unit:
        lengths = [length for length in service.numbers if length]
        if lengths and min(lengths) < 1 and max(lengths) <= 3:
            fixes = service.unit_options("h", "min")
            orders.doubt(f"{service.name} could be hours or minutes", fixes)


def spellings_of(typed: Sequence[Any]) -> list[str]:
    """Returns each sensible meaning of these bare numbers, in a real day."""
    texts = [str(cell).replace(",", ".") for cell in typed]
    numbers = [float(text) for text in texts if re.fullmatch(r"\d{1,5}(\.\d{1,20})?", text)]
    if not (given := [number for number in numbers if number]):
        return [PLAIN]
    first, last, are_whole = min(given), max(given), all(map(float.is_integer, given))
    # A spreadsheet's date-times count days from 1900, and come out so where their format is lost.
    if first > 40_000 and last < first + 31 and not are_whole:
        return ["serial"]
    if are_whole and 59 < last < 4800 and all(number % 100 < 60 for number in given):
        is_a_day = first >= 400 and last <= 2400 and last != DAY
        is_late = is_a_day and last > DAY and not any(number % 5 for number in given)
        if is_late or any(map(_PADDED.fullmatch, texts)):
            return ["hhmm"]
        return ["hhmm", MINUTES] if is_a_day else [PLAIN]
    if last > (30 if first > 12 else 24):
        return [PLAIN]
    if last < 1.5 and any(len(text) > 6 for text in texts):
        return ["d"]
    if not (parts := {round(100 * (number % 1), 6) for number in given} - {0}):
        return ["whole hours"]
    if not all(part.is_integer() and part < 60 for part in parts):
        return ["h"]
    if 30 in parts or any(_PADDED.fullmatch(it) or _MINUTES.search(it) for it in texts):
        return ["h.mm"]
    is_half = parts == {50} and not any(text.endswith("50") for text in texts)
    return ["h"] if is_half else ["h.mm", "h"]


class _Timed:
    """The times in one table. What is said of one column holds for those that say nothing."""

    def __init__(self, table: GuessedTable, has_waves: bool) -> None:
        self._table = table
        self._ends = {
            column: ends_in(column.cells, column.holds)
            for column in table.columns
            if column.is_timed and (has_waves or column.field != "ordered at")
        }
        self._clocks = moments_in(itertools.chain(*self._ends.values()))
        # Under `(h)`, people also write 8.30 for half past eight.
        hours = [it for it in self._ends if it.unit == "h" and not it.unit_is_said]
        self._open = [it for it in self._ends if it in hours or not _numbers_in(it)]
        self._bare = [end for it in self._open for end in self._ends[it] if end not in self._clocks]
        self._spellings = spellings_of(self._bare)
        said = next((_numbers_in(it) for it in self._ends if it not in self._open), "")
        is_spelled = bool(SPELLINGS.search(said))
        if is_spelled or (said and self._spellings[1:]):
            self._spellings = [said]
        elif self._clocks and MINUTES in self._spellings:
            self._spellings = [PLAIN]  # Parse will point out each of them.
        is_padded = any(_PADDED.fullmatch(str(cell)) for cell in self._bare)
        is_proven = is_padded and self._spellings[0] in ("hhmm", "h.mm")
        self.shows_clock = bool(self._clocks) or is_spelled or is_proven

    def settle(self, is_real: bool) -> bool:
        """Gives each column its spelling, and says whether the table then has clock times."""
        (spelling, *others), table = self._spellings, self._table
        given = [cell for cell in self._bare if str(cell).strip("0.,")]
        if not is_real:
            is_bare = given == self._bare and not any(column.unit for column in self._open)
            if is_bare and spelling in ("whole hours", "h.mm"):
                advice = "if they are clock times, write them like 08:30"
                note(f"times such as {given[0]} are read as plain numbers; {advice}", table.label)
            return False
        if others:
            given.sort(key=lambda cell: not re.search(r"[.,]\d?[1-9]", str(cell)))
            column = next(it for it in self._open if given[0] in self._ends[it])
            fixes = {_MEANINGS[it]: column.option(column.in_unit(it)) for it in self._spellings}
            table.doubt(f"{column.name}: {given[0]} could be two times of day", fixes)
        for column in self._open if spelling != PLAIN else ():
            column.unit = " ".join([spelling, *_HALVES.findall(column.unit)])
        is_in_hours = any(_numbers_in(it) == "h" and it.cells for it in self._ends)
        return self.shows_clock or is_in_hours or spelling not in (PLAIN, MINUTES, "s")

    def settle_beside_clock(self) -> None:
        """Settles bare numbers: minutes, unless they stand among clock times. 2:00 may be 14:00."""
        is_large = any(number > LATEST for column in self._open for number in column.numbers)
        for column in self._open if self._bare and not self._clocks and not is_large else ():
            column.unit = column.unit or MINUTES
        typed = [end for own in self._ends.values() for end in own if isinstance(end, str)]
        columns = (it for it in self._ends if it.holds == "window")
        windows = [(it, own) for it in columns for own in map(spans_if_any, it.cells) if own]
        starts = ((it, spans[0][0]) for it, spans in windows)
        early = next(((it, start) for it, start in starts if (short_hour(start) or 5) < 5), None)
        if not early or any(_HALVES.search(column.unit) for column in self._ends):
            return
        column, start = early
        units = [f"{column.unit} {hours}".strip() for hours in ("12h", "24h")]
        if any(_runs_past_noon(spans) for _, spans in windows):
            column.unit = units[0]
        elif not any(re.match(r"0|1[3-9]|2\d|.*[ap]\.?m", end, re.I) for end in typed):
            options = (column.option(column.in_unit(unit)) for unit in units)
            fixes = dict(zip(("for the afternoon", "for the night"), options, strict=True))
            self._table.doubt(f"{column.name}: {start} could be am or pm", fixes)


def _numbers_in(column: Guess) -> str:
    """Returns the part of a column's unit that says what a bare number is."""
    return _HALVES.sub("", column.unit).strip()


def _runs_past_noon(spans: list[Span]) -> bool:
    """Says whether a cell's hours start again after twelve, as in `11-1` and `8-12, 2-6`."""
    typed = [end for span in spans for end in span if isinstance(end, str)]
    hours = [int(it[1]) for end in typed if (it := re.fullmatch(r"([1-9]\d?)([:.]\d\d)?", end))]
    return any(later < 8 < earlier <= 12 for earlier, later in itertools.pairwise(hours))
