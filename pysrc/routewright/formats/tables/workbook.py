"""The sheets of a workbook, as a spreadsheet shows them."""

import bisect
import datetime as dt
import io
import itertools
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, CellError, MergedCellsNotSupported, SheetVisibleEnum

from routewright import limits
from routewright.errors import InputError
from routewright.formats.tables import cells
from routewright.formats.tables.grid import MOST_ROWS, Grid, Row, filled_rows
from routewright.formats.tables.marks import Cell, Marks, marks_of

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WITH_UNIT = re.compile(r'(?:[#0,.]*?[#0]|General)\.?(,*)(?:\\? )*"\s*([^\W\d][^"]*)"')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


class Workbook:
    """An open workbook of any format. `titles` are those of its visible sheets."""

    def __init__(self, content: bytes, path: Path) -> None:
        self.path, self._content = path, content
        with self._blamed():
            parts = zipfile.ZipFile(io.BytesIO(content)).infolist() if content[:4] == _ZIP else []
            if sum(part.file_size for part in parts) > limits.FILE_BYTES:
                raise InputError(f"{path}: unpacks to over {limits.FILE_BYTES >> 20} MB, the limit")
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = [it for it in self._book.sheets_metadata if "WorkSheet" in str(it.typ)]
            self.all_titles = [it.name for it in sheets]
            visible = [it.name for it in sheets if it.visible == SheetVisibleEnum.Visible]
            self.titles = visible or [self.all_titles[0]]

    @property
    def keywords(self) -> str:
        with self._blamed():
            return self._book.workbook_properties.keywords or ""

    def top(self, title: str, count: int) -> Grid:
        """Returns the first rows that hold anything, by which a sheet is recognised."""
        with self._blamed():
            rows = itertools.islice(self._rows(title, Marks()), count)
            return Grid(str(self.path), filled_rows(rows, title))

    def grid(self, title: str, most: int = MOST_ROWS) -> Grid:
        sheet = "" if self.titles == [title] else title
        with self._blamed():
            marks = marks_of(self._content, title)
            rows = filled_rows(self._rows(title, marks), f"{self.path}, sheet {title}", most)
            merged = [(it[0][0] + 1, it[0][1]) for it in marks.merged if _spread(rows, *it)]
        hidden = frozenset(row + 1 for row in marks.rows), marks.columns
        return Grid(str(self.path), rows, None, sheet, *hidden, merged)

    def _rows(self, title: str, marks: Marks) -> Iterator[Row]:
        """Returns the rows that hold anything, and adds the merged ranges to the `marks`."""
        try:
            page = self._book.get_sheet_by_name(title, load_merged_cells=True)
            marks.merged += page.merged_cell_ranges
        except MergedCellsNotSupported:  # In ODS.
            page = self._book.get_sheet_by_name(title, load_merged_cells=False)
        rows: Any = page.to_python(False, preserve_errors=True, empty_as_none=True)
        for (row, column), code in marks.formats.items():
            with suppress(IndexError):
                rows[row][column] = _formatted(rows[row][column], code)
        texts: dict[Cell, str] = {at: cells.Formula(it) for at, it in marks.formulas.items()}
        for cell, error in marks.errors.items():
            texts[cell] = error if cells.ERROR.fullmatch(error) else "#N/A"
        for (row, column), text in texts.items():
            rows += [[] for _ in range(min(row, limits.LINES) + 1 - len(rows))]
            rows[row] += [None] * (min(column, limits.COLUMNS) + 1 - len(rows[row]))
            rows[row][column] = text
        for number, row in enumerate(rows, 1):
            if row.count(None) < len(row):
                yield number, [cell if cell is None else _plain(cell) for cell in row]

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException as error:  # A damaged workbook can raise anything, even a panic.
            cause = "is in a format that is not read, or is a damaged or locked workbook"
            raise InputError(f"{self.path}: {cause} ({error})") from None


def _plain(cell: Any) -> Any:
    """Converts a value to a cell. Calamine takes 24:30, a day and a half hour, for a date."""
    if type(cell) is str:
        return cell.replace("\r\n", "\n")
    if type(cell) is float:
        return int(cell) if cell.is_integer() and abs(cell) < 1e16 else cell
    if isinstance(cell, dt.date) and cell.year in (1900, 1904):
        zero = dt.datetime(1904, 1, 1) if cell.year == 1904 else dt.datetime(1899, 12, 31)
        return dt.datetime.fromisoformat(cell.isoformat()) - zero
    if isinstance(cell, CellError):
        return cell.value if cells.ERROR.fullmatch(cell.value) else "#N/A"
    return cell


def _formatted(value: Any, code: str) -> Any:
    """Returns a number as the sheet shows it, where that is 007, 70% or 800 kg."""
    if type(value) not in (int, float):
        return value
    if re.fullmatch("00+", code):
        return f"{int(value):0{len(code)}}" if value == int(value) else value
    if unit := _WITH_UNIT.fullmatch(code):
        # Each comma after the digits divides by 1,000.
        figure, symbol = value / 1000 ** len(unit[1]), f" {unit[2]}"
    elif re.match(r"[#0,.]+ ?%", code):
        figure, symbol = 100 * value, "%"
    else:
        return value
    # Three decimals could be taken for thousands.
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{figure:.14g}") + symbol


def _spread(rows: list[Row], first: Cell, last: Cell) -> bool:
    """Copies a merged cell down into the rows that it spans, and says whether there are any."""
    top, bottom = (bisect.bisect(rows, it[0] + 1, key=lambda row: row[0]) for it in (first, last))
    if top and rows[top - 1][0] == first[0] + 1 and (column := first[1]) < len(rows[top - 1][1]):
        for _, row in rows[top:bottom]:
            row += [None] * (column + 1 - len(row))
            row[column] = rows[top - 1][1][column]
        return top < bottom
    return False
