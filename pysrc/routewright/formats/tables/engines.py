"""The libraries that open workbooks. Only openpyxl tells of formats and formulas, so it takes
XLSX, and calamine takes XLS, XLSB and ODS."""

import datetime as dt
import io
import re
from collections.abc import Iterator, Sequence
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser
from python_calamine import CalamineWorkbook, MergedCellsNotSupported, SheetVisibleEnum

from routewright.formats.tables.grid import Formula, Row
from routewright.formats.tables.hidden import Hidden, Spans, hidden_in


class Sheet:
    """The rest is known once its rows have been read. Places count from 1.

    Attributes:
        merged: For each range its name, first column, first row and last row.
    """

    rows: Iterator[Row]
    hidden = Hidden(Spans(), Spans())
    merged: Sequence[tuple[str, int, int, int]] = ()

    def __iter__(self) -> Iterator[Row]:
        return self.rows


class Calamine:
    keywords = ""

    def __init__(self, content: bytes) -> None:
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self._content, sheets = content, self._book.sheets_metadata
        self.is_visible = {it.name: it.visible == SheetVisibleEnum.Visible for it in sheets}

    def sheet(self, title: str) -> Sheet:
        try:
            page = self._book.get_sheet_by_name(title, load_merged_cells=True)
            merged = page.merged_cell_ranges
        except MergedCellsNotSupported:  # In ODS.
            page, merged = self._book.get_sheet_by_name(title, load_merged_cells=False), []
        rows, sheet = page.to_python(skip_empty_area=False), Sheet()
        sheet.rows = enumerate(([None if it == "" else it for it in row] for row in rows), 1)
        sheet.merged = [
            (f"{get_column_letter(left + 1)}{top + 1}", left + 1, top + 1, bottom + 1)
            for (top, left), (bottom, _) in merged
        ]
        return sheet

    def hidden(self, title: str, _: Sheet) -> Hidden | None:
        return hidden_in(self._content, title)


class Xlsx:
    """Short of loading a workbook whole, openpyxl tells all of that only through its parser."""

    def __init__(self, content: bytes) -> None:
        book: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
        self._book, self.keywords = book, book.properties.keywords or ""
        self.is_visible = {page.title: page.sheet_state == "visible" for page in book.worksheets}
        # Programs that cannot work out formulas store 0, and ask for this.
        main = (book._archive.read(n) for n in book._archive.namelist() if n.endswith("book.xml"))
        self._is_stale = any(re.search(b'fullCalcOnLoad="(1|true)"', part) for part in main)

    def sheet(self, title: str) -> Sheet:
        sheet = Sheet()
        sheet.rows = self._rows(self._book[title], sheet)
        return sheet

    def hidden(self, _: str, sheet: Sheet) -> Hidden | None:
        return sheet.hidden

    def _rows(self, page: Any, sheet: Sheet) -> Iterator[Row]:
        dates = self._book.epoch, self._book._date_formats, self._book._timedelta_formats
        with page._get_source() as source:
            parser: Any = _Parser(source, page._shared_strings, True, *dates)
            parser.unworked = (None, 0) if self._is_stale else (None,)
            for number, cells in parser.parse():
                shown = {it["column"]: _shown_value(ReadOnlyCell(page, **it)) for it in cells}
                yield number, [shown.get(at) for at in range(1, max(shown, default=0) + 1)]
        rows, columns = (
            {key: it for key, it in each.items() if it.get("hidden") in ("1", "true")}
            for each in (parser.row_dimensions, parser.column_dimensions)
        )
        sheet.hidden = Hidden(
            Spans((int(row), int(row)) for row in rows),
            Spans((int(column["min"]), int(column["max"])) for column in columns.values()),
        )
        merged = parser.merged_cells.mergeCell if parser.merged_cells else ()
        sheet.merged = [(it.coord, it.min_col, it.min_row, it.max_row) for it in merged]


class _Parser(WorkSheetParser):
    unworked: tuple[object, ...]

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        # A formula that gives empty text has a value, of the type "str".
        is_missing = cell["value"] in self.unworked and cell["data_type"] != "str"
        if is_missing and (formula := element.find("{*}f")) is not None:
            cell["value"] = Formula(f"={formula.text or ''}")
        return cell


def _shown_value(cell: Any) -> Any:
    """A number formatted as 007 is that text, and so is one formatted as 800 kg.

    A time of 24:30 is stored as a day and a half hour, which openpyxl takes for a date.
    """
    if type(value := cell.value) is str:
        return unescape(value).replace("\r\n", "\n")
    if isinstance(value, dt.datetime) and value.year in (1900, 1904):
        zero = dt.datetime(1904, 1, 1) if value.year == 1904 else dt.datetime(1899, 12, 31)
        return value if re.search("[dy]", cell.number_format, re.I) else value - zero
    if type(value) not in (int, float) or (digits := cell.number_format) in (None, "General"):
        return value
    if isinstance(value, int) and re.fullmatch("00+", digits):
        return f"{value:0{len(digits)}}"
    unit = re.fullmatch(r'(?:[#0,.]+|General)(?:\\? )*"\s*([^\W\d][^"]*)"', digits)
    # Three decimals could be taken for thousands.
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{value:.15g}") + f" {unit[1]}" if unit else value
