"""A table with a row for each depot and customer."""

import math
from collections.abc import Sequence
from typing import Any

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.formats.tables import cells
from routewright.formats.tables.dimensions import Dimension
from routewright.formats.tables.fields import orders_vocabulary
from routewright.formats.tables.figures import Figures
from routewright.formats.tables.goods import goods_of, paired
from routewright.formats.tables.grid import Dialect, Grid
from routewright.formats.tables.names import guessed_depot, identity_of, names_of
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.table import Record, Table, ends_in_sum
from routewright.model import Customer, Depot
from routewright.model.values import ALWAYS, degrees

GEOGRAPHIC = ("longitude", "latitude")


class Orders:
    """`axes` are the fields of x and y, if it has coordinates."""

    def __init__(self, grid: Grid, dialect: Dialect, scales: Scales) -> None:
        table = Table(grid, orders_vocabulary(False, dialect.has_waves), dialect)
        if table.series("pickup") and not table.series("demand"):
            table = Table(grid, orders_vocabulary(True, dialect.has_waves), dialect)
        self.table, self.figures, self.records = table, Figures(table, scales), list(table)
        if len(self.records) > 1 and self._ends_in_total():
            self.records.pop()
        with at(grid.label):
            limits.check_places(len(self.records))
            self.axes = _axes(table)
            self.names = names_of(self.records)
        unused = {"date", "x", "y"} if self.axes == GEOGRAPHIC else {"date"}
        unused |= set() if any(key.startswith("setup") for key in table.columns) else {"site"}
        for key in unused & table.columns.keys():
            table.set_aside(table.columns[key])

    def aliases(self) -> list[tuple[str, ...]]:
        """For each row, all that a matrix may call it: its name, as it was typed, and its id."""
        rows = zip(self.names, self.records, strict=True)
        return [(name, row.text("name") or name, row.text("id") or name) for name, row in rows]

    def places(
        self, dimensions: Sequence[Dimension], depots: set[int] | None
    ) -> list[Depot | Customer]:
        """`depots` are the indices of their rows; None if one must be guessed."""
        rows, goods = list(zip(self.records, self.names, strict=True)), []
        for record, name in rows:
            with at(record.where(name)):
                goods.append(goods_of(self.figures, record, dimensions))
        if depots is None:
            if not rows:
                cause = "has no rows under its heading, and needs at least the depot's"
                raise InputError(f"{self.table.label}: {cause}")
            has_goods = [any(each["demand"]) or any(each["pickup"]) for each in goods]
            has_service = []
            for record, name in rows:
                with at(record.where(name)):
                    has_service.append(bool(self.figures.value(record, "service")))
            depots = {guessed_depot(self.records, self.names, has_goods, has_service)}
        places: list[Depot | Customer] = []
        for index, fields in enumerate(paired(self.records, self.names, goods, depots)):
            record, name = rows[index]
            with at(record.where(name)):
                make = _depot if index in depots else _customer
                places.append(make(self.figures, record, name, fields | self._common(record, name)))
        return places

    def _common(self, record: Record, name: str) -> dict[str, Any]:
        axes, columns = self.axes, self.table.columns
        x, y = (self.figures.value(record, axis) for axis in axes) if axes else (None, None)
        if axes and (x is None or y is None):
            advice = "; addresses are not looked up" * (axes == GEOGRAPHIC)
            raise InputError(f"{columns[axes[x is not None]].heading} is empty{advice}")
        if axes == GEOGRAPHIC:
            degrees(x, y)
        key = record.text("id")
        more = [columns["id"]] if key and key != name and not name.endswith(f"({key})") else []
        more += [columns["preferred"]] if "preferred" in columns else []
        return {"x": x, "y": y, "site": record.text("site"), "details": record.details(more)}

    def _ends_in_total(self) -> bool:
        """Whether the last row is called a total, and its demand is the sum of the others."""
        if not self.records[-1].is_called_total:
            return False
        if self._has_a_place_of_its_own():
            return False
        column = next(iter(self.table.series("demand")), None)
        apart = Figures(self.table, Scales(self.table.label))
        try:
            *others, total = (apart.of(row, column, "load 0") or 0.0 for row in self.records)
        except InputError:
            # A sum without a stored value is one too. Any other fault is reported with its row.
            return str(self.records[-1].cell(column)).startswith("=")
        return math.isclose(sum(others), total)

    def _has_a_place_of_its_own(self) -> bool:
        """A customer may be named Total, but its coordinates are no sum of the others'."""
        column = self.table.columns.get("latitude") or self.table.columns.get("x")
        return column is not None and not ends_in_sum([row.cell(column) for row in self.records])


def _axes(table: Table) -> tuple[str, str] | None:
    for axes in (GEOGRAPHIC, ("x", "y")):
        present = [axis in table.columns for axis in axes]
        if any(present) and not all(present):
            raise InputError(f"has a column for {axes[present[1]]} but none for {axes[present[0]]}")
        if all(present) and any("rad" in table.columns[axis].unit.lower() for axis in axes):
            raise InputError("has coordinates in radians; give them in degrees")
        if all(present):
            return axes
    return None


def _depot(figures: Figures, record: Record, name: str, fields: dict[str, Any]) -> Depot:
    if "demand" in fields or "pickup" in fields:
        raise InputError(
            "is taken as the depot, but has a demand; add a row named Depot, or say which it is"
        )
    windows = figures.windows(record) or [ALWAYS]
    if len(windows) > 1 or fields.keys() & {"deliver_to", "max_ride"}:
        raise InputError("a depot has one window, and is no part of a pair")
    reload_time = figures.value(record, "reloadtime") or 0.0
    return Depot(name, window=windows[0], reload_time=reload_time, **fields)


def _customer(figures: Figures, record: Record, name: str, fields: dict[str, Any]) -> Customer:
    if figures.value(record, "reloadtime"):
        raise InputError("has a reload time, but is no depot")
    return Customer(
        name,
        window=figures.windows(record) or [ALWAYS],
        service=figures.value(record, "service") or 0.0,
        skills=record.get("skills", cells.labels) or (),
        vehicles=record.get("vehicles", cells.labels),
        preferred=record.get("preferred", cells.labels) or (),
        preference_cost=figures.value(record, "preferencecost"),
        prize=figures.value(record, "prize"),
        priority=whole("priority", figures.value(record, "priority") or 0, most=limits.PRIORITY),
        late_cost=figures.value(record, "latecost"),
        release=figures.value(record, "release"),
        setup=figures.value(record, "setup") or 0.0,
        service_per_type=figures.per_type(record, "service"),
        setup_per_type=figures.per_type(record, "setup"),
        **identity_of(record, name) | fields,
    )
