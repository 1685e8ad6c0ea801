"""The figures of one table's rows, in the instance's units."""

import math
import re
from typing import Any

from routewright.errors import InputError, at, shown
from routewright.formats.tables import cells
from routewright.formats.tables.clock import duration_minutes, typed_style
from routewright.formats.tables.headings import Column
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.table import Record, Table
from routewright.formats.tables.times import Times
from routewright.formats.tables.units import MINUTE, Measure, heading_measure, known_measure
from routewright.formats.tables.windows import spans, spans_if_any
from routewright.model.schedule import clock_text
from routewright.model.values import Window
from routewright.notes import note

DAY = 1440
_SCALES = {"speed": "distance", "money per time": "money", "money per distance": "money"}
_LONGEST_NIGHT, _LONG_STOP = 14 * 60, 5 * 60
# These are seldom a few minutes.
_LONG = ("maxduration", "maxdriving", "overtimeafter")


class Figures:
    def __init__(self, table: Table, scales: Scales) -> None:
        self.table, self._scales = table, scales
        self._moments = [c for c in table.used if table.holds(c) in ("moment", "window")]
        self.times = Times(self._ends(self._moments))
        self._noted: set[str] = set()
        # Minutes or seconds in the heading say that the numbers are not clock times.
        unsaid = [c for c in self._moments if self._unit_symbol(c) in ("", "h")]
        self._unsaid = {column.index for column in unsaid}
        layout = " ".join(column.unit.lower() for column in unsaid)
        self._bare = (self.times if unsaid == self._moments else Times(self._ends(unsaid))).bare
        self._style = typed_style(self._bare, layout, self.times.clock)
        self._is_in_hours = any(self._unit_symbol(column) for column in unsaid)

    @property
    def shows_clock(self) -> bool:
        return self.times.clock or bool(self._style and self._style.is_proven)

    def settle_clock(self, is_real: bool, has_clock: bool) -> bool:
        """Decides what bare numbers mean, and says whether the table then has clock times.

        A day is real if it has latitudes or roads, or if any of its tables shows clock times.
        """
        style, example = self._style, next((c for c in self._bare if str(c).strip("0.,")), None)
        if style and (style.is_proven or (is_real and (style.is_likely or self._is_in_hours))):
            self.times.style = style
            meaning = clock_text(round(self.times(example) or 0))
            self._note("style", f"times are read as clock times: {example} is {meaning}")
        elif example is not None and not self.times.clock and (style or has_clock):
            meaning = "minutes after midnight" if is_real else "plain numbers"
            advice = "if they are clock times, write them like 08:30"
            typed = (float(str(cell).replace(",", ".")) for cell in self._bare)
            if is_real and style and all(it > 59 and it % 100 % 15 == 0 for it in typed if it):
                advice = "write clock times like 08:30, or put (hhmm) or (min) in the heading"
                cause = f"{example} could be a clock time, or minutes after midnight"
                raise InputError(f"{self.table.label}: {cause}; {advice}")
            if is_real or (style and style.is_likely and not self._is_in_hours):
                self._note("style", f"times such as {example} are read as {meaning}; {advice}")
        return self.times.clock or self.times.style is not None

    def measure(self, column: Column) -> Measure:
        """What the heading says. Beside a time of day or a position, it may say anything."""
        field = self.table.vocabulary.holds(column.field)
        if not column.unit or field.quantity is None:
            return Measure()
        if (known := known_measure(column.unit, field.quantity)) or field.quantity != field.holds:
            return known or Measure()
        with at(f"{self.table.where}: {column.heading:.60}"):
            return heading_measure(column.unit, field.quantity)

    def check_headings(self) -> None:
        """Refuses a unit that cannot be converted, and lets the moments' unit be the first."""
        for column in (*self._moments, *self.table.used):
            if (unit := self.measure(column).unit) and unit.kind == "time":
                self._scales.settle("time", unit)

    def value(self, record: Record, key: str) -> float | None:
        return self.of(record, self.table.columns.get(key))

    def of(self, record: Record, column: Column | None, scale: str = "") -> float | None:
        """An amount needs the `scale` of its dimension."""
        if column is None:
            return None
        return record.read(column, lambda cell: self._figure(column, cell, scale))

    def per_type(self, record: Record, field: str) -> dict[str, float]:
        """From headings such as `service for Truck`."""
        own = (c for c in self.table.columns.values() if c.field.startswith(f"{field} for "))
        times = {column.field.partition(" for ")[2]: self.of(record, column) for column in own}
        return {kind: time for kind, time in times.items() if time is not None}

    def windows(self, record: Record, prefix: str = "") -> list[Window]:
        """From pairs of columns such as ready and due, and from cells such as `8:00-12:00`."""
        found, ends = [], (prefix + "ready", prefix + "due")
        for number in sorted({c.number for c in self._moments if c.field in ends}):
            first, last = (self.table.columns.get(end + number) for end in ends)
            opens, closes = self.of(record, first), self.of(record, last)
            if (opens, closes) != (None, None):
                found.append(self._window(opens, closes, record.cell(first), record.cell(last)))
        for column in (c for c in self._moments if c.field == prefix + "window"):
            for ready, due in record.read(column, spans) or []:
                with at(column.heading):
                    opens, closes = (self._moment(column, e) if e else None for e in (ready, due))
                found.append(self._window(opens, closes, ready, due, is_span=True))
        return found

    def _figure(self, column: Column, cell: Any, scale: str) -> float:
        field = self.table.vocabulary.holds(column.field)
        if field.quantity is None:
            return self.table.numbers(cell)
        if field.holds == "moment":
            return self._moment(column, cell)
        if field.holds == "time" and (minutes := duration_minutes(cell, column.unit)) is not None:
            if minutes >= _LONG_STOP and column.field == "service" and not column.unit:
                advice = "put (hh:mm) or (mm:ss) in the heading"
                raise InputError(f"{cell} could be hours or minutes; {advice}")
            return minutes and minutes * self._scales.factor("time", MINUTE, column.heading)
        number = self._number(column, cell, field.quantity, scale)
        is_odd = column.field in _LONG and 0 < number <= 24 and self._scales.symbol("time") == "min"
        if is_odd and not (self.measure(column).unit or cells.figure_and_unit(cell)[1]):
            raise InputError(f"{cell} could be hours or minutes; put (h) or (min) in the heading")
        return number

    def _number(self, column: Column, cell: Any, quantity: str, scale: str = "") -> float:
        measure, source = self.measure(column), shown(column.heading)
        scale = scale or _SCALES.get(quantity, quantity)
        number = self._scales.read(cell, self.table.numbers, quantity, measure, source, scale)
        if quantity == "speed" and not measure.per and not cells.figure_and_unit(cell)[1]:
            return number / self._scales.hour
        return number

    def _moment(self, column: Column, cell: Any) -> float:
        is_said = column.index not in self._unsaid and re.fullmatch(r"[\d.,]+", str(cell))
        if not is_said and (minutes := self.times(cell)) is not None:
            return minutes * self._scales.factor("time", MINUTE, column.heading)
        number = self._number(column, cell, "time")
        if self.times.clock and number != 0 and not is_said:
            raise InputError(f"{shown(cell)} stands among clock times; write it like 08:30")
        return number

    def _window(self, start: Any, end: Any, ready: Any, due: Any, is_span: bool = False) -> Window:
        """`ready` and `due` are the cells."""
        opens, closes = start or 0.0, math.inf if end is None else end
        if closes < opens and (self.times.clock or self.times.style):
            is_night = opens % DAY >= 720 and 0 < closes + DAY - opens <= _LONGEST_NIGHT
            if is_night or (closes % DAY == 0 and opens - closes < DAY):
                self._note("night", f"the window from {ready} to {due} runs past midnight")
                return opens, closes + DAY
            if (
                is_span
                and opens < min(closes + 720, 780)
                and re.fullmatch(r"[1-9]([:.]\d\d)?", due)
            ):
                self._note("noon", f"the window from {ready} to {due} ends in the afternoon")
                return opens, closes + 720
        if closes < opens:
            raise InputError(f"window closes at {due}, before it opens at {ready or 0}")
        return opens, closes

    def _ends(self, columns: list[Column]) -> list[Any]:
        """Every opening and closing time in these columns."""
        single = self.table.cells(c for c in columns if self.table.holds(c) == "moment")
        double = self.table.cells(c for c in columns if self.table.holds(c) == "window")
        return single + [
            end for cell in double for s in spans_if_any(cell) or () for end in s if end
        ]

    def _unit_symbol(self, column: Column) -> str:
        unit = self.measure(column).unit
        return unit.symbol if unit else ""

    def _note(self, kind: str, text: str) -> None:
        """One example of each kind is enough."""
        if kind not in self._noted:
            self._noted.add(kind)
            note(text, self.table.label)
