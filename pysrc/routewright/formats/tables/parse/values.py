"""The value of a cell, by its column's meaning and in the instance's units."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from routewright.errors import InputError, shown
from routewright.formats.tables import cells
from routewright.formats.tables.clock import HoursOrMinutes, bare_minutes, duration_minutes
from routewright.formats.tables.dates import DAY, Clock, Moment, as_dated, moment_in, moments_in
from routewright.formats.tables.faults import either, option
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.schema import Column, TableSchema
from routewright.formats.tables.table import Table
from routewright.formats.tables.units import MINUTE
from routewright.formats.tables.windows import ends_in, spans

_SCALES = {"speed": "distance", "money per time": "money", "money per distance": "money"}
_PRIORITIES = {"low": 0, "normal": 1, "medium": 1, "standard": 1, "high": 2, "urgent": 3}
_UNLIMITED = re.compile(r"unlimited|no limit|∞", re.I)
_NOTHING = re.compile(r"none|n/a|any( ?time)?", re.I)
# A bare figure beside one of these units may well be in the usual one.
_USUAL = {"t": "kg", "tons": "kg", "g": "kg", "hl": "l", "ml": "l", "m": "km", "ft": "mi"}
_USUAL |= {"s": "min", "ms": "min", "h": "min", "d": "min", "yd": "mi"}
# Few days of work end later than so many minutes.
LATEST = 3 * DAY
# These are seldom a few minutes, and a stop seldom takes many hours.
_LONG, _LONG_STOP = ("max duration", "max driving", "overtime after"), 5 * 60


class Time(NamedTuple):
    """A moment in the instance's unit of time, and its cell."""

    value: float
    cell: Any


class Values:
    """Reads the cells of one table's rows for one day."""

    def __init__(
        self, table: Table[Column], schema: TableSchema, scales: Scales, has_clock: bool
    ) -> None:
        self._scales, self.has_clock, self.decimal = scales, has_clock, schema.decimal
        # A file whose numbers all show the other mark has changed since the schema was made.
        own = (it for it in table.columns if it.shows_decimal_mark)
        figures = (cell for it in own for cell in table.cells(it.heading))
        if self.decimal and cells.decimal_marks(figures) == {".", ","} - {self.decimal}:
            self.decimal = None
        timed = [it for it in table.columns if it.is_timed]
        typed = {it: ends_in(table.cells(it.heading), it.holds) for it in timed}
        ends = {it: [as_dated(end, it.unit) for end in own] for it, own in typed.items()}
        self.clock = Clock((end for own in ends.values() for end in own), schema.date_order)
        windows = (end for it in table.series("ready", "due") for end in ends[it])
        self._has_date_times = any(it.date and it.minutes for it in moments_in(windows).values())

    def reader(self, column: Column) -> Callable[[Any], Any]:
        """Returns the function that reads a column's cells, and gives None for nothing."""
        kinds: dict[str, Callable[[Column, Any], Any]] = {
            **dict.fromkeys(("text", "typed time"), lambda _, cell: cells.text(cell)),
            "labels": self._labels,
            "flag": lambda _, cell: None if column.unit == "by name" else cells.flag(cell),
            "degrees": lambda _, cell: _degrees(cell),
            "moment": self._moment,
            "window": self._windows,
        }
        read: Callable[[Column, Any], Any] = kinds.get(column.holds, self._figure)
        known: dict[Any, Any] = {}
        # Among figures, n/a may stand for one that is not known.
        takes_none, is_name = column.is_timed or column.holds == "labels", column.field == "name"

        def value(cell: Any) -> Any:
            if isinstance(cell, cells.Formula) and not (is_name and cell[1:].isalpha()):
                cause = f"the formula {shown(cell)} has no stored value"
                raise InputError(f"{cause}; open the file and save it")
            if isinstance(cell, str):
                if cell in cells.DASHES or (takes_none and _NOTHING.fullmatch(cell)):
                    return None
                if cell[0] in "#E" and cells.ERROR.fullmatch(cell):
                    raise InputError(f"{cell} is a spreadsheet's error; mend its formula")
            return read(column, cell)

        return lambda cell: known[cell] if cell in known else known.setdefault(cell, value(cell))

    def _labels(self, column: Column, cell: Any) -> list[str]:
        """Reads a cell's labels. Under `skills lift`, it may just say yes or no."""
        if column.label and not column.label.isdigit() and cells.text(cell).lower() in cells.FLAGS:
            return [column.label] if cells.flag(cell) else []
        own = cells.labels(cell)
        return [" ".join(it.split()) for it in own] if column.field == "skills" else own

    def _figure(self, column: Column, cell: Any) -> float:
        if isinstance(cell, str) and _UNLIMITED.fullmatch(cell):
            return math.inf
        if column.field == "priority" and str(cell).lower() in _PRIORITIES:
            return _PRIORITIES[str(cell).lower()]
        if column.holds == "number":
            return cells.number_with(cell, self.decimal)
        try:
            minutes = duration_minutes(cell, column.unit) if column.holds == "time" else None
            if minutes and minutes >= _LONG_STOP and column.field == "service" and not column.unit:
                raise HoursOrMinutes(cell)
        except HoursOrMinutes as error:
            raise _in_doubt(column, str(error), "hh:mm", "mm:ss") from None
        if minutes is not None:
            return minutes and minutes * self._scales.factor("time", MINUTE)
        return self._number(column, cell)

    def _number(self, column: Column, cell: Any) -> float:
        quantity, measure = column.of_field.quantity or "", column.measure
        scale = f"load {column.label}" if quantity == "amount" else _SCALES.get(quantity, quantity)
        number = self._scales.read(cell, self.decimal, quantity, measure, scale)
        if any(measure) or not 0 < number < math.inf or cells.figure_and_unit(cell)[1]:
            return number
        own = self._scales.symbol(scale)
        if column.field in _LONG and number <= 24 and own == "min":
            raise _in_doubt(column, f"{cell} could be hours or minutes", "h", "min")
        if own in _USUAL and column.holds != "position" and (own != "h" or not self.has_clock):
            per = "/h" if quantity == "speed" else ""
            cause = f"{cell} names no unit, and other figures are in {own}"
            raise _in_doubt(column, cause, own + per, _USUAL[own] + per)
        return number / self._scales.hour if quantity == "speed" else number

    def _moment(self, column: Column, cell: Any) -> Time:
        if (moment := moment_in(as_dated(cell, column.unit))) is not None:
            if not self.has_clock:
                cause = f"{shown(cell)} is a clock time, but the schema has none"
                raise InputError(f"{cause}; write clock = true at its top")
            rest_of_day = DAY if column.field == "due" and self._is_whole_day(moment, cell) else 0
            return Time(self.clock.minutes(moment) + rest_of_day, cell)
        spelling = re.search(r"hhmm|h\.mm|whole hours", column.unit)
        if spelling and (minutes := bare_minutes(cell, spelling[0])) is not None:
            return Time(self.clock.minutes(Moment(None, minutes)), cell)
        number = self._number(column, cell)
        is_bare = not column.measure.unit and not cells.figure_and_unit(cell)[1]
        if is_bare and number > LATEST and self._scales.hour > 1:
            raise _in_doubt(column, f"{cell} could be seconds or minutes", "s", "min")
        if self.has_clock and number and is_bare:
            fix = f"write it like 08:30, or give {option(column.in_unit('hhmm'), column.heading)}"
            raise InputError(f"{shown(cell)} stands among clock times; {fix} or another spelling")
        digits = 2 if column.unit == "d" else 6
        return Time(round(number, digits) if self.has_clock else number, cell)

    def _is_whole_day(self, moment: Moment, cell: Any) -> bool:
        """Says whether a midnight means a date, as it does in a workbook beside others like it."""
        if isinstance(cell, str):
            return moment.minutes is None
        return bool(moment.date) and not moment.minutes and not self._has_date_times

    def _windows(self, column: Column, cell: Any) -> list[list[Time | None]]:
        return [
            [None if it is None else self._moment(column, it) for it in span]
            for span in spans(cell)
        ]


def _degrees(cell: Any) -> float:
    """Reads degrees. They are never in thousands, so any mark is the decimal one."""
    text = cell.removesuffix("°") if isinstance(cell, str) else cell
    return cells.number_with(text, "," if "," in str(cell) else ".")


def _in_doubt(column: Column, cause: str, *units: str) -> InputError:
    return InputError(either(cause, column.unit_options(*units)))
