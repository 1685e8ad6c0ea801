"""Splits a VRPLIB file into keys and sections, in any order, and remembers their lines."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from routewright import limits
from routewright.errors import InputError, at, one_of, shown, whole
from routewright.formats.tables.cells import number

# What may be given once for all as a key, or for each node or vehicle as a section.
NODE_FIELDS = (
    *("NODE_COORD", "DISPLAY_DATA", "DEMAND", "TIME_WINDOW", "SERVICE_TIME", "PRIZE"),
    *("BACKHAUL", "RELEASE_TIME"),
)
VEHICLE_FIELDS = (
    "CAPACITY",
    "VEHICLES_DEPOT",
    "VEHICLES_ALLOWED_CLIENTS",
    "VEHICLES_FIXED_COST",
    "VEHICLES_UNIT_DISTANCE_COST",
    "VEHICLES_UNIT_DURATION_COST",
    "VEHICLES_MAX_DURATION",
    "VEHICLES_MAX_DISTANCE",
    "VEHICLES_RELOAD_DEPOT",
    "VEHICLES_MAX_RELOADS",
)
_SECTIONS = {f"{name}_SECTION" for name in (*NODE_FIELDS, *VEHICLE_FIELDS, "DEPOT", "EDGE_WEIGHT")}
_KEYS = {"NAME", "TYPE", "DIMENSION", "VEHICLES", "DISTANCE", "SERVICE_TIME", *VEHICLE_FIELDS}
_KEYS |= {"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "RELEASE_TIME", "SCALE"}
# These change nothing about the problem.
_REMARKS = {"COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN", "OPTIMUM"}
_TYPES = {"CVRP", "VRP", "ACVRP", "DCVRP", "ADCVRP", "OVRP", "CVRPTW", "VRPTW"}
_TYPES |= {"TSP", "ATSP", "TSPTW"}
# These are PyVRP's.
_TYPES |= {"SDVRPTW", "MDVRP", "MDVRPTW", "HFVRP", "HFVRPTW", "PCVRP", "PCVRPTW"}
_TYPES |= {"VRPB", "VRPSPD", "MTVRP", "MTVRPTW", "MTVRPTWR"}
_SYNONYMS = {"SALESMEN": "VEHICLES", "LINEHAUL_SECTION": "DEMAND_SECTION"}

_HEADING = re.compile(
    r"^[^\S\n]*(?!(?:nan|inf|infinity)\b)([A-Z]\w*)[^\S\n]*[:=]?(.*)", re.I | re.M
)


def recognises(text: str) -> bool:
    words = {match[1].upper() for match in _HEADING.finditer(text, 0, 20_000)}
    return "DIMENSION" in words or not words.isdisjoint(_SECTIONS)


class Section(NamedTuple):
    line: int
    text: str

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        numbered = enumerate(self.text.split("\n"), self.line)
        return ((line, words) for line, row in numbered if (words := row.split("#")[0].split()))


class Sections:
    def __init__(self, text: str, path: Path) -> None:
        self.path = path
        self.entries: dict[str, Section] = {}
        line, position = 1, 0
        heading = _HEADING.search(text)
        while heading is not None and (name := heading[1].upper()) != "EOF":
            following = _HEADING.search(text, heading.end())
            end = len(text) if following is None else following.start()
            line, position = line + text.count("\n", position, heading.start()), heading.start()
            self._add(name, Section(line, text[heading.start(2) : end]))
            heading = following
        self.has_end = heading is not None
        self.type = self.text("TYPE", "CVRP").upper().split()[0]
        with self.at("TYPE"):
            if self.type not in _TYPES:
                raise InputError(f"the problem type {shown(self.type)} is not supported")

    def _add(self, name: str, entry: Section) -> None:
        name = _SYNONYMS.get(name, name)
        with at(f"{self.path}, line {entry.line}"):
            if name in self.entries and name != "NAME":
                raise InputError(f"{name} was given before, on line {self.entries[name].line}")
            if name not in _REMARKS | _KEYS | _SECTIONS:
                raise InputError(f"{name:.60} is not supported")
            if name in _KEYS - {"NAME"} and len(list(entry.rows())) != 1:
                raise InputError(f"{name} needs its value on one line")
        if name not in _REMARKS:
            self.entries[name] = entry

    def __contains__(self, name: str) -> bool:
        return name in self.entries

    def at(self, name: str) -> AbstractContextManager[None]:
        """Puts the line of a key or section in front of any InputError raised inside."""
        entry = self.entries.get(name)
        return at(f"{self.path}, line {entry.line} ({name})" if entry else str(self.path))

    def text(self, key: str, default: str) -> str:
        given = self.entries[key].text.strip().split("\n")[0].strip('" ') if key in self else ""
        return given or default

    def choice(self, key: str, default: str, choices: list[str]) -> str:
        with self.at(key):
            return one_of("value", self.text(key, default).upper(), choices)

    def numbers(self, name: str) -> list[float]:
        with self.at(name):
            return [number(word) for _, words in self.entries[name].rows() for word in words]

    def number(self, key: str) -> float | None:
        values = self.numbers(key) if key in self else [None]
        with self.at(key):
            if len(values) != 1:
                raise InputError(f"expected one number, found {len(values)}")
        return values[0]

    @cached_property
    def _nodes(self) -> Section | None:
        """The first section that has a row for each node."""
        tables = (self.entries.get(f"{name}_SECTION") for name in NODE_FIELDS)
        return next(filter(None, tables), None)

    @cached_property
    def dimension(self) -> int:
        claimed = self.number("DIMENSION")
        with self.at("DIMENSION"):
            if claimed is None and (table := self._nodes):
                claimed = sum(1 for _ in table.rows())
            if claimed is None:
                raise InputError("has no DIMENSION")
            count = whole("the number of nodes", claimed, 1)
            limits.check_places(count, with_matrix="EDGE_WEIGHT_SECTION" in self)
        return count

    @cached_property
    def first_node(self) -> int:
        """The number of the first node, which is 1, or in some files 0."""
        return 0 if self._nodes and any(words[0] == "0" for _, words in self._nodes.rows()) else 1

    @cached_property
    def depots(self) -> list[int]:
        """The rows of the depots."""
        listed = self.numbers("DEPOT_SECTION") if "DEPOT_SECTION" in self else [self.first_node]
        first, last = self.first_node, self.first_node + self.dimension - 1
        with self.at("DEPOT_SECTION"):
            rows = [whole("a depot", node, first, last) - first for node in listed if node != -1]
            if not rows:
                raise InputError("names no depot; is the file cut off?")
        return rows

    def table(
        self, field: str, count: int, first: int, width: int | None = None
    ) -> list[tuple[int, list[float]]]:
        """Returns the line and values of each of `count` numbered rows, from a section or a key."""
        name = f"{field}_SECTION"
        if name not in self:
            common = self.entries.get(field)
            return [(common.line, self.numbers(field))] * count if common else []
        found: dict[int, tuple[int, list[float]]] = {}
        for line, words in self.entries[name].rows():
            if words == ["-1"]:
                continue
            try:
                key, *values = map(number, words)
                row = whole("the row's number", key, first, first + count - 1) - first
                if row in found:
                    raise InputError(f"line {found[row][0]} has the same number")
                if len(values) != (len(values) if width is None else width):
                    raise InputError(f"expected a number and {width} values, found {len(values)}")
            except InputError as error:
                raise InputError(f"{self.path}, line {line} ({name}): {error}") from None
            found[row] = line, values
        with self.at(name):
            if len(found) < count:
                absent = next(row for row in range(count) if row not in found) + first
                cause = f"has {len(found)} of {count} rows, and lacks number {absent}"
                raise InputError(f"{cause}; is the file cut off?")
        return [found[row] for row in range(count)]

    def node_table(self, field: str, width: int | None) -> list[tuple[int, list[float]]]:
        return self.table(field, self.dimension, self.first_node, width)
