"""Any table as numbered rows of cells."""

import csv
import io
import itertools
import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from routewright import limits
from routewright.errors import InputError
from routewright.formats.tables.cells import Formula

# Title rows and empty ones come on top of the places.
MOST_ROWS = limits.PLACES + 1000
# A row keeps at least so many of the empty cells at its end.
TRAILING_CELLS = 600
_JSON_KEYS = frozenset(
    ("jobs", "shipments", "durations", "format", "digraph", "matrices", "sources", "destinations")
)
Row = tuple[int, list[Any]]


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything. Text is trimmed, and an empty cell is None.

    Attributes:
        source: Its file, or what it is in Python, such as "DataFrame".
        separator: Of a text file, in which every cell is text.
        sheet: Its title, if the workbook has others.
        hidden_rows: Their numbers.
        hidden_columns: Their indices, or None if the format does not tell.
        merged: The row number and the index of each merged cell that was copied down.
    """

    source: str
    rows: list[Row]
    separator: str | None = None
    sheet: str = ""
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: Set[int] | None = frozenset()
    merged: Sequence[tuple[int, int]] = ()

    @property
    def is_from_python(self) -> bool:
        """Whether it came from Python, so that its heading has no number and rows count from 0."""
        return bool(self.rows) and self.rows[0][0] < 0

    @property
    def label(self) -> str:
        return f"{self.source}, sheet {self.sheet}" if self.sheet else self.source


def grid_from_text(text: str, path: Path, most: int = MOST_ROWS) -> Grid:
    declared = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.I)
    body = "\n" + text[declared.end() :] if declared else text
    separator = declared[1] if declared else max(",;\t|", key=lambda mark: _cells(body, mark))
    body = _within_limits(body, separator, path)
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return Grid(str(path), filled_rows(enumerate(reader, 1), str(path), most), separator)
    except csv.Error as error:
        cause = f"cannot be read as CSV ({error}); is a quote unclosed, or the file cut off?"
        raise InputError(f"{path}, line {reader.line_num}: {cause}") from None


def _within_limits(text: str, separator: str, path: Path) -> str:
    """Refuses a table that is too large, and shortens long runs of empty cells at its right."""
    if text.count("\n") > limits.LINES:
        raise InputError(f"{path}: has more lines than the limit of {limits.LINES:,}")
    lines, most = text.split("\n"), limits.COLUMNS
    for number, line in enumerate(lines, 1):
        # Separators between quotes are text.
        if line.count(separator) >= most and (
            line.count('"') > 4 * most or "".join(line.split('"')[::2]).count(separator) >= most
        ):
            raise InputError(f"{path}, line {number}: has more columns than the limit of {most:,}")
        lines[number - 1] = line[: len(line.rstrip(separator)) + TRAILING_CELLS]
    return "\n".join(lines)


def _cells(text: str, separator: str) -> tuple[int, bool]:
    """Scores a separator by the cells in the commonest width of row, if that is several.

    Decimal commas can make commas look regular too, but never in a heading, so ties go against.
    """
    lines = [line for line in text[:100_000].split("\n")[:60] if line.strip()]
    widths = [re.sub(r'"[^"]*"', "", line).count(separator) for line in lines]
    return max((widths.count(width) for width in widths if width), default=0), separator != ","


def filled_rows(rows: Iterable[Row], label: str, most: int = MOST_ROWS) -> list[Row]:
    cleaned = (
        (number, [None if cell == "" else trimmed(cell) for cell in cells])
        for number, cells in rows
        if cells.count("") < len(cells)
    )
    filled = (row for row in cleaned if row[1].count(None) < len(row[1]))
    if len(kept := list(itertools.islice(filled, most + 1))) > most:
        limit = limits.CUSTOMERS if most == MOST_ROWS else most
        raise InputError(f"{label}: has more rows than the limit of {limit:,}")
    return kept


def trimmed(cell: Any) -> Any:
    """Trims a cell and composes its accents, so that a name matches itself from any system."""
    if not isinstance(cell, str) or isinstance(cell, Formula):
        return cell
    if cell.isascii():
        return cell.strip() or None
    return unicodedata.normalize("NFC", cell).strip().strip("\u200b\ufeff") or None


def is_python_table(source: Any) -> bool:
    """Says whether it is a DataFrame, a list of records or a dict of columns, and no JSON."""
    if isinstance(source, list | tuple):
        return bool(source) and all(isinstance(record, Mapping) for record in source)
    if not isinstance(source, Mapping):
        return hasattr(source, "columns")
    if not any(map(_is_column, source.values())) or not _JSON_KEYS.isdisjoint(source):
        return False
    rows = source.get("distances")
    return not (_is_column(rows) and any(map(_is_column, rows)))  # type: ignore[arg-type]


def _is_column(values: Any) -> bool:
    return isinstance(values, list | tuple | range | Mapping) or getattr(values, "ndim", 0) > 0


def grid_from_python(source: Any, most: int = MOST_ROWS) -> Grid:
    """Makes a grid whose rows count from 0. In a dict, a single value holds for every row."""
    if isinstance(source, Mapping):
        label, headings = "the dict", list(source)
        lengths = {len(it) for it in source.values() if _is_column(it)}
        if len(lengths) > 1:
            raise InputError(f"{label}: has columns of {min(lengths)} and {max(lengths)} values")
        # A Series and a dict both have their values by the first such column's keys.
        keys = next((list(it.keys()) for it in source.values() if hasattr(it, "keys")), [])
        columns = (
            _by_keys(it, keys) if _is_column(it) else [it] * min(lengths) for it in source.values()
        )
        rows: Iterable[Any] = zip(*columns, strict=False)
    elif isinstance(source, list | tuple):
        label, headings = "the records", list(dict.fromkeys(key for it in source for key in it))
        rows = (map(record.get, headings) for record in source)
    else:
        frame = source.reset_index() if source.index.name else source
        columns = (frame.iloc[:, at] for at in range(frame.shape[1]))
        label, headings = "DataFrame", list(frame.columns)
        rows = zip(*(it.to_numpy() if it.dtype == "float32" else it for it in columns), strict=True)
    body = enumerate([_from_python(cell) for cell in row] for row in rows)
    top = (-1, [*map(str, headings)])
    return Grid(label, filled_rows(itertools.chain([top], body), label, most))


def _by_keys(column: Any, keys: list[Any]) -> Any:
    if not hasattr(column, "keys") or (hasattr(column, "ndim") and list(column.keys()) == keys):
        return column
    return map(column.get, keys)


def _from_python(cell: Any) -> Any:
    """Converts a value to a cell: a missing one of pandas or NumPy to None, a list to a tuple."""
    if isinstance(cell, np.float32):
        cell = float(str(cell))  # Its 0.1 would be 0.10000000149.
    elif isinstance(cell, np.generic | np.ndarray):
        cell = cell.astype({"M": "M8[us]", "m": "m8[us]"}.get(cell.dtype.kind, cell.dtype)).tolist()
    if cell is None or isinstance(cell, str | int):
        return cell
    if isinstance(cell, list | tuple | set | frozenset):
        return tuple(map(_from_python, cell)) or None
    if str(cell) in ("nan", "NaT", "<NA>"):
        return None
    return cell if isinstance(cell, Hashable) else str(cell)
