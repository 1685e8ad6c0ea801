"""Couriers' tables have one row for each shipment, with both of its ends. Each becomes two rows."""

import re
from dataclasses import replace
from typing import Any

from routewright.formats.tables import cells
from routewright.formats.tables.fields import ORDERS
from routewright.formats.tables.grid import Dialect, Grid
from routewright.formats.tables.headings import IGNORE
from routewright.formats.tables.names import MadeUp
from routewright.formats.tables.table import TITLE_ROWS, TOTAL, ends_in_sum
from routewright.notes import note

_ENDS = {"pickup": r"pick\W?up|collection|origin", "delivery": r"delivery|drop\W?off|destination"}
_FIRST = {"pickup": "from", "delivery": "to"}
_AXES = ({"x", "y"}, {"latitude", "longitude"})


def with_a_row_for_each_end(grid: Grid, dialect: Dialect) -> Grid:
    """A column that names no end holds for both. Any other table stays as it is."""
    for top, (number, headings) in enumerate(grid.rows[:TITLE_ROWS]):
        ignored = {c.index for c in ORDERS.columns(headings, dialect.mapped) if c.field == IGNORE}
        columns = [
            _Column(heading, at, at in ignored, at in (grid.hidden_columns or ()))
            for at, heading in enumerate(headings[:500])
        ]
        fields = [{it.field for it in columns if it.end == end} for end in (None, *_ENDS)]
        if [any(axes <= each for axes in _AXES) for each in fields] == [False, True, True]:
            own = {it.key: it.heading for it in columns if it.field not in ("name", "id", "pair")}
            rows = [(number, ["name", "id", "type", "pair", *own.values()])]
            body = grid.rows[top + 1 :]
            if body and _ends_in_total(columns, [row for _, row in body]):
                note(f"row {body.pop()[0]} is taken for totals, and is not read", grid.label)
            for line, row in body:
                ends = _ends(columns, row, str(line)) if row != headings else []
                rows += [(line, [*a, *map(b.get, own), *row[len(headings) :]]) for a, b in ends]
            private = {it.key for it in columns if it.is_hidden}
            hidden = frozenset(at for at, key in enumerate(own, 4) if key in private)
            return replace(grid, rows=rows, hidden_columns=grid.hidden_columns and hidden)
    return grid


class _Column:
    """Its heading is without the word for its end."""

    def __init__(self, heading: Any, index: int, is_ignored: bool, is_hidden: bool) -> None:
        self.end, self.heading, self.is_hidden = None, heading and str(heading)[:200], is_hidden
        self.field = ""
        self.key: str | int = index
        if is_ignored:
            return
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", self.heading or "")
        for end, words in _ENDS.items():
            marked = rf"^({words}|{_FIRST[end]})\W+(?=\w)|(?<=\w)\W+({words})\)?$"
            if not self.end and (rest := re.sub(marked, "", spaced, count=1, flags=re.I)) != spaced:
                self.end, self.heading = end, rest
        self.field = next((it.field for it in ORDERS.columns([self.heading], [])), "")
        if is_hidden and self.field in ("", "name", "id"):
            self.end, self.heading, self.field = None, heading and str(heading)[:200], ""
        elif self.field in ("date", "demand"):
            self.end = None
        elif self.field == "type":
            self.heading = f"shipment {self.heading}"
        self.key = self.heading.casefold() if self.end else index


def _ends_in_total(columns: list[_Column], rows: list[list[Any]]) -> bool:
    """A customer may be named Total too, but its coordinates are its own, and no sum of others."""
    if not TOTAL.fullmatch(str(rows[-1][0])):
        return False
    at = next(at for at, it in enumerate(columns) if any(it.field in axes for axes in _AXES))
    return ends_in_sum([row[at] if at < len(row) else None for row in rows])


def _ends(columns: list[_Column], row: list[Any], line: str) -> list[tuple[list[Any], Any]]:
    """For each end that it has: the first four cells, and the others by their keys."""
    filled = [(it, cell) for it, cell in zip(columns, row, strict=False) if cell is not None]
    ends = [end for end in _ENDS if any(it.end == end for it, _ in filled)] or ["delivery"]
    labels = {(it.end, it.field): cells.text(cell) for it, cell in reversed(filled)}
    key = labels.get((None, "id")) or labels.get((None, "pair"))
    found = []
    for end in ends:
        mark = f" {end}" * (len(ends) > 1)
        shared = labels.get((None, "name")) or key
        name = labels.get((end, "name")) or (shared + mark if shared else MadeUp(line + mark))
        is_depot = not mark and name.lower() in ("depot", "warehouse")
        first = [name, key and key + mark, "depot" if is_depot else end, line if mark else None]
        # A prize is for the two together.
        own = (each for each in filled if each[0].field != "prize" or end == ends[0])
        found.append((first, {it.key: cell for it, cell in own if it.end in (None, end)}))
    return found
