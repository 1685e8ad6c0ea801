"""Which table a source holds for a topic. A workbook's sheets are known by their headings."""

import re
from functools import cached_property
from pathlib import Path
from typing import Any

from routewright.errors import InputError, one_of
from routewright.formats.files import decoded, loaded
from routewright.formats.tables.fields import FLEET, ORDERS
from routewright.formats.tables.grid import Dialect, Grid, grid_from_frame, grid_from_text
from routewright.formats.tables.table import TITLE_ROWS, heading_row
from routewright.formats.tables.workbook import Workbook, is_workbook
from routewright.notes import note
from routewright.phrases import listed

_TITLES = {
    "orders": r"orders",
    "vehicles": r"vehicles?|fleet|trucks|vans|drivers",
    "depots": r"depots?|warehouses?",
    "distances": r"(road |driving )?distances?( matrix)?|mileage( chart)?",
    "times": r"((travel|driving) )?(times|durations)( matrix)?|((travel|driving) )?time matrix",
}
# Orders and vehicles share these, so they do not tell one from the other.
_SHARED = {"name", "id", "type", "ready", "due", "skills", "count", "start", "vehicles"}


def grid_of(source: Any, dialect: Dialect, topic: str) -> Grid:
    """From a DataFrame or a file. A workbook gives the sheet on `topic`, or else its first."""
    if isinstance(source, Grid):
        return source
    if hasattr(source, "columns"):
        return grid_from_frame(source)
    path, content = loaded(source)
    return grid_in(content, path, dialect, topic)


def grid_in(content: bytes, path: Path, dialect: Dialect, topic: str) -> Grid:
    if not is_workbook(content):
        return grid_from_text(decoded(content, path, dialect.encoding), path)
    sheets = Sheets(Workbook(content, path), dialect)
    return sheets.take(topic) or sheets.first(topic)


class Sheets:
    def __init__(self, book: Workbook, dialect: Dialect) -> None:
        self._book, self._dialect = book, dialect
        self._taken: set[str] = set()

    def orders(self) -> Grid:
        if self._dialect.sheet is None:
            self._check_one_sheet_of_orders()
            return self.take("orders") or self.first("orders")
        self._taken.add(title := one_of("sheet", self._dialect.sheet, self._book.all_titles))
        return self._book.grid(title)

    def take(self, topic: str) -> Grid | None:
        """The sheet that is named for the topic, or else the first whose headings are on it."""
        left = [title for title in self._book.titles if title not in self._taken]
        named = [title for title in left if title.strip().lower() == topic]
        if not (found := named or [title for title in left if self._topics[title] == topic]):
            self._check_none_hidden(topic)
            return None
        if topic == "vehicles" and found[1:]:
            advice = "put them on one sheet, or name the one that counts Vehicles"
            raise InputError(f"{self._book.path}: {listed(found)} each have vehicles; {advice}")
        self._taken.add(found[0])
        return self._book.grid(found[0])

    def first(self, topic: str) -> Grid:
        title, *others = self._book.titles
        self._taken.add(title)
        fix = f"rename it to {topic}" + ", or give it as sheet" * (topic == "orders")
        advice = f"; to read another sheet ({listed(others)}), {fix}" * bool(others)
        return self._book.grid(title, advice)

    def note_unread(self) -> None:
        """Other days' orders are no news to a user who has named a sheet."""
        passed = ("", "orders") if self._dialect.sheet else ("",)
        left = [
            t for t in self._book.titles if t not in self._taken and self._topics[t] not in passed
        ]
        if left:
            note(f"these sheets are not read: {listed(left)}", self._book.path)

    def _check_one_sheet_of_orders(self) -> None:
        """Those that were passed over would be missing from a plan that says all are served."""
        titles = self._book.titles
        if titles[1:] and not any(title.strip().lower() == "orders" for title in titles):
            found = [title for title in titles if self._topics[title] == "orders"]
            if len(found) > 1:
                advice = "choose one with sheet, or put them on one to plan them together"
                raise InputError(f"{self._book.path}: {listed(found)} each have orders; {advice}")

    def _check_none_hidden(self, topic: str) -> None:
        """A hidden sheet may be out of date, or may hold limits that the plan must keep."""
        for title in set(self._book.all_titles) - {*self._book.titles, *self._taken}:
            if topic != "orders" and title.strip().lower() == topic == self._topic(title):
                advice = "unhide it if it counts, and else rename it"
                raise InputError(f"{self._book.path}: the sheet {title} is hidden; {advice}")

    @cached_property
    def _topics(self) -> dict[str, str]:
        return {title: self._topic(title) for title in self._book.titles}

    def _topic(self, title: str) -> str:
        """Empty for a sheet of prose, and "other" for an unknown one that has figures."""
        top = self._book.top(title, TITLE_ROWS)
        bare = re.sub(r"[(\[].*", "", title).strip()
        named = next((t for t, words in _TITLES.items() if re.fullmatch(words, bare, re.I)), None)
        orders, fleet = (
            {column.field for column in heading_row(top, kind, self._dialect)[1]}
            for kind in (ORDERS, FLEET)
        )
        if named in ("distances", "times") and len(orders) < 2 and top.rows:
            return named
        if named in ("vehicles", "depots") and (fleet if named == "vehicles" else orders):
            return named
        is_placed = {"x", "y"} <= orders or {"latitude", "longitude"} <= orders
        if len(fleet) > 1 and len(fleet - _SHARED) > len(orders - _SHARED) and not is_placed:
            return "vehicles"
        if len(orders) > 1:
            return "orders"
        has_figures = any(type(c) in (int, float) for _, row in top.rows for c in row[1:])
        return "other" * has_figures
