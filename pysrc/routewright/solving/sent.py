"""What has left with the earlier waves of a day."""

import math
from os import PathLike
from typing import Any

from routewright.errors import InputError, at, one_of
from routewright.formats.files import is_in_memory
from routewright.formats.plans.reading import log_in
from routewright.live.matching import matched
from routewright.model import Instance, values
from routewright.model.core import Core
from routewright.model.departures import ROUNDING, wave_at
from routewright.model.past import DayLog
from routewright.model.schedule import time_text
from routewright.phrases import listed


class Sent:
    """The routes that have left with earlier waves.

    Attributes:
        stops: The core's stops on them, as far as the instance still lists those.
        vehicles: The fleet entry of each route, and when it ends.
        routes: The highest number that a route has had.
    """

    def __init__(self, plans: Any, day: Instance, wave: int) -> None:
        """Read the plans. None, or a plan without routes, is a wave with which nothing left."""
        self.vehicles, self.routes = list[tuple[int, float]](), 0
        core, seen = Core.of(day), set[tuple[object, ...]]()
        types = [vehicle.name for vehicle in day.vehicles]
        waves, idle, names = set[int](), 0, set[str]()
        for plan in plans if values.is_many(plans) and not is_in_memory(plans) else [plans]:
            log = DayLog() if plan is None else _in_todays_names(log_in(plan, day), day)
            idle += not log.planned
            for route in log.planned:
                label = plan if isinstance(plan, str | PathLike) else "sent"
                with at(f"{label}, route {route.number}"):
                    if math.isnan(route.departure):
                        raise InputError("does not say when it left")
                    if (left := wave_at(day, route.departure)) >= wave:
                        when = time_text(day, route.departure)
                        raise InputError(f"leaves at {when}, which is not an earlier wave")
                    vehicle = types.index(one_of("vehicle", route.vehicle, types))
                own = [call.name for call in route.calls]
                if (key := (left, route.number, *own)) not in seen:
                    end = math.inf if math.isnan(route.end) else route.end
                    self.vehicles.append((left * len(types) + vehicle, end))
                    self.routes = max(self.routes, route.number)
                    seen.add(key)
                    waves.add(left)
                    names.update(own)
        _check_all_told(core, wave, waves, idle)
        stops = (at for at, each in enumerate(day.customers.values()) if each.name in names)
        self.stops = sorted({stop for at in stops for stop in core.stops.order_of(at)})


def _in_todays_names(log: DayLog, day: Instance) -> DayLog:
    """Match a log's orders with today's, but with none that came in after its routes left."""
    left = max((route.departure for route in log.planned), default=math.inf)
    orders = (each for each in day.customers.values() if each.id is None)
    new = {each.name for each in orders if each.release and each.release > left + ROUNDING}
    return matched(log, day, "record", new=new)


def _check_all_told(core: Core, wave: int, told: set[int], idle: int) -> None:
    """Refuse to go on if a vehicle of a limited type may be out on a route that is not known.

    Args:
        told: The earlier waves whose routes are known.
        idle: How many others are known to have had none.
    """
    day, rules, types = core.instance, core.wave_day, len(core.instance.vehicles)

    def may_still_be_out(earlier: int) -> bool:
        for index, vehicle in enumerate(day.vehicles):
            then, now = earlier * types + index, wave * types + index
            back = rules.back_for(then, day.waves[earlier] + vehicle.max_duration)
            is_on_duty = rules.is_on_duty(then) and rules.is_on_duty(now)
            if vehicle.count is not None and is_on_duty and back > wave:
                return True
        return False

    unknown = [earlier for earlier in range(wave) if earlier not in told]
    if len(doubtful := list(filter(may_still_be_out, unknown))) > idle:
        times = listed((time_text(day, day.waves[at]) for at in doubtful), 12, "or")
        raise InputError(
            f"vehicles that left at {times} may still be out; name the plan of each earlier wave "
            "in sent, or none for one with which nothing left"
        )
