"""What has left with the earlier waves of a day."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

from routewright.errors import InputError, at, one_of
from routewright.formats.plans.reading import listing_of
from routewright.model import Instance, values
from routewright.model.core import Core
from routewright.model.departures import back_for, wave_at
from routewright.model.plan import Plan
from routewright.model.schedule import time_text


@dataclass
class Sent:
    """Attributes:
    stops: The core's indices of those that the instance still lists.
    vehicles: The type of each, and the first wave that can use it again.
    routes: The highest number that a route has had.
    """

    stops: list[int] = field(default_factory=list)
    vehicles: list[tuple[int, int]] = field(default_factory=list)
    routes: int = 0

    @staticmethod
    def of(plans: Iterable[Plan | str | PathLike[str]], day: Instance, wave: int) -> "Sent":
        sent, core, seen = Sent(), Core.of(day), set[tuple[object, ...]]()
        types = [vehicle.name for vehicle in day.vehicles]
        given: Any = plans if values.is_many(plans) else [plans]
        for plan in given:
            for route in (route for route in listing_of(plan, day).routes if route.stops):
                with at(f"{'sent' if isinstance(plan, Plan) else plan}, route {route.number}"):
                    if route.departure is None:
                        raise InputError("does not say when it left")
                    if wave_at(day, route.departure) >= wave:
                        when = time_text(day, route.departure)
                        raise InputError(f"leaves at {when}, which is not an earlier wave")
                    vehicle = types.index(one_of("vehicle", route.vehicle, types))
                if (key := (route.departure, *(stop.name for stop in route.stops))) not in seen:
                    end = route.end or max(stop.departure or 0 for stop in route.stops)
                    sent.vehicles.append((vehicle, back_for(core, vehicle, end)))
                    sent.routes = max(sent.routes, route.number)
                    seen.add(key)
        names = {name for _, *stops in seen for name in stops}
        stops = (at for at, each in enumerate(day.customers.values()) if each.name in names)
        sent.stops = sorted({stop for at in stops for stop in core.stops.order_of(at)})
        return sent
