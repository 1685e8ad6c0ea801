"""What one vehicle does, and when."""

import datetime as dt
from dataclasses import dataclass

from routewright.model.instance import Instance
from routewright.model.values import Window
from routewright.model.vehicle import Vehicle


@dataclass(frozen=True)
class Stop:
    """One customer on a route.

    Attributes:
        customer: The customer's row.
        load: What is on board on leaving, if the vehicle set out with all that it delivers.
        late: How long after the last window service starts.
    """

    customer: int
    name: str
    arrival: float
    start: float
    departure: float
    load: float | tuple[float, ...]
    late: float

    @property
    def wait(self) -> float:
        """From arrival to the start of service, with any break that is taken meanwhile."""
        return self.start - self.arrival


@dataclass(frozen=True)
class Schedule:
    """One route in time.

    Attributes:
        start_depot: The depot's row.
        end_depot: None for an open route.
        load: What is on board at departure.
    """

    vehicle: Vehicle
    start_depot: int
    end_depot: int | None
    departure: float
    end: float
    stops: tuple[Stop, ...]
    breaks: tuple[Window, ...]
    load: float | tuple[float, ...]
    distance: float
    cost: float


def time_text(instance: Instance, time: float) -> str:
    """A time as the user would write it."""
    if not instance.clock or not 0 <= time < 1e8:
        return f"{round(time, 2):.15g}"
    minutes, seconds = divmod(round(time * 60), 60)
    if instance.day is not None:
        moment = dt.datetime.combine(instance.day, dt.time()) + dt.timedelta(minutes=minutes)
        text = moment.isoformat(" ", "minutes")
    else:
        text = clock_text(minutes)
    return f"{text}:{seconds:02}" if seconds else text


def clock_text(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"
