"""A table with a row for each depot and customer, or for each shipment with both of its ends."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence, Set
from typing import Any

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.formats.tables.dates import DATE, DAY, WEEKDAYS
from routewright.formats.tables.fields import DETAIL, GLOBE, PLANE
from routewright.formats.tables.grid import Row
from routewright.formats.tables.parse.days import Days, date_in
from routewright.formats.tables.parse.depots import is_swapped, middle_of
from routewright.formats.tables.parse.goods import Goods, goods_of
from routewright.formats.tables.parse.presence import rows_present
from routewright.formats.tables.parse.records import Reader, Record
from routewright.formats.tables.schema import ENDS, Column
from routewright.formats.tables.table import Table
from routewright.model import Customer, Depot
from routewright.model.values import ALWAYS, degrees
from routewright.notes import note
from routewright.phrases import counted, listed

_FAR = 5  # In degrees.
# These fields are a Customer's, just as they are read.
_PLAIN = ("vehicles", "preference cost", "prize", "late cost")


class MadeUp(str):
    """A name that the file does not hold, such as the number of a row."""


def axes_of(table: Table[Column]) -> tuple[str, str] | None:
    """Returns the fields of x and y, if it has coordinates."""
    for axes in (GLOBE, PLANE):
        has_x, has_y = (table.first(axis) is not None for axis in axes)
        if has_x != has_y:
            cause = f"has a column for {axes[has_y]} but none for {axes[has_x]}"
            raise InputError(
                f"{table.label}: {cause}; name it with --columns {axes[has_x]}=HEADING"
            )
        if has_x:
            return axes
    return None


class Orders:
    """The places of one table.

    Attributes:
        aliases: For each, all that a matrix may call it: its name, as it was typed, and its id.
        rows: For the name of each, where it stands.
    """

    def __init__(
        self, reader: Reader, depots: Set[int], loads: Sequence[str], days: Days | None
    ) -> None:
        """Takes the numbers of the `depots`' rows, and the labels of the dimensions as `loads`."""
        table = reader.table
        self._axes, self._has_setups = axes_of(table), bool(table.first("setup"))
        is_of_shipments = any(column.end for column in table.columns)
        present = zip(table.rows, rows_present(table), strict=True)
        rows = [row for row, is_present in present if is_present or row[0] in depots]
        if gone := len(table.rows) - len(rows):
            note(f"{counted(gone, 'row')} left out, as cancelled or done", table.label)
        if is_of_shipments:
            records = [record for row in rows for record in _ends_of(reader, row, days)]
        else:
            records = list(map(reader.record, rows))
        with at(table.label):
            limits.check_places(len(records))
        names = _names_of(records, is_of_depots=table.columns[0].topic == "depots")
        self.aliases = [
            (name, it.values.get("name", name), _id_of(it) or name)
            for name, it in zip(names, records, strict=True)
        ]
        self.rows = dict(zip(names, records, strict=True))
        self.places: list[Depot | Customer] = []
        all_goods = goods_of(records, names, loads, depots)
        for record, name, goods in zip(records, names, all_goods, strict=True):
            try:
                make = self._depot if record.number in depots else self._customer
                self.places += [] if record.is_faulty else [make(record, name, goods)]
            except InputError as error:
                record.fault(error, name)
        if self._axes == GLOBE and len(self.places) > 2:
            self._check_strays()

    def _check_strays(self) -> None:
        """Finds places at 0, 0, which programs write for not found, or with x and y swapped."""
        middle = middle_of(self.places)
        for place in self.places:
            point = place.x or 0.0, place.y or 0.0
            if math.dist(point, middle) > _FAR and (not any(point) or is_swapped(point, middle)):
                cause = "are its coordinates swapped?" if any(point) else "it is at 0, 0"
                self.rows[place.name].fault(f"is far from all others; {cause}", place.name)

    def _depot(self, record: Record, name: str, goods: Goods) -> Depot:
        if goods.demand or goods.pickup:
            advice = "add a row named Depot, or say which it is"
            raise InputError(f"is taken as the depot, but has a demand; {advice}")
        windows = record.take_windows("ready", "due", "window") or [ALWAYS]
        if len(windows) > 1 or goods.fields():
            raise InputError("a depot has one window, and is no part of a pair")
        reload_time = record.take("reload time", 0.0)
        return Depot(name, window=windows[0], reload_time=reload_time, **self._common(record, name))

    def _customer(self, record: Record, name: str, goods: Goods) -> Customer:
        if record.take("reload time"):
            raise InputError("has a reload time, but is no depot")
        values, fields = record.values, goods.fields() | record.take_arguments(_PLAIN)
        windows, later = record.take_windows("ready", "due", "window"), record.take("later", 0)
        if windows or later:
            fields["window"] = [(a + later, b + later) for a, b in windows or [(0, DAY)]]
        for field in ("service", "setup"):
            if times := record.take_all(field):
                fields[field] = times.pop("", 0.0)
                fields[f"{field}_per_type"] = {label[4:]: time for label, time in times.items()}
        if "priority" in values:
            fields["priority"] = whole("priority", values.pop("priority"), most=limits.PRIORITY)
        if release := record.take("release") or record.take("ordered at"):
            fields["release"] = release.value
        fields["skills"] = record.take_skills()
        typed = None if isinstance(values.get("name"), MadeUp) else values.get("name")
        # A customer's id may repeat, so it does not tell which order this is.
        typed = typed or (None if "id" in values else values.get("customer id"))
        fields |= {"id": values.get("id"), "recipient": None if typed == name else typed or ""}
        fields["preferred"] = values.get("preferred", ())
        return Customer(name, **fields, **self._common(record, name))

    def _common(self, record: Record, name: str) -> dict[str, Any]:
        x, y = map(record.take, self._axes) if self._axes else (None, None)
        if self._axes and (x is None or y is None):
            own = record.reader.table.series(self._axes[x is not None])
            column = next(it for it in own if it.end in ("", record.end) or it is own[-1])
            advice = "; addresses are not looked up" if self._axes == GLOBE else ""
            raise InputError(f"{column.heading:.60} is empty{advice}")
        if self._axes == GLOBE:
            degrees(x, y)
        record.take("name"), record.take("is depot")
        for field in ("id", "customer id"):
            if (key := record.values.get(field)) and (key == name or name.endswith(f"({key})")):
                record.take(field)
        site = record.take("site") if self._has_setups else None
        return {"x": x, "y": y, "site": site, "details": record.details()}


def _id_of(record: Record) -> Any:
    return record.values.get("id") or record.values.get("customer id")


def _ends_of(reader: Reader, row: Row, days: Days | None) -> Iterator[Record]:
    """Reads a shipment's ends. One end alone is a plain stop, and a prize is for both."""
    table = reader.table
    records = {end: reader.record(row, end) for end in table.ends_of(row[1]) or ENDS[1:]}
    later = _days_later(records["pickup"], records["delivery"], days) if len(records) > 1 else 0
    for end, record in records.items():
        values, mark = record.values, f" {end}" if len(records) > 1 else ""
        own = {it.field for it in table.columns if it.end == end and table.word(row[1], it)}
        key = _id_of(record) or values.get("pair")
        if "name" not in own:
            shared = values.get("name") or key
            values["name"] = shared + mark if shared else MadeUp(f"{row[0]}{mark}")
        if key and "id" not in own:
            values["id"] = key + mark
        record.shown = [
            (DETAIL if it[0] == "pair" and key != it[2] else it[0], *it[1:]) for it in record.shown
        ]
        values |= {"type": end, "pair": str(row[0]) if mark else None}
        if mark and end == "delivery":
            record.take("prize")
            values["later"] = later * DAY
        yield record


def _days_later(pickup: Record, delivery: Record, days: Days | None) -> int:
    """Counts the days that a delivery's clock times lie after the first, unless they say so."""
    values = delivery.reader.values
    if values.clock.days:
        own = (it for it in delivery.shown if it[0].split()[0] in ("ready", "due", "window"))
        is_bare = (times := [str(it[2]) for it in own]) and not re.search(DATE, " ".join(times))
        ready = pickup.values.get("ready") or pickup.values.get("due")
        return int(ready.value // DAY) if is_bare and ready else 0
    typed = [record.values.get("date") for record in (pickup, delivery)]
    if days is None or None in typed or typed[0] == typed[1]:
        return 0
    with at(delivery.where()):
        first, last = (days.days_in(cell)[0] for cell in typed)
    if first in WEEKDAYS and last in WEEKDAYS:
        later = (WEEKDAYS.index(last) - WEEKDAYS.index(first)) % 7
    else:
        later = (end - start).days if (start := date_in(first)) and (end := date_in(last)) else -1
    if later < 0 or (later and not values.has_clock):
        cause = "comes before the pickup" if later < 0 else "needs times of day, such as a window"
        delivery.fault(f"a delivery on {typed[1]} {cause}")
    return later


def _names_of(records: Sequence[Record], is_of_depots: bool) -> list[str]:
    """Names the rows by name, id or number from 0. One that repeats gets its id, or a count."""
    given = [record.values.get("name") for record in records]
    ids = list(map(_id_of, records))
    counts, id_counts = Counter(given), Counter(ids)
    names = [
        f"{name} ({key})"
        if name and key and counts[name] > 1 == id_counts[key]
        else name or key or str(at)
        for at, (name, key) in enumerate(zip(given, ids, strict=True))
    ]
    if is_of_depots and not any(given) and not any(ids):
        return [f"Depot {at + 1}" if at else "Depot" for at in range(len(records))]
    taken, seen = set(names), Counter[str]()
    for index, name in enumerate(names):
        seen[name] += 1
        while seen[name] > 1 and (names[index] in taken):
            names[index] = f"{name} ({seen[name]})"
            seen[name] += names[index] in taken
        taken.add(names[index])
    _check_repeats([it for it, name, key in zip(records, given, ids, strict=True) if name or key])
    return [str(name) for name in names]


def _check_repeats(records: Sequence[Record]) -> None:
    first_rows: dict[object, int] = {}
    again = []
    for record in records:
        key = record.values.get("id") or tuple(record.row)
        if first_rows.setdefault(key, record.number) == record.number:
            continue
        if isinstance(key, str):
            advice = "add up an order's lines in one row"
            record.fault(f"has the same id as row {first_rows[key]}: {key}; {advice}")
        else:
            again.append(record.number)
    if again:
        note(f"repeated rows are each an order: {listed(again)}", records[0].reader.table.label)
