"""Opens the tables of one day, and finds each among the sheets of a workbook."""

import os
import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, one_of
from routewright.formats import stored
from routewright.formats.files import Loaded, decoded, is_file, is_in_memory, loaded
from routewright.formats.tables.faults import Faults
from routewright.formats.tables.grid import (
    MOST_ROWS,
    Grid,
    grid_from_python,
    grid_from_text,
    is_python_table,
)
from routewright.formats.tables.headings import heading_row
from routewright.formats.tables.matrices.osrm import Reply
from routewright.formats.tables.options import MATRICES, Options
from routewright.formats.tables.schema import TOPICS, Schema
from routewright.formats.tables.table import TITLE_ROWS
from routewright.formats.tables.workbook import Workbook, is_workbook
from routewright.notes import note
from routewright.phrases import listed

_TITLES = {
    "vehicles": r"vehicles?|fleet|trucks|vans|drivers",
    "traffic": r"traffic|congestion|rush hours?",
    "depots": r"depots?|warehouses?",
    "distances": r"(road |driving )?distances?( matrix)?|mileage( chart)?",
    "times": r"((travel|driving) )?(times|durations)( matrix)?|((travel|driving) )?time matrix",
}
# Orders and vehicles share these, so they do not tell one from the other.
_SHARED = {"name", "id", "type", "is depot", "ready", "due", "window", "skills", "date", "count"}
_SHARED |= {"shift start", "shift end", "start depot", "vehicles", "available", "preferred"}
_SHARED |= {"profile", "height", "width", "length", "gross weight"}


@dataclass
class Sources:
    """Opens and holds all the tables and matrices that a day is read from.

    Attributes:
        schema: The user's, if any.
        grids: The tables that have headings, by topic. A matrix as rows of from and to is one.
        matrices: The others: each is a Grid, a Reply, a `.npy` file or an array.
    """

    label: str
    options: Options
    schema: Schema | None = None
    faults: Faults = field(default_factory=Faults)
    grids: dict[str, Grid] = field(default_factory=dict)
    matrices: dict[str, Any] = field(default_factory=dict)

    @property
    def has_osrm(self) -> bool:
        replies = (isinstance(each, Reply) for each in self.matrices.values())
        return self.options.roads is not None or any(replies)

    def has(self, topic: str) -> bool:
        return topic in self.grids or topic in self.matrices

    def open_all(self, orders: Grid | Workbook | None) -> None:
        """Opens every table. Other sheets of the orders' workbook give what the options do not."""
        sheets = _Sheets(orders, self) if isinstance(orders, Workbook) else None
        if grid := sheets.needed("orders") if sheets else orders:
            self._add("orders", grid)
        for topic in TOPICS[1:]:
            given = getattr(self.options, "depot" if topic == "depots" else topic)
            is_replaced = topic in MATRICES and self.options.roads
            if sheets and isinstance(given, str | Path) and Path(given) == sheets.book.path:
                self._add(topic, sheets.needed(topic))
            elif _is_source(given, topic):
                self._add(topic, self.open(given, topic))
            elif given is None and not is_replaced:
                self._add_sheet(topic, sheets)
        if self.options.vehicles_sheet and "vehicles" not in self.grids:
            raise InputError("vehicles_sheet needs a workbook, as the orders or as vehicles")
        if sheets:
            sheets.finish()

    def open(self, source: Any, topic: str) -> Any:
        """Opens a source as a Grid, or as a matrix. A workbook gives the topic's sheet."""
        if topic in MATRICES and hasattr(source, "columns"):
            top = grid_from_python(source.head(1))
            return grid_from_python(source, limits.LINES) if self._has_legs(top, topic) else source
        if is_python_table(source):
            return grid_from_python(source, _most_rows(topic))
        if topic in MATRICES and not _is_file(source):
            return source
        path, content = file = source if isinstance(source, Loaded) else loaded(source)
        if topic in MATRICES and content.startswith(b"\x93NUMPY"):
            return file
        if is_workbook(content):
            return _Sheets(Workbook(content, path), self).needed(topic)
        text = decoded(content, path, self.options.encoding)
        if topic in MATRICES and text.lstrip().startswith("{"):
            return Reply(path, stored.parsed(text, path))
        return grid_from_text(text, path, _most_rows(topic))

    def title_of(self, topic: str) -> str | None:
        """Returns the sheet that an option or the schema names."""
        said = {"orders": self.options.sheet, "vehicles": self.options.vehicles_sheet}.get(topic)
        return self.schema.table(topic).sheet if self.schema and said is None else said

    def _add(self, topic: str, found: Any) -> None:
        is_grid = isinstance(found, Grid)
        if topic in MATRICES and not (is_grid and self._has_legs(found, topic)):
            self.matrices[topic] = found
        else:
            self.grids[topic] = found

    def _add_sheet(self, topic: str, sheets: "_Sheets | None") -> None:
        """Adds a topic's sheet, and refuses a workbook that lacks one which the schema has."""
        is_needed = topic in ("vehicles", "depots") or (sheets and self.title_of(topic))
        if sheets and (grid := sheets.take(topic)):
            self._add(topic, grid)
        elif self.schema and topic in self.schema.tables and is_needed:
            cause = f"the schema has a table of {topic}, but none is given"
            self.faults.add(self.label, f"{cause}; give it, or take it out of the schema")

    def _has_legs(self, grid: Grid, topic: str) -> bool:
        if self.schema and self.schema.table(topic).columns:
            return True
        return {"from", "to"} <= heading_row(grid, topic, self.options.said)[1]


def _is_file(given: Any) -> bool:
    return isinstance(given, str | os.PathLike) or is_in_memory(given)


def _is_source(given: Any, topic: str) -> bool:
    """Says whether an option gives a table or a matrix, and not a count, a name or a list."""
    if isinstance(given, str) and topic in ("depots", "traffic"):
        return is_file(given) or (topic == "traffic" and "=" not in given)
    return given is not None and (topic in MATRICES or _is_file(given) or is_python_table(given))


def _most_rows(topic: str) -> int:
    return limits.LINES if topic in MATRICES else MOST_ROWS


class _Sheets:
    def __init__(self, book: Workbook, sources: Sources) -> None:
        self.book, self._sources, self._taken = book, sources, set[str]()

    def needed(self, topic: str) -> Grid:
        """Returns the sheet on this topic, or else the first."""
        return self.take(topic) or self._grid(self.book.titles[0], topic)

    def take(self, topic: str) -> Grid | None:
        """Takes the sheet that is named for the topic, or else the one whose headings are on it."""
        book, options, title = self.book, self._sources.options, self._sources.title_of(topic)
        if title is not None:
            is_told = title in (options.sheet, options.vehicles_sheet)
            if is_told or (book.titles[1:] and (title in book.all_titles or topic == "orders")):
                return self._grid(one_of("sheet", title, book.all_titles), topic)
        left = [each for each in book.titles if each not in self._taken]
        named = [each for each in left if each.strip().lower() == topic]
        if not (found := named or [each for each in left if self._topics[each] == topic]):
            self._check_none_hidden(topic)
            return None
        if found[1:]:
            choice = {"orders": "--sheet", "vehicles": "--vehicles-sheet"}.get(topic)
            advice = f"choose one with {choice}" if choice else f"name one just {topic.title()}"
            cause = f"{listed(found)} each have {topic}; {advice}, or put them on one sheet"
            self._sources.faults.add(str(book.path), cause)
        return self._grid(found[0], topic)

    def finish(self) -> None:
        """Tells of the sheets that were not read, unless the user named one on their topic."""
        if isinstance(self._sources.options.vehicles, int) and (fleet := self.take("vehicles")):
            advice = "leave the count out, or change it on that sheet"
            raise InputError(
                f"{fleet.label}: has the vehicles, so a count would lose them; {advice}"
            )
        passed = {"", *(topic for topic in TOPICS if self._sources.title_of(topic))}
        left = (title for title in self.book.titles if title not in self._taken)
        if unread := [title for title in left if self._topics[title] not in passed]:
            note(f"these sheets are not read: {listed(unread)}", self.book.path)

    def _grid(self, title: str, topic: str) -> Grid:
        self._taken.add(title)
        return self.book.grid(title, _most_rows(topic))

    def _check_none_hidden(self, topic: str) -> None:
        """Asks about a hidden sheet, which may be out of date or may hold limits to keep."""
        for title in set(self.book.all_titles) - {*self.book.titles, *self._taken}:
            if topic != "orders" and title.strip().lower() == topic == self._topic(title):
                advice = "unhide it if it counts, and else rename it"
                raise InputError(f"{self.book.path}: the sheet {title} is hidden; {advice}")

    @cached_property
    def _topics(self) -> dict[str, str]:
        titles = self.book.titles
        return {title: self._topic(title) if titles[1:] else "" for title in titles}

    def _topic(self, title: str) -> str:
        """Returns a sheet's topic: "" for prose, and "other" for an unknown one with figures."""
        top, said = self.book.top(title, TITLE_ROWS), self._sources.options.said
        bare = re.sub(r"[(\[].*", "", title).strip()
        named = next((t for t, words in _TITLES.items() if re.fullmatch(words, bare, re.I)), "")
        orders, fleet = (heading_row(top, topic, said)[1] for topic in ("orders", "vehicles"))
        is_placed = {"x", "y"} <= orders or {"latitude", "longitude"} <= orders
        suits = not is_placed if named in MATRICES else orders or fleet or top.rows[1:]
        if named and top.rows and suits:
            return named
        if {"from", "to", "speed"} <= heading_row(top, "traffic", said)[1] and "name" not in fleet:
            return "traffic"
        if len(fleet) > 1 and len(fleet - _SHARED) > len(orders - _SHARED) and not is_placed:
            return "vehicles"
        if len(orders) > 1:
            return "orders"
        has_figures = any(type(c) in (int, float) for _, row in top.rows for c in row[1:])
        return "other" if has_figures else ""
