"""The periods in which traffic is slower or quicker, as text or as a table."""

import re
from typing import Any

import numpy as np

from routewright.errors import InputError, at, one_of, shown
from routewright.formats.now import moment
from routewright.formats.tables import cells
from routewright.formats.tables.dates import DAY
from routewright.formats.tables.parse.records import Reader, Record
from routewright.formats.tables.windows import spans
from routewright.model import Instance
from routewright.model.schedule import check_near

# The least mean speed of a drive of each class, in km/h.
_CLASSES = {"town": 0, "country": 40, "motorway": 70}
_KM_PER_HOUR = {("km", "min"): 60, ("m", "s"): 3.6, ("km", "h"): 1, ("km", "s"): 3600}
_TYPED = re.compile(r"([^=]+)=\s*([\d.]+)\s*(%?)")


def with_traffic(instance: Instance, given: Any, reader: Reader | None) -> Instance:
    """Adds traffic from periods, from text such as `7:00-9:00=0.6,16:00-18:00=75%`, or a table."""
    if reader is None:
        with at("traffic"):
            typed = given.split(",") if isinstance(given, str) else None
            periods = [it for text in typed for it in _typed(text, instance)] if typed else given
        instance = instance.replace(traffic=periods)
        with at("traffic"):
            return _with_near_traffic(instance)
    table, periods = reader.table, []
    for field in (field for field in ("from", "to", "speed") if not table.first(field)):
        raise InputError(f"{table.where}: has no column for {field}; it needs from, to and speed")
    with reader.faults.gathering():
        for record in map(reader.record, table.rows):
            try:
                periods += [] if record.is_faulty else _periods(record, instance)
            except InputError as error:
                record.fault(error)
    with at(table.label):
        has_classes = any(period[3] is not None for period in periods)
        classes = _classes(instance) if has_classes else instance.road_classes
        return _with_near_traffic(instance.replace(traffic=periods, road_classes=classes))


def _with_near_traffic(instance: Instance) -> Instance:
    """Refuses traffic that all lies far from the day. Single periods may be another day's."""
    if periods := instance.traffic:
        check_near(instance, min(it[0] for it in periods), max(it[1] for it in periods))
    return instance


def _typed(text: str, instance: Instance) -> list[tuple[float, ...]]:
    found = _TYPED.fullmatch(text.strip())
    if not found or len(ends := spans(found[1])) != 1 or not all(ends[0]):
        raise InputError(f"expected a period such as 7:00-9:00=0.6, not {shown(text)}")
    speed = cells.number(found[2]) / (100 if found[3] else 1)
    opens, closes = (moment(it, instance, "the time") for it in ends[0])
    return [(*span, speed) for span in _spans(opens, closes, instance)]


def _periods(record: Record, instance: Instance) -> list[tuple[Any, ...]]:
    start, end, typed = map(record.take, ("from", "to", "speed"))
    if None in (start, end, typed):
        raise InputError("needs a start, an end and a speed")
    is_share = "%" in typed + record.reader.table.series("speed")[0].unit
    speed = cells.number_with(typed.rstrip("% "), "," if "," in typed else ".")
    speed /= 100 if is_share else 1
    if speed > 10:
        raise InputError(f"the speed is a factor on the usual one, such as 0.6 or 60%, not {typed}")
    name = one_of("class of road", record.take("class", "all").lower(), [*_CLASSES, "all"])
    index = None if name == "all" else list(_CLASSES).index(name)
    first, last = (record.reader.table.series(field)[0].unit for field in ("from", "to"))
    opens = moment(start, instance, "the time", first or last)
    closes = moment(end, instance, "the time", last or first)
    return [(*span, speed, index) for span in _spans(opens, closes, instance)]


def _spans(opens: float, closes: float, instance: Instance) -> list[tuple[float, float]]:
    """Returns a period's spans. One that runs past midnight holds in the early hours too."""
    if closes < opens and instance.units.time in ("", "min") and DAY / 2 <= opens < DAY:
        return [(0, closes), (opens, closes + DAY)][0 if closes else 1 :]
    return [(opens, closes)]


def _classes(instance: Instance) -> Any:
    """Returns each arc's class of road, going by its mean speed without traffic."""
    factor = _KM_PER_HOUR.get((instance.units.distance, instance.units.time))
    if instance.distances is None or instance.times is None or factor is None:
        raise InputError("classes of road need real roads, or distances and times with their units")
    with np.errstate(invalid="ignore", divide="ignore"):
        speeds = np.nan_to_num(factor * np.divide(instance.distances, instance.times))
    return np.digitize(speeds, list(_CLASSES.values())[1:]).astype(np.uint8)
