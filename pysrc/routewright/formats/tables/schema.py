"""A schema says how a day's tables are read. `infer` makes one, and `parse` applies it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import msgspec

from routewright.errors import InputError, at, one_of, shown
from routewright.formats import stored
from routewright.formats.files import decoded, loaded
from routewright.formats.tables.dates import WEEKDAYS
from routewright.formats.tables.faults import option
from routewright.formats.tables.fields import DETAIL, FIELDS, IGNORE, SIZES, Field
from routewright.formats.tables.options import MATRICES, Options
from routewright.formats.tables.units import (
    UnitRatio,
    heading_measure,
    known_measure,
    unit_of,
    unknown,
)

TOPICS = ("orders", "depots", "vehicles", "distances", "times", "traffic")
ENDS = ("pickup", "delivery")
# How a bare number is a time of day, and whether 2:00 is in the afternoon.
SPELLINGS = re.compile(r"\b(hhmm|h\.mm|whole hours|serial|unix|12h|24h)\b")
_MEANING = re.compile(r"([^(]*?)(?: at (pickup|delivery))? ?(?:\((.*)\))?")
_DAY_OR_NUMBER = "|".join([r"\d+", *WEEKDAYS])
_INTRODUCTION = """\
# How routewright reads these tables. Edit it as you like, and give it with --schema.
# A column is a field, with any unit in brackets, as in "demand (kg)". Or it is "detail", which
# goes along to the drivers, or "ignore", which stays out of all outputs.

"""


@dataclass(eq=False)
class Column:
    """What a column means. As text, that is `field label at end (unit)`.

    Attributes:
        topic: That of its table.
        label: Tells several columns of one field apart. Amounts with one label are one dimension.
        end: The end of a shipment that it is for, if only one.
    """

    topic: str
    heading: str
    field: str = DETAIL
    label: str = ""
    end: str = ""
    unit: str = ""

    def __str__(self) -> str:
        return self.in_unit(self.unit)

    def in_unit(self, unit: str) -> str:
        return self.key + (f" at {self.end}" if self.end else "") + (f" ({unit})" if unit else "")

    def unit_options(self, *units: str) -> dict[str, str]:
        """Returns the readings of a doubt about the column's unit, each with its option."""
        return {f"for {unit}": option(self.in_unit(unit), self.heading) for unit in units}

    @property
    def key(self) -> str:
        return f"{self.field} {self.label}" if self.label else self.field

    @property
    def holds(self) -> str:
        return self.of_field.holds

    @property
    def of_field(self) -> Field:
        return FIELDS[self.topic][self.field]

    @property
    def is_used(self) -> bool:
        return self.field not in (DETAIL, IGNORE)

    @property
    def is_timed(self) -> bool:
        """Whether it holds times of day, alone or as windows."""
        return self.holds in ("moment", "window")

    @property
    def shows_decimal_mark(self) -> bool:
        """Whether its cells show the decimal mark. Latitudes and 8.30 have points anywhere."""
        return self.is_figure and not self.is_timed and self.holds != "degrees"

    @property
    def is_figure(self) -> bool:
        is_text = self.holds in ("text", "typed time", "labels", "flag")
        return not is_text or self.field in (*SIZES, "speed")

    @property
    def measure(self) -> UnitRatio:
        """Its unit. One that is unknown, or of the wrong kind, is refused."""
        if not self.unit or (quantity := self.of_field.quantity) is None:
            return UnitRatio()
        if quantity == self.holds:
            return heading_measure(self.unit, quantity)
        if (known := known_measure(SPELLINGS.sub("", self.unit), quantity)) is None:
            raise unknown(self.unit, quantity)
        return known


def columns_of(topic: str, heading: str, meanings: str) -> list[Column]:
    """Reads a column's meanings, of which it may have several, as in `ready + due`."""
    return [column_of(topic, heading, meaning) for meaning in meanings.split(" + ")]


def column_of(topic: str, heading: str, meaning: str) -> Column:
    """Reads one meaning, as `str(column)` writes it."""
    fields, parts = FIELDS[topic], _MEANING.fullmatch(" ".join(meaning[:300].split()))
    words, end, unit = parts.groups("") if parts else ("", "", "")
    starts = (it for it in fields if f"{words} ".lower().startswith(f"{it} "))
    field = max(starts, key=len, default="")
    label = words[len(field) :].strip()
    is_timed = field and (fields[field].holds in ("moment", "window") or field == "date")
    pattern = "for .+" if field in ("service", "setup") else _DAY_OR_NUMBER if is_timed else ".+"
    if not field or (label and not (fields[field].repeats and re.fullmatch(pattern, label))):
        one_of(f"field of {topic}", meaning, fields)
    if end and topic != "orders":
        raise InputError("only a table of orders has shipments with two ends")
    return Column(topic, heading, field, label, end, unit)


class _Part(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    """A part of the file. What it leaves out has its default, and any other key is refused."""


class TableSchema(_Part):
    """How one table is read. `depot` is for orders, and `unit` for a matrix."""

    sheet: str | None = None
    hidden_rows: Literal["read", "skip"] | None = None
    decimal: Literal[".", ","] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    depot: str | None = None
    unit: str | None = None
    columns: dict[str, str] = {}


class Schema(_Part):
    """How all tables are read. `clock` means clock times, and figures are converted to `units`."""

    encoding: str | None = None
    clock: bool = False
    units: dict[Literal["time", "distance", "money"], str] = {}
    orders: TableSchema | None = None
    depots: TableSchema | None = None
    vehicles: TableSchema | None = None
    distances: TableSchema | None = None
    times: TableSchema | None = None
    traffic: TableSchema | None = None

    @property
    def tables(self) -> dict[str, TableSchema]:
        return {topic: table for topic in TOPICS if (table := getattr(self, topic)) is not None}

    def table(self, topic: str) -> TableSchema:
        return getattr(self, topic) or TableSchema()

    def as_text(self) -> str:
        document = stored.labelled("schema", msgspec.to_builtins(self))
        return _INTRODUCTION + msgspec.toml.encode(document).decode()


def read_schema(options: Options) -> Schema:
    """Reads the file of the option `schema`, and lets the other options override it."""
    path, content = loaded(options.schema)
    try:
        read = msgspec.json.decode if isinstance(options.schema, Mapping) else msgspec.toml.decode
        document = read(decoded(content, path))
        stored.checked(document, path, "schema")
        del document["format"], document["version"]
        schema = msgspec.convert(document, Schema)
    except (msgspec.MsgspecError, RecursionError) as error:
        cause = str(error).replace("`$.", "`")
        raise InputError(f"{path}: is no valid schema: {cause}") from None
    for scale, unit in schema.units.items():
        with at(f"{path}: units"):
            unit_of(unit, scale)
    if schema.clock and schema.units.setdefault("time", "min") != "min":
        raise InputError(f"{path}: with clock times, the unit of time is min")
    for topic, unit in (options.matrix_units or {}).items():
        setattr(schema, topic, msgspec.structs.replace(schema.table(topic), unit=unit))
    for topic, table in schema.tables.items():
        for key in ("hidden_rows", "decimal", "date_order"):
            setattr(table, key, getattr(options, key) or getattr(table, key))
        with at(f"{path}: {topic}"):
            if table.unit:
                unit_of(table.unit, MATRICES.get(topic, "distance"))
        for heading, meaning in table.columns.items():
            with at(f"{path}: {topic}, column {shown(heading)}"):
                _ = [column.measure for column in columns_of(topic, heading, meaning)]
    return schema
