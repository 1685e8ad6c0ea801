"""Which rows and columns of a sheet are hidden, in the formats for which calamine does not say."""

import bisect
import io
import math
import zipfile
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree import ElementTree

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Spans:
    """Whole numbers, given as pairs of the first and the last. One pair may hold millions."""

    def __init__(self, spans: Iterable[tuple[int, int]] = ()) -> None:
        self._spans = sorted(spans)

    def __contains__(self, number: int) -> bool:
        after = bisect.bisect(self._spans, (number, math.inf))
        return after > 0 and number <= self._spans[after - 1][1]


class Hidden(NamedTuple):
    """Both count from 1."""

    rows: Spans
    columns: Spans


def hidden_in(content: bytes, title: str) -> Hidden | None:
    """For XLS and ODS. No library tells for XLSB, which gives None."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return _in_xls(content, title)
    archive = zipfile.ZipFile(io.BytesIO(content))
    return _in_ods(archive, title) if "content.xml" in archive.namelist() else None


def _in_xls(content: bytes, title: str) -> Hidden:
    import xlrd

    options = {"formatting_info": True, "on_demand": True, "logfile": io.StringIO()}
    sheet = xlrd.open_workbook(file_contents=content, **options).sheet_by_name(title)
    rows, columns = (
        Spans((at + 1, at + 1) for at, line in lines.items() if line.hidden)
        for lines in (sheet.rowinfo_map, sheet.colinfo_map)
    )
    return Hidden(rows, columns)


def _in_ods(archive: zipfile.ZipFile, title: str) -> Hidden:
    counts = {"row": 0, "column": 0}
    spans: dict[str, list[tuple[int, int]]] = {"row": [], "column": []}
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        kind = element.tag.removeprefix(f"{_TABLE}table-")
        if kind in counts:
            first = counts[kind] + 1
            counts[kind] += int(element.get(f"{_TABLE}number-{kind}s-repeated", 1))
            if element.get(f"{_TABLE}visibility", "visible") != "visible":
                spans[kind].append((first, counts[kind]))
            element.clear()
        elif element.tag == f"{_TABLE}table":
            if element.get(f"{_TABLE}name") == title:
                break
            counts, spans = dict.fromkeys(counts, 0), {kind: [] for kind in spans}
    return Hidden(Spans(spans["row"]), Spans(spans["column"]))
