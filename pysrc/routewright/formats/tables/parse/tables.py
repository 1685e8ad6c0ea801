"""All the tables of a source, fitted to their schema, and their rows on each day."""

from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables.dates import Clock, weekdays_in
from routewright.formats.tables.fields import DETAIL, GLOBE
from routewright.formats.tables.grid import Row
from routewright.formats.tables.parse.days import Days, date_in, weekday_of
from routewright.formats.tables.parse.depots import depot_rows
from routewright.formats.tables.parse.fit import fitted
from routewright.formats.tables.parse.orders import axes_of
from routewright.formats.tables.parse.records import Reader
from routewright.formats.tables.parse.values import Values
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.schema import Column, Schema
from routewright.formats.tables.sources import Sources
from routewright.formats.tables.table import Table
from routewright.formats.tables.units import Unit
from routewright.model.values import is_many


class Tables:
    """The tables of one source, each with the meanings that the schema gives its columns.

    Attributes:
        fitted: The tables by topic, and `days` the days that each holds.
        depot: The name or the coordinates that an option or the schema gives.
        axes: The fields of the orders' x and y, if they have coordinates.
    """

    def __init__(self, sources: Sources, schema: Schema, is_geographic: bool = False) -> None:
        self.sources, self.schema, faults = sources, schema, sources.faults
        self.fitted = {topic: self._fit(topic) for topic in sources.grids}
        if sources.schema:
            faults.check()  # With columns that are missing, each row would be a fault.
        self.days = {
            topic: Days(table, schema.table(topic).date_order, faults)
            for topic, table in self.fitted.items()
        }
        self.axes = axes_of(self.orders) if "orders" in self.fitted else None
        is_hourly = schema.clock or is_geographic or self.axes == GLOBE
        self.scales = Scales(schema.units, self._loads(), is_hourly)
        given = sources.options.depot
        given = schema.table("orders").depot if given is None else given
        given = None if "depots" in self.fitted else given
        self.depot = tuple(given) if is_many(given) else given  # type: ignore[arg-type]
        self._depots = self._depot_rows() if "orders" in self.fitted else []

    @property
    def orders(self) -> Table[Column]:
        return self.fitted["orders"]

    def on(self, date: Any) -> tuple[str, set[int], dict[str, Reader]]:
        """Returns a day's name, the numbers of its depots' rows, and each table's reader for it."""
        dated, orders = [it for it in self.days.values() if it.column], self.days.get("orders")
        if date is not None and not dated:
            advice = "name it with --columns date=HEADING"
            raise InputError(f"{self.sources.label}: has no column of dates; {advice}")
        day = dated[0].chosen(date) if date is not None else orders.only if orders else None
        if orders and day and not orders.column:
            self._check_sheet_is_for(day)
        label, depots, readers = day or "", self._depots_on(day), dict[str, Reader]()
        for topic, days in self.days.items():
            table = days.table_on(day, topic, depots if days is orders else None)
            values = Values(table, self.schema.table(topic), self.scales, self.schema.clock)
            # All tables count from one midnight, in one time zone.
            clock, earlier = values.clock, [it.values.clock for it in readers.values()]
            if date_in(day) and (clock.has_bare_times or not clock.days):
                clock.day = date_in(day)
            clock.day = next((it.day for it in earlier if it.day), clock.day)
            clock.zone = next((it.zone for it in earlier if it.zone is not None), clock.zone)
            clock.is_unix = earlier[0].is_unix if earlier else self._lacks_local_clock(table, clock)
            if days is orders:
                # The other tables follow the orders' day, also while that is still to be chosen.
                first = None if days.is_one else next(iter(days.rows))
                day = clock.day.isoformat() if clock.day else day or first
            readers[topic] = Reader(table, values, self.sources.faults)
        return label, {number for number, _ in depots}, readers

    def _lacks_local_clock(self, first: Table[Column], clock: Clock) -> bool:
        """Says whether some table has Unix times, and the first names no zone of its own."""

        def has_unix(table: Table[Column]) -> bool:
            has_waves = self.sources.options.waves is not None
            timed = (it for it in table.columns if it.is_timed and "unix" in it.unit)
            return any(has_waves or it.field != "ordered at" for it in timed)

        return has_unix(first) or (clock.zone is None and any(map(has_unix, self.fitted.values())))

    def _check_sheet_is_for(self, day: str) -> None:
        """Checks that the schema's sheet is for this day, since each day may have its own."""
        named = weekdays_in(self.orders.grid.sheet)
        if named and weekday_of(day) not in named:
            advice = f"give the sheet for {day} with --sheet"
            raise InputError(f"{self.orders.label}: is named for another day; {advice}")

    def _fit(self, topic: str) -> Table[Column]:
        grid = self.sources.grids[topic]
        if topic not in self.schema.tables:
            advice = "save the schema again, with inspect --out and all the tables"
            raise InputError(f"{grid.label}: the schema has no table of {topic}; {advice}")
        table = fitted(grid, topic, self.schema.table(topic), self.sources.faults)
        for column in table.series("ordered at") if self.sources.options.waves is None else ():
            column.field = DETAIL  # When an order came in matters only with waves.
        return table

    def _loads(self) -> dict[str, Unit | None]:
        """Returns the first unit that is named for each dimension of load."""
        orders, fleet = self.fitted.get("orders"), self.fitted.get("vehicles")
        own = [*orders.series("demand"), *orders.series("pickup")] if orders else []
        loads: dict[str, Unit | None] = {}
        for column in (*own, *(fleet.series("capacity") if fleet else ())):
            if fleet and own and column.label not in loads and column.field == "capacity":
                cause = f"{shown(column.heading)} is the {column.key}, but no demand has that label"
                self.sources.faults.add(fleet.where, cause)
            loads[column.label] = loads.get(column.label) or column.measure.unit
        return loads

    def _depot_rows(self) -> list[Row]:
        table, days, depots = self.orders, self.days["orders"], self.fitted.get("depots")
        named = depot_rows(table, self.depot) if isinstance(self.depot, str | int) else []
        marked = [] if named else depot_rows(table, None)
        if marked and (depots or self.depot):
            advice = "give no other, or take this row out"
            raise InputError(f"{table.place_of(marked[0])}: is a depot already; {advice}")
        if depots and axes_of(depots) and not self.axes:
            cause = "has no coordinates, but the depots have; addresses are not looked up"
            raise InputError(f"{table.label}: {cause}")
        if depots and (not depots.rows or axes_of(depots) != self.axes):
            needed = " and ".join(self.axes or ["name"])
            raise InputError(f"{depots.label}: needs a row for each depot, with its {needed}")
        if not table.rows and not depots and self.depot is None:
            cause = "has no rows under its heading, and needs at least the depot's"
            raise InputError(f"{table.label}: {cause}")
        found = marked or named[: 1 if days.is_one else None]
        days.set_apart({number for number, _ in found})
        return found

    def _depots_on(self, day: str | None) -> list[Row]:
        """Returns this day's depots. One that is listed for every date counts once."""
        if not self._depots or self.days["orders"].is_one:
            return self._depots
        table, today = self.orders, self.days["orders"].numbers_on(day)
        rows = sorted(self._depots, key=lambda row: row[0] in today)
        labels = table.series("name", "id", "customer id")
        return list({tuple(table.word(row[1], it) for it in labels): row for row in rows}.values())
