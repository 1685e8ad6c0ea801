"""What one vehicle does, and when."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, Literal

from routewright.errors import InputError
from routewright.model.instance import Instance
from routewright.model.values import Window, as_tuple, is_after
from routewright.model.vehicle import Vehicle

StopKind = Literal["delivery", "pickup", "exchange", "dropoff", "reload", "unload"]
# The kinds that are at a depot.
AT_DEPOT = ("reload", "unload")
# A time is far from a day if it is ten days after it. Without a unit, only a Unix time is.
_FAR, _UNIX_MINUTES = {"min": 14_400, "s": 864_000, "h": 240}, 1e7


@dataclass(frozen=True)
class Stop:
    """One customer on a route, or one call at a depot.

    Attributes:
        customer: The customer's row, or the depot's.
        load: What is on board on leaving. A trip sets out with all that it delivers.
        late: How long after the last window service starts.
        kind: An "exchange" both delivers and collects, and a "dropoff" is the end of a pair.
            At an "unload", the goods that are bound for that depot get off.
    """

    customer: int
    name: str
    arrival: float
    start: float
    departure: float
    load: float | tuple[float, ...]
    late: float
    kind: StopKind = "delivery"

    @property
    def wait(self) -> float:
        """The time from arrival to the start of service, with any break taken meanwhile."""
        return self.start - self.arrival if is_after(self.start, self.arrival) else 0.0


@dataclass(frozen=True)
class Schedule:
    """One route in time.

    Attributes:
        start_depot: The depot's row; None for an open start.
        end_depot: None for an open route.
        load: What is on board at departure.
        number: What the outputs call the route. Re-planning keeps it, so numbers may be skipped.
    """

    vehicle: Vehicle
    start_depot: int | None
    end_depot: int | None
    departure: float
    end: float
    stops: tuple[Stop, ...]
    breaks: tuple[Window, ...]
    load: float | tuple[float, ...]
    distance: float
    cost: float
    number: int = field(default=0, compare=False)


def path_of(schedule: Schedule) -> list[int | None]:
    """Returns the rows of a route's start, stops and end. An open end is None."""
    return [schedule.start_depot, *(stop.customer for stop in schedule.stops), schedule.end_depot]


def goods_at(instance: Instance, row: int, pickup: int | None) -> dict[str, Any]:
    """Returns what to "deliver" and "collect" at a row. For a drop-off, give its `pickup`'s row."""
    customer = instance.customers[row]
    deliver = as_tuple(customer.demand)
    if pickup is not None:
        carried = as_tuple(instance.customers[pickup].pickup)
        deliver = tuple(map(sum, zip_longest(deliver, carried, fillvalue=0.0)))
    goods = {"deliver": deliver, "collect": as_tuple(customer.pickup)}
    return {key: load if len(load) > 1 else load[0] for key, load in goods.items() if any(load)}


def check_near(instance: Instance, start: float, end: float | None = None) -> None:
    """Refuses a time or a period that lies so far from the day that it must be in another unit."""
    unit = "min" if instance.clock else instance.units.time
    end, earliest = start if end is None else end, start - _FAR.get(unit, 10 * _UNIX_MINUTES)

    def windows() -> Iterator[Window]:
        yield from (depot.window for depot in instance.depots.values())
        yield from (vehicle.shift for vehicle in instance.vehicles if vehicle.shift)
        for customer in instance.customers.values():
            yield from (*customer.windows, (customer.release or 0, math.inf))

    def times() -> Iterator[float]:
        return (time for window in windows() for time in window if 0 < time < math.inf)

    first = next((opens for opens, _ in windows() if opens), 0)
    is_early = end > 0 and first > max(2 * end, _UNIX_MINUTES)
    is_late = earliest > 0 and all(time < earliest for time in times())
    if is_early or (is_late and (instance.clock or any(times()))):
        near = first if is_early else max(times(), default=0)
        own = f"{near:.15g} is {time_text(instance, near)}" if instance.clock else f"{near:.15g}"
        advice = f"give it in {unit or 'the same unit'}, as the instance has them: {own}"
        raise InputError(f"{start:.15g} is far from the day's times; {advice}")


def time_text(instance: Instance, time: float) -> str:
    """Returns a time as the user would write it."""
    if not instance.clock or not 0 <= time < 1e8:
        return f"{round(time, 2):.15g}"
    minutes, seconds = divmod(round(time * 60), 60)
    if instance.day is not None:
        moment = dt.datetime.combine(instance.day, dt.time()) + dt.timedelta(minutes=minutes)
        text = moment.isoformat(" ", "minutes")
    else:
        text = clock_text(minutes)
    return f"{text}:{seconds:02}" if seconds else text


def minute_text(instance: Instance, time: float) -> str:
    """Returns a time as the user would write it, without the seconds of a clock time."""
    return time_text(instance, round(time) if instance.clock and math.isfinite(time) else time)


def clock_text(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"
