"""What calamine does not tell of a sheet: what is hidden, what a cell shows, and ODS's merging."""

import io
import re
import zipfile
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from routewright import limits

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_KIND = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_TRUE = ("1", "true")
# Only these formats change what a number means: 007, 70% and 800 kg.
_TELLING = re.compile(r'00+$|[#0,.]+ ?%|([#0,.]+|General)(\\? )*"')
Cell = tuple[int, int]


@dataclass
class Marks:
    """What a sheet's XML says beyond its values. A cell is its row and column, both from 0.

    Attributes:
        columns: The hidden ones, or None if the format does not tell.
        merged: The first and the last cell of each range.
        errors: The text of cells that calamine gives as empty, although they show an error.
        formulas: Those that have no stored value.
    """

    rows: set[int] = field(default_factory=set)
    columns: set[int] | None = field(default_factory=set)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    formats: dict[Cell, str] = field(default_factory=dict)
    errors: dict[Cell, str] = field(default_factory=dict)
    formulas: dict[Cell, str] = field(default_factory=dict)


def marks_of(content: bytes, title: str) -> Marks:
    if not content.startswith(b"PK"):
        return _in_xls(content, title)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        return _in_ods(archive, title)
    is_xlsb = "xl/workbook.bin" in archive.namelist()
    return Marks(columns=None) if is_xlsb else _in_xlsx(archive, title)


def _in_xls(content: bytes, title: str) -> Marks:
    import xlrd

    options = {"formatting_info": True, "on_demand": True, "logfile": io.StringIO()}
    sheet = xlrd.open_workbook(file_contents=content, **options).sheet_by_name(title)
    maps = sheet.rowinfo_map, sheet.colinfo_map
    rows, columns = ({at for at, line in lines.items() if line.hidden} for lines in maps)
    return Marks(rows, columns)


def _in_xlsx(archive: zipfile.ZipFile, title: str) -> Marks:
    def part(name: str) -> Any:
        paths = [path for path in archive.namelist() if path.lower().endswith(name.lower())]
        return archive.open(paths[0]) if paths else io.BytesIO(b"<none/>")

    names = "workbook.xml", "workbook.xml.rels", "styles.xml"
    book, links, styles = (ElementTree.parse(part(name)).getroot() for name in names)
    sheet = next(it for it in book.iterfind(".//{*}sheet") if it.get("name") == title)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    codes = {it.get("numFmtId"): it.get("formatCode", "") for it in styles.iterfind("*/{*}numFmt")}
    codes |= {"9": "0%", "10": "0%"}
    used = (codes.get(it.get("numFmtId"), "") for it in styles.iterfind("{*}cellXfs/*"))
    formats = {str(at): code for at, code in enumerate(used) if _TELLING.match(code)}
    # Programs that cannot work out formulas store 0, and ask for this.
    is_stale = any(it.get("fullCalcOnLoad") in _TRUE for it in book.iterfind("{*}calcPr"))
    marks, hidden, row = Marks(), set[int](), -1
    target = next(it.get("Target", "") for it in links if it.get("Id") == link)
    for _, element in ElementTree.iterparse(part(target.lstrip("./"))):
        if element.tag.endswith("}col") and element.get("hidden") in _TRUE:
            last = min(int(element.attrib["max"]), limits.COLUMNS)
            hidden.update(range(max(int(element.attrib["min"]) - 1, 0), last))
        elif element.tag.endswith("}row"):
            row = int(element.get("r", row + 2)) - 1
            if element.get("hidden") in _TRUE:
                marks.rows.add(row)
            _mark_cells(marks, element, row, formats, is_stale)
            element.clear()
    marks.columns = hidden
    return marks


def _mark_cells(marks: Marks, cells: Any, row: int, formats: dict[str, str], stale: bool) -> None:
    for column, cell in enumerate(cells):
        has_formula = len(cell) and cell[0].tag.endswith("}f")
        if not has_formula and not (len(cell) and cell.get("s") in formats):
            continue
        if letters := cell.get("r", "").rstrip("0123456789"):
            column = sum(26**at * (ord(it) - 64) for at, it in enumerate(letters[::-1])) - 1
        value = cell.findtext("{*}v") or None
        # A formula that gives empty text has a value, of the type "str".
        if has_formula and cell.get("t") != "str" and (value is None or (stale and value == "0")):
            marks.formulas[row, column] = f"={cell[0].text or ''}"
        elif cell.get("s") in formats:
            marks.formats[row, column] = formats[cell.get("s")]


def _in_ods(archive: zipfile.ZipFile, title: str) -> Marks:
    def count(element: Any, what: str) -> int:
        return min(int(element.get(f"{_TABLE}number-{what}", 1)), limits.LINES)

    tables = ElementTree.parse(archive.open("content.xml")).iter(f"{_TABLE}table")
    table = next(it for it in tables if it.get(f"{_TABLE}name") == title)
    hidden: dict[str, set[int]] = {"row": set(), "column": set()}
    marks = Marks(hidden["row"], hidden["column"])
    for kind, unseen in hidden.items():
        first = 0
        for line in table.iter(f"{_TABLE}table-{kind}"):
            own, column = range(first, min(first + count(line, f"{kind}s-repeated"), 2**20)), 0
            unseen.update(own if line.get(f"{_TABLE}visibility", "visible") != "visible" else ())
            for cell in line:
                if (down := count(cell, "rows-spanned")) > 1:
                    marks.merged.append(((first, column), (first + down - 1, column)))
                if cell.get(_KIND) == "error":
                    marks.errors[first, column] = "".join(cell.itertext()).strip()
                column += count(cell, "columns-repeated")
            first = own.stop
    return marks
