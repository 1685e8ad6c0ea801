"""The sheets of an XLSX file, as a spreadsheet shows them."""

import bisect
import datetime as dt
import io
import itertools
import posixpath
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from routewright import limits
from routewright.errors import InputError
from routewright.formats.tables.grid import Formula, Grid, Row, filled_rows
from routewright.notes import note
from routewright.phrases import listed


def is_workbook(content: bytes, path: Path) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or locked Excel file; save it as XLSX or CSV")
    return content.startswith(b"PK\x03\x04")


@dataclass
class _Layout:
    """What openpyxl does not tell of a sheet, short of loading it whole. Places count from 1."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[str] = field(default_factory=list)
    formulas: dict[str, str] = field(default_factory=dict)


class Workbook:
    """`titles` are those of the visible sheets."""

    def __init__(self, content: bytes, path: Path) -> None:
        import openpyxl

        self.path = path
        with self._blamed():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            if sum(entry.file_size for entry in self._archive.infolist()) > limits.FILE_BYTES:
                raise InputError(
                    f"{path}: unpacks to over {limits.FILE_BYTES // 2**20} MB, the limit"
                )
            self._book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            self.all_titles = [page.title for page in self._book.worksheets]
            shown = [page.title for page in self._book.worksheets if page.sheet_state == "visible"]
            self.titles = shown or [self.all_titles[0]]
            self.keywords = self._book.properties.keywords or ""

    def top(self, title: str, count: int) -> Grid:
        """The first rows that hold anything, to know a sheet by."""
        with self._blamed():
            rows = (row for row in self._rows(title) if any(cell is not None for cell in row[1]))
            return replace(
                self._blank(title), rows=filled_rows(itertools.islice(rows, count), title)
            )

    def grid(self, title: str, advice: str = "") -> Grid:
        blank = self._blank(title)
        label = blank.label
        with self._blamed():
            layout = self._layout(title)
            rows = filled_rows(_with_formulas(self._rows(title), layout.formulas), label)
            spread = _spread_merged(rows, layout.merged)
        if hidden := [number for number, _ in rows if number in layout.hidden_rows]:
            note(f"{label}: hidden rows are read like the others: {listed(hidden)}")
        filled = {at for _, row in rows[:50] for at, cell in enumerate(row, 1) if cell is not None}
        if hidden := sorted(at for at in filled if any(at in s for s in layout.hidden_columns)):
            note(f"{label}: hidden columns are read like the others: {listed(hidden)}")
        if spread:
            note(f"{label}: a merged cell holds for each of its rows: {listed(spread)}")
        return replace(blank, rows=rows, advice=advice)

    def _blank(self, title: str) -> Grid:
        return Grid(str(self.path), [], sheet="" if self.titles == [title] else title)

    def _rows(self, title: str) -> Iterator[Row]:
        page: Any = self._book[title]
        page.reset_dimensions()
        rows = ([_shown_value(cell) for cell in row] for row in page.iter_rows())
        return enumerate(itertools.islice(rows, limits.LINES), 1)

    def _layout(self, title: str) -> _Layout:
        layout, row = _Layout(), 0
        with self._archive.open(self._part_of(title)) as file:
            for _, element in ElementTree.iterparse(file):
                tag, given = element.tag.rpartition("}")[2], defaultdict(str, element.attrib)
                is_hidden = given["hidden"] in ("1", "true")
                if tag == "c" and len(element) and (formula := element.find("{*}f")) is not None:
                    # A formula that gives empty text has a value, of the type "str".
                    if not element.findtext("{*}v") and given["t"] != "str" and given["r"]:
                        layout.formulas[given["r"]] = f"={formula.text or ''}"
                elif tag == "row":
                    row = int(given["r"] or row + 1)
                    layout.hidden_rows |= {row} if is_hidden else set()
                    element.clear()
                elif tag == "col" and is_hidden:
                    layout.hidden_columns.append(range(int(given["min"]), int(given["max"]) + 1))
                elif tag == "mergeCell":
                    layout.merged.append(given["ref"])
        return layout

    def _part_of(self, title: str) -> str:
        """The archive's entry for a sheet, by the relationships of ECMA-376."""

        def targets(part: str) -> dict[str, str]:
            folder, name = posixpath.split(part)
            links = ElementTree.fromstring(
                self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))
            )
            paths = {link: posixpath.join("/", folder, link.attrib["Target"]) for link in links}
            keys = (
                (key, link)
                for link in links
                for key in (link.attrib["Id"], link.attrib["Type"].rpartition("/")[2])
            )
            return {key: posixpath.normpath(paths[link]).lstrip("/") for key, link in keys}

        main = targets("")["officeDocument"]
        sheets = ElementTree.fromstring(self._archive.read(main)).iterfind(".//{*}sheet")
        sheet = next(sheet for sheet in sheets if sheet.get("name") == title)
        return targets(main)[next(v for key, v in sheet.attrib.items() if key.endswith("}id"))]

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except InputError:
            raise
        except Exception as error:  # A damaged workbook can raise nearly anything.
            raise InputError(f"{self.path}: cannot be read as an XLSX workbook ({error})") from None


def _shown_value(cell: Any) -> Any:
    """A number formatted as 007 is that text, and so is one formatted as 800 kg.

    A time of 24:30 is stored as a day and a half hour, which openpyxl takes for a date.
    """
    if isinstance(cell.value, dt.datetime) and cell.value.year in (1900, 1904):
        zero = dt.datetime(1904, 1, 1) if cell.value.year == 1904 else dt.datetime(1899, 12, 31)
        return cell.value if re.search("[dy]", cell.number_format, re.I) else cell.value - zero
    if type(cell.value) not in (int, float) or (digits := cell.number_format) in (None, "General"):
        return cell.value
    if isinstance(cell.value, int) and re.fullmatch("00+", digits):
        return f"{cell.value:0{len(digits)}}"
    unit = re.fullmatch(r'(?:[#0,.]+|General)(?:\\? )*"\s*([^\W\d][^"]*)"', digits)
    return f"{cell.value:.15g}{'0' * _is_unclear(cell.value)} {unit[1]}" if unit else cell.value


def _is_unclear(number: float) -> bool:
    """Whether its text could be taken for thousands."""
    return bool(re.search(r"\.\d{3}$", f"{number:.15g}"))


def _with_formulas(rows: Iterator[Row], formulas: dict[str, str]) -> Iterator[Row]:
    from openpyxl.utils import coordinate_to_tuple

    by_row: dict[int, dict[int, str]] = {}
    for reference, text in formulas.items():
        number, column = coordinate_to_tuple(reference)
        by_row.setdefault(number, {})[column] = text
    for number, row in rows:
        for column, text in by_row.get(number, {}).items():
            row += [None] * (column - len(row))
            row[column - 1] = Formula(text)
        yield number, row


def _spread_merged(rows: list[Row], merged: list[str]) -> list[str]:
    """Copies each merged cell down into the rows that it spans. Returns the ranges that had any."""
    from openpyxl.utils import range_boundaries

    places, spread = {number: place for place, (number, _) in enumerate(rows)}, []
    for reference in merged:
        left, top, _, bottom = (bound or 0 for bound in range_boundaries(reference))
        first = places.get(top)
        if first is None or not 0 < left <= len(rows[first][1]):
            continue
        last = bisect.bisect_right(rows, bottom, key=lambda row: row[0])
        spanned = [row for _, row in rows[first + 1 : last]]
        for row in spanned:
            row += [None] * (left - len(row))
            row[left - 1] = rows[first][1][left - 1]
        spread += [reference] * bool(spanned)
    return spread
