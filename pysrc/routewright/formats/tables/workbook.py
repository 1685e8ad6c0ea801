"""The sheets of a workbook, as a spreadsheet shows them."""

import bisect
import io
import itertools
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from routewright import limits
from routewright.errors import InputError
from routewright.formats.tables.grid import Grid, Row, filled_rows
from routewright.notes import note
from routewright.phrases import listed

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


class Workbook:
    """`titles` are those of the visible sheets."""

    def __init__(self, content: bytes, path: Path) -> None:
        from routewright.formats.tables import engines  # openpyxl is slow to load.

        self.path = path
        with self._blamed():
            parts = zipfile.ZipFile(io.BytesIO(content)).infolist() if content[:4] == _ZIP else []
            if sum(part.file_size for part in parts) > limits.FILE_BYTES:
                raise InputError(f"{path}: unpacks to over {limits.FILE_BYTES >> 20} MB, the limit")
            names = " ".join(part.filename for part in parts)
            is_xlsx = "[Content_Types].xml" in names and "workbook.bin" not in names
            self._book = engines.Xlsx(content) if is_xlsx else engines.Calamine(content)
            self.all_titles, self.keywords = list(self._book.is_visible), self._book.keywords
            shown = [title for title, is_visible in self._book.is_visible.items() if is_visible]
            self.titles = shown or [self.all_titles[0]]

    def top(self, title: str, count: int) -> Grid:
        """The first rows that hold anything, to know a sheet by."""
        with self._blamed():
            rows = (row for row in self._book.sheet(title) if row[1].count(None) < len(row[1]))
            return self._grid(title, filled_rows(itertools.islice(rows, count), title))

    def grid(self, title: str, advice: str = "") -> Grid:
        label = self._grid(title, []).label
        with self._blamed():
            rows = filled_rows(sheet := self._book.sheet(title), label)
            spread = [name for name, *span in sheet.merged if _spread(rows, *span)]
            hidden = self._book.hidden(title, sheet)
        if spread:
            note(f"a merged cell holds for each of its rows: {listed(spread)}", label)
        width = max((len(row) for _, row in rows), default=0)
        return replace(
            self._grid(title, rows),
            advice=advice,
            hidden_rows=frozenset(number for number, _ in rows if hidden and number in hidden.rows),
            hidden_columns=hidden
            and frozenset(at for at in range(width) if at + 1 in hidden.columns),
        )

    def _grid(self, title: str, rows: list[Row]) -> Grid:
        return Grid(str(self.path), rows, sheet="" if self.titles == [title] else title)

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException as error:  # A damaged workbook can raise anything, even a panic.
            cause = "is in a format that is not read, or is a damaged or locked workbook"
            raise InputError(f"{self.path}: {cause} ({error})") from None


def _spread(rows: list[Row], column: int, top: int, bottom: int) -> bool:
    """Copies a merged cell down into the rows that it spans, and says whether there are any."""
    first, last = (bisect.bisect(rows, end, key=lambda row: row[0]) for end in (top, bottom))
    if not first or rows[first - 1][0] != top or not 0 < column <= len(rows[first - 1][1]):
        return False
    for _, row in rows[first:last]:
        row += [None] * (column - len(row))
        row[column - 1] = rows[first - 1][1][column - 1]
    return first < last
