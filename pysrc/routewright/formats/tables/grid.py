"""Any table as numbered rows of cells."""

import csv
import io
import itertools
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, one_of
from routewright.formats.files import as_path, decoded, read_bytes

# Title rows and empty ones come on top of the places.
_MOST_ROWS = limits.PLACES + 1000
Row = tuple[int, list[Any]]


@dataclass(frozen=True)
class Dialect:
    """What the user has said about their tables."""

    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError("decimal must be '.' or ','")


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything. Text is trimmed, and an empty cell is None.

    Attributes:
        separator: Of a text file, in which every cell is text.
        advice: What to do if the table turns out to be elsewhere.
    """

    label: str
    rows: list[Row]
    separator: str | None = None
    advice: str = ""


def is_workbook(content: bytes, path: Path) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or locked Excel file; save it as XLSX or CSV")
    return content.startswith(b"PK\x03\x04")


def grid_of(source: Any, dialect: Dialect, topic: str = "orders") -> Grid:
    """From a DataFrame or a file. A workbook gives the sheet named `topic`, or its first."""
    if hasattr(source, "columns"):
        return _from_frame(source)
    path = as_path(source)
    content = read_bytes(path)
    if is_workbook(content, path):
        return _from_workbook(content, path, dialect.sheet if topic == "orders" else None, topic)
    return grid_from_text(decoded(content, path, dialect.encoding), path)


def grid_from_text(text: str, path: Path) -> Grid:
    declared = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.I)
    body = "\n" + text[declared.end() :] if declared else text
    separator = declared[1] if declared else max(",;\t|", key=lambda mark: _cells(body, mark))
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return Grid(str(path), _kept(enumerate(reader, 1), str(path)), separator)
    except csv.Error as error:
        cause = f"cannot be read as CSV ({error}); is a quote unclosed, or the file cut off?"
        raise InputError(f"{path}, line {reader.line_num}: {cause}") from None


def _cells(text: str, separator: str) -> tuple[int, bool]:
    """How well a separator suits: the cells in the commonest width of row, if that is several.

    Decimal commas can make commas look regular too, but never in a heading, so ties go against.
    """
    lines = [line for line in text[:100_000].split("\n")[:60] if line.strip()]
    widths = [re.sub(r'"[^"]*"', "", line).count(separator) for line in lines]
    return max((widths.count(width) for width in widths if width), default=0), separator != ","


def _kept(rows: Iterable[tuple[int, Iterable[Any]]], label: str) -> list[Row]:
    trimmed = ((number, [_trimmed(cell) for cell in cells]) for number, cells in rows)
    filled = (row for row in trimmed if any(cell is not None for cell in row[1]))
    kept = list(itertools.islice(filled, _MOST_ROWS + 1))
    if len(kept) > _MOST_ROWS:
        raise InputError(f"{label}: has more rows than the limit of {limits.PLACES:,}")
    return kept


def _trimmed(cell: Any) -> Any:
    """Accents are composed, so that a name matches itself in a file from another system."""
    if not isinstance(cell, str):
        return cell
    return unicodedata.normalize("NFC", cell).strip().strip("\u200b\ufeff") or None


def _from_frame(frame: Any) -> Grid:
    frame = frame.reset_index() if frame.index.name else frame
    cells = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    rows = itertools.chain([(-1, map(str, frame.columns))], enumerate(cells))
    return Grid("DataFrame", _kept(rows, "DataFrame"))


def _from_workbook(content: bytes, path: Path, sheet: str | None, topic: str) -> Grid:
    import openpyxl

    try:
        if (
            sum(e.file_size for e in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > limits.FILE_BYTES
        ):
            raise InputError(f"{path}: unpacks to over {limits.FILE_BYTES // 2**20} MB, the limit")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            titles = [page.title for page in book.worksheets if page.sheet_state == "visible"]
            named = next((title for title in titles if title.strip().lower() == topic), titles[0])
            page: Any = book[named if sheet is None else one_of("sheet", sheet, book.sheetnames)]
            page.reset_dimensions()
            rows = ([_shown_value(cell) for cell in row] for row in page.iter_rows())
            label = str(path) if len(titles) == 1 else f"{path}, sheet {page.title}"
            kept = _kept(enumerate(itertools.islice(rows, 2**20), 1), label)
            others = ", ".join(title for title in titles if title != page.title)
            fix = f"rename it to {topic}" + ", or give it as sheet" * (topic == "orders")
            return Grid(label, kept, advice=others and f"; to read another sheet ({others}), {fix}")
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise InputError(f"{path}: cannot be read as an XLSX workbook ({error})") from None


def _shown_value(cell: Any) -> Any:
    """A number formatted as 007 is that text, and so is =Kiosk if no value was computed for it."""
    digits = getattr(cell, "number_format", None) or ""
    if isinstance(cell.value, int) and re.fullmatch("00+", digits):
        return f"{cell.value:0{len(digits)}}"
    return cell.value
