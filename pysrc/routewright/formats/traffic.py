"""A table of the periods in which traffic is slower or quicker."""

import re
from typing import Any

import numpy as np

from routewright.errors import InputError, at, one_of, shown
from routewright.formats.now import moment, span
from routewright.formats.tables import cells
from routewright.formats.tables.grid import Dialect
from routewright.formats.tables.headings import Field, Vocabulary
from routewright.formats.tables.sheets import grid_of
from routewright.formats.tables.table import Record, Table
from routewright.model import Instance

_TRAFFIC = Vocabulary(
    "traffic, such as from,to,speed",
    {
        "from": Field("text", "from start begins"),
        "to": Field("text", "to until end ends"),
        "speed": Field("number", "speed factor speedfactor share"),
        "class": Field("text", "class roads road roadclass"),
    },
)
# The least mean speed of a drive of each class, in km/h.
_CLASSES = {"town": 0, "country": 40, "motorway": 70}
_KM_PER_HOUR = {("km", "min"): 60, ("m", "s"): 3.6, ("km", "h"): 1, ("km", "s"): 3600}
_TYPED = re.compile(r"([^=]+)=\s*([\d.]+)\s*(%?)")


def with_traffic(instance: Instance, given: Any, dialect: Dialect) -> Instance:
    """From periods, a table of them, or text such as `7:00-9:00=0.6,16:00-18:00=75%`."""
    if isinstance(given, list | tuple | np.ndarray):
        return instance.replace(traffic=given)
    if isinstance(given, str) and "=" in given:
        with at("traffic"):
            return instance.replace(traffic=[_typed(part, instance) for part in given.split(",")])
    plain = Dialect(encoding=dialect.encoding, decimal=dialect.decimal)
    table = Table(grid_of(given, plain, "traffic"), _TRAFFIC, plain)
    for field in (field for field in ("from", "to", "speed") if field not in table.columns):
        raise InputError(f"{table.where}: has no column for {field}; it needs from, to and speed")
    table.note_unused_columns()
    periods = []
    for record in table:
        with at(f"{table.label}, row {record.number}"):
            periods.append(_period(record, instance))
    with at(table.label):
        if any(period[3] is not None for period in periods):
            return instance.replace(traffic=periods, road_classes=_classes(instance))
        return instance.replace(traffic=periods)


def _typed(text: str, instance: Instance) -> tuple[float, ...]:
    if (found := _TYPED.fullmatch(text.strip())) is None:
        raise InputError(f"expected a period such as 7:00-9:00=0.6, not {shown(text)}")
    speed = cells.Numbers([], None, ".")(found[2])
    return *span(found[1], instance), speed / (100 if found[3] else 1)


def _period(record: Record, instance: Instance) -> tuple[Any, ...]:
    def time(cell: Any) -> float:
        return moment(cells.text(cell), instance, "the time")

    def factor(cell: Any) -> float:
        is_share = "%" in f"{cell}{record.table.columns['speed'].heading}"
        return record.table.numbers(str(cell).rstrip("% ")) / (100 if is_share else 1)

    start, end, speed = (
        record.get("from", time),
        record.get("to", time),
        record.get("speed", factor),
    )
    if start is None or end is None or speed is None:
        raise InputError("needs a start, an end and a speed")
    if speed > 10:
        raise InputError(
            f"the speed is a factor on the usual one, such as 0.6 or 60%, not {speed:g}"
        )
    name = (record.text("class") or "all").lower()
    index = [*_CLASSES, "all"].index(one_of("class of road", name, [*_CLASSES, "all"]))
    return start, end, speed, None if name == "all" else index


def _classes(instance: Instance) -> Any:
    """A drive is of the class that its mean speed without traffic says."""
    factor = _KM_PER_HOUR.get((instance.units.distance, instance.units.time))
    if instance.distances is None or instance.times is None or factor is None:
        raise InputError("classes of road need real roads, or distances and times with their units")
    with np.errstate(invalid="ignore", divide="ignore"):
        speeds = np.nan_to_num(factor * np.divide(instance.distances, instance.times))
    return np.digitize(speeds, list(_CLASSES.values())[1:]).astype(np.uint8)
