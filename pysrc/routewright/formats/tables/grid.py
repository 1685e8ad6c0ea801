"""Any table as numbered rows of cells."""

import csv
import io
import itertools
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, one_of

# Title rows and empty ones come on top of the places.
_MOST_ROWS = limits.PLACES + 1000
# A row keeps at least so many of the empty cells at its end.
TRAILING_CELLS = 600
Row = tuple[int, list[Any]]


class Formula(str):
    """The text of a formula that a workbook holds no value for."""


@dataclass(frozen=True)
class Dialect:
    """What the user has said about their tables."""

    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    hidden_rows: str | None = None
    has_waves: bool = False
    has_roads: bool = False

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError("decimal must be '.' or ','")
        if self.hidden_rows is not None:
            one_of("choice for hidden_rows", self.hidden_rows, ("read", "skip"))
        pairs = self.mapped if isinstance(self.columns, Mapping) else [(None, None)]
        if not all(isinstance(text, str) for pair in pairs for text in pair):
            raise InputError("columns must map the names of fields to headings")

    @property
    def mapped(self) -> list[tuple[str, Any]]:
        """Each name of a field in `columns`, with each of its headings."""
        return [
            (name, heading)
            for name, given in self.columns.items()
            for heading in (given if isinstance(given, list | tuple) else [given])
        ]


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything. Text is trimmed, and an empty cell is None.

    Attributes:
        source: Its file, or "DataFrame".
        separator: Of a text file, in which every cell is text.
        advice: What to do if the table turns out to be elsewhere.
        sheet: Its title, if the workbook has others.
        hidden_rows: Their numbers.
        hidden_columns: Their indices, or None if the format does not tell.
    """

    source: str
    rows: list[Row]
    separator: str | None = None
    advice: str = ""
    sheet: str = ""
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] | None = frozenset()

    @property
    def label(self) -> str:
        return f"{self.source}, sheet {self.sheet}" if self.sheet else self.source


def grid_from_text(text: str, path: Path) -> Grid:
    declared = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.I)
    body = "\n" + text[declared.end() :] if declared else text
    separator = declared[1] if declared else max(",;\t|", key=lambda mark: _cells(body, mark))
    body = _within_limits(body, separator, path)
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return Grid(str(path), filled_rows(enumerate(reader, 1), str(path)), separator)
    except csv.Error as error:
        cause = f"cannot be read as CSV ({error}); is a quote unclosed, or the file cut off?"
        raise InputError(f"{path}, line {reader.line_num}: {cause}") from None


def _within_limits(text: str, separator: str, path: Path) -> str:
    """Refuses a table that is too large, and shortens long runs of empty cells at its right."""
    if text.count("\n") > limits.LINES:
        raise InputError(f"{path}: has more lines than the limit of {limits.LINES:,}")
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        # Separators between quotes are text.
        if line.count(separator) >= limits.COLUMNS and (
            line.count('"') > 4 * limits.COLUMNS
            or "".join(line.split('"')[::2]).count(separator) >= limits.COLUMNS
        ):
            raise InputError(
                f"{path}, line {number}: has more columns than the limit of {limits.COLUMNS:,}"
            )
        lines[number - 1] = line[: len(line.rstrip(separator)) + TRAILING_CELLS]
    return "\n".join(lines)


def _cells(text: str, separator: str) -> tuple[int, bool]:
    """How well a separator suits: the cells in the commonest width of row, if that is several.

    Decimal commas can make commas look regular too, but never in a heading, so ties go against.
    """
    lines = [line for line in text[:100_000].split("\n")[:60] if line.strip()]
    widths = [re.sub(r'"[^"]*"', "", line).count(separator) for line in lines]
    return max((widths.count(width) for width in widths if width), default=0), separator != ","


def filled_rows(rows: Iterable[tuple[int, Iterable[Any]]], label: str) -> list[Row]:
    cleaned = (
        (number, [None if cell == "" else trimmed(cell) for cell in cells])
        for number, cells in rows
        if not isinstance(cells, list) or cells.count("") < len(cells)
    )
    filled = (row for row in cleaned if row[1].count(None) < len(row[1]))
    kept = list(itertools.islice(filled, _MOST_ROWS + 1))
    if len(kept) > _MOST_ROWS:
        raise InputError(f"{label}: has more rows than the limit of {limits.CUSTOMERS:,}")
    return kept


def trimmed(cell: Any) -> Any:
    """Accents are composed, so that a name matches itself in a file from another system."""
    if not isinstance(cell, str) or isinstance(cell, Formula):
        return cell
    return unicodedata.normalize("NFC", cell).strip().strip("\u200b\ufeff") or None


def grid_from_frame(frame: Any) -> Grid:
    frame = frame.reset_index() if frame.index.name else frame
    cells = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    rows = itertools.chain([(-1, map(str, frame.columns))], enumerate(cells))
    return Grid("DataFrame", filled_rows(rows, "DataFrame"))
