"""Finds a table's heading, and gives its rows by field."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from routewright.errors import InputError, at, shown
from routewright.formats.tables import cells
from routewright.formats.tables.grid import Dialect, Grid
from routewright.formats.tables.times import Times
from routewright.model.values import Window

T = TypeVar("T")
# For each field, the headings that mean it, the most telling first.
Headings = Mapping[str, str]
_TITLE_ROWS = 30
# These may come again with a number: demand 2, ready 2, due 2.
_NUMBERED = (
    "demand",
    "pickup",
    "capacity",
    "ready",
    "due",
    "window",
    "breakready",
    "breakdue",
    "breaklength",
)
_TEXT_FIELDS: tuple[str, ...] = ("name", "id", "type", "skills", "vehicles", "start", "end")
_TEXT_FIELDS += ("deliverto", "pair", "site", "reloaddepots", "times", "distances")
_PER_TYPE = re.compile(r"\s*(service|set-?up)(?: time)?\s+for\s+(.+?)\s*(?:[(\[].*)?", re.I)
_MINUTES_IN = {"s": 1 / 60, "sec": 1 / 60, "seconds": 1 / 60, "h": 60.0, "hours": 60.0}


@dataclass(frozen=True)
class Record:
    """One row. `values` has its cells that are not empty, by field."""

    number: int
    values: dict[str, Any]
    headings: dict[str, str]

    def get(self, field: str, read: Callable[[Any], T]) -> T | None:
        if field not in self.values:
            return None
        with at(self.headings[field]):
            return read(self.values[field])

    @property
    def is_called_total(self) -> bool:
        label = self.values.get("name") or self.values.get("id")
        return bool(re.fullmatch(r"(grand |sub)?totals?:?|sum:?", str(label), re.I))

    def series(self, field: str) -> list[str]:
        """The fields of the table that are this one, with or without a number."""
        return [name for name in self.headings if name.rstrip("0123456789") == field]


class Table:
    def __init__(self, grid: Grid, known: Headings, dialect: Dialect, what: str) -> None:
        self.label = grid.label
        mapped = {_simple(heading): _simple(field) for field, heading in dialect.columns.items()}
        mapped = {heading: f for heading, f in mapped.items() if f.rstrip("0123456789") in known}
        options = [_columns(row, known, mapped) for _, row in grid.rows[:_TITLE_ROWS]]
        top = max(range(len(options)), key=lambda index: len(options[index]), default=0)
        if not options or not options[top]:
            raise InputError(f"{grid.label}: has no heading row of {what}{grid.advice}")
        number, heading = grid.rows[top]
        with at(f"{grid.label}, row {number}"):
            self._columns = _unambiguous(options[top], heading)
        self.headings = {field: str(heading[index]) for field, index in self._columns.items()}
        self._grid, self._heading = grid, heading
        self._rows = [row for row in grid.rows[top + 1 :] if not _is_aside(row[1], heading)]

        numeric = self._cells(lambda field: field not in _TEXT_FIELDS)
        self.numbers = cells.Numbers(numeric, grid.separator, dialect.decimal)
        moments = self._cells(
            lambda field: bool(re.fullmatch(r"(break)?(ready|due)\d*|release", field))
        )
        spans = self._cells(lambda field: field.startswith("window"))
        ends = [end for span in spans for pair in _spans(span) for end in pair]
        self.times = Times([*moments, *ends], self.numbers)

    def __iter__(self) -> Iterator[Record]:
        width = len(self._heading)
        for number, row in self._rows:
            is_short = len(row) <= max(self._columns.values()) and number == self._rows[-1][0]
            is_cut = (
                is_short
                and len(self._rows) > 1
                and all(len(r) >= width for _, r in self._rows[:-1])
            )
            if self._grid.separator and (is_cut or any(cell is not None for cell in row[width:])):
                hint = "is the file cut off?" if is_cut else "does a separator lack its quotes?"
                cause = f"has {len(row)} cells under a heading of {width}; {hint}"
                raise InputError(f"{self.label}, row {number}: {cause}")
            given = ((field, row[at]) for field, at in self._columns.items() if at < len(row))
            yield Record(number, {f: cell for f, cell in given if cell is not None}, self.headings)

    def warn_of_unused_columns(self) -> None:
        """A column of numbers or times under an unknown heading may well matter."""
        for index, heading in enumerate(self._heading):
            column = [row[index] for _, row in self._rows[:20] if index < len(row)]
            has_figures = any(re.fullmatch(r"[\d.,: -]+", str(cell)) for cell in column)
            if heading and has_figures and index not in self._columns.values():
                note = (
                    f"the column {shown(heading)} is not used; if it should be, map it in columns"
                )
                warnings.warn(f"{self.label}: {note}", stacklevel=2)

    def duration(self, record: Record, field: str) -> float | None:
        """A heading such as `Service (s)` names its unit, which matters beside clock times."""
        unit = re.search(r"[(\[]\s*(\w+)\s*[)\]]", self.headings.get(field, "").lower())
        minutes = _MINUTES_IN.get(unit[1], 1.0) if unit and self.times.clock else 1.0
        value = record.get(field, self.times.duration)
        is_plain = ":" not in str(record.values.get(field))
        return None if value is None else value * (minutes if is_plain else 1.0)

    def per_type(self, record: Record, field: str) -> dict[str, float]:
        """From headings such as `service for Truck`."""
        own = (name for name in record.values if name.startswith(f"{field} for "))
        return {name.partition(" for ")[2]: self.duration(record, name) or 0.0 for name in own}

    def windows(self, record: Record, prefix: str = "") -> list[Window]:
        """From pairs of columns such as ready and due, and from cells such as `8:00-12:00`."""
        suffixes = {
            name.removeprefix(prefix + end)
            for end in ("ready", "due")
            for name in record.series(prefix + end)
        }
        pairs = [
            [record.values.get(prefix + end + s) for end in ("ready", "due")]
            for s in sorted(suffixes)
        ]
        for field in record.series(prefix + "window"):
            pairs += record.get(field, _checked_spans) or []
        return [self._window(*pair) for pair in pairs if pair != [None, None]]

    def _window(self, ready: Any, due: Any) -> Window:
        with at("window"):
            opens = 0.0 if ready is None else self.times(ready)
            closes = float("inf") if due is None else self.times(due)
        if closes < opens:
            raise InputError(f"window closes at {due}, before it opens at {ready or 0}")
        return opens, closes

    def _cells(self, wanted: Callable[[str], bool]) -> list[Any]:
        columns = sorted(index for field, index in self._columns.items() if wanted(field))
        found = (row[index] for _, row in self._rows for index in columns if index < len(row))
        return [cell for cell in found if cell is not None]


def _simple(heading: Any) -> str:
    """Without case, spacing, punctuation, or a unit in brackets."""
    text = unicodedata.normalize("NFKC", str(heading)).casefold()
    return re.sub(r"[(\[].*?[)\]]|[\W_]", "", text[:200])


def _columns(
    row: Sequence[Any], known: Headings, mapped: dict[str, str]
) -> list[tuple[str, int, int]]:
    """For each cell that is a heading: its field, its rank for that field, and its column."""
    found = []
    for index, cell in enumerate(row[:500]):
        word = _simple(cell) if isinstance(cell, str) else ""
        stem = word.rstrip("0123456789")
        if word in mapped:
            found.append((mapped[word], -1, index))
            continue
        if word and "setup" in known and (own := _PER_TYPE.fullmatch(cell[:200])):
            found.append((f"{_simple(own[1])} for {own[2]}", 0, index))
        for field, headings in known.items():
            names = headings.split()
            if stem in names and (stem == word or field in _NUMBERED):
                found.append((field + word[len(stem) :], names.index(stem), index))
    return found


def _unambiguous(columns: list[tuple[str, int, int]], heading: Sequence[Any]) -> dict[str, int]:
    """Of several columns for a name, the most telling wins. For a number, the user must choose."""
    chosen: dict[str, tuple[int, int]] = {}
    for field, rank, index in sorted(columns, key=lambda column: column[1:]):
        best_rank, other = chosen.setdefault(field, (rank, index))
        if other != index and best_rank >= 0 and (field not in _TEXT_FIELDS or best_rank == rank):
            both = f"{shown(heading[other])} and {shown(heading[index])}"
            raise InputError(f"{both} could each be the {field}; choose one in columns")
    return {field: index for field, (_, index) in sorted(chosen.items())}


def _is_aside(row: list[Any], heading: list[Any]) -> bool:
    """A comment, or the heading over again."""
    filled = [cell for cell in row if cell is not None]
    return row == heading or (len(filled) == 1 and str(row[0]).startswith("#"))


def _spans(cell: Any) -> list[list[Any]]:
    spans = re.split(r"\s*[;|,]\s*", str(cell)[:2000])
    return [re.split(r"\s*(?:-|\u2013|\bto\b)\s*", span) for span in spans]


def _checked_spans(cell: Any) -> list[list[Any]]:
    if any(len(span) != 2 for span in _spans(cell)):
        raise InputError(f"{shown(cell)} is not a window such as 08:00-12:00")
    return _spans(cell)
