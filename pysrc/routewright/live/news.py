"""What has happened since the earlier plan, as `solve` and `quote` are told it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from routewright.errors import LARGEST_NUMBER, InputError, at, one_of, real, shown, whole
from routewright.live.labels import OrderLabels, route_number, vehicles_called
from routewright.model import Instance, values
from routewright.model.identity import orders_of
from routewright.model.past import DayLog, RouteLog, date_of
from routewright.model.schedule import check_near, time_text
from routewright.model.values import as_list
from routewright.notes import note

# A stop, and when the vehicle leaves it.
Report = tuple[str, float]


@dataclass(frozen=True)
class News:
    """The news as the user gave them. The methods check them against the day's log."""

    now: float | None = None
    progress: Any = None
    broken: Any = ()
    locked: Any = None
    on_board: Any = ()
    at_depot: Any = ()
    late_cost: float | None = None
    change_cost: float = 0.0
    afresh: bool = False

    @property
    def given(self) -> list[str]:
        """The names of the arguments that were given."""
        lists = (name for name in ("broken", "on_board", "at_depot") if as_list(vars(self)[name]))
        others = ("now", "progress", "locked", "late_cost")
        said = (name for name in others if vars(self)[name] is not None)
        return [*said, *lists, *(["change_cost"] if self.change_cost else [])]

    def check(self, has_initial: bool) -> None:
        if self.now is None and self.progress is not None:
            raise InputError("progress needs now")
        for name in () if has_initial else self.given:
            raise InputError(f"{name} needs an initial plan")

    def given_time(self) -> float | None:
        return None if self.now is None else real("now", self.now, -LARGEST_NUMBER)

    def time(self, log: DayLog, instance: Instance) -> float:
        """Returns the time to plan from, which is never before the log's own."""
        now = log.now if (given := self.given_time()) is None else given
        if given is not None:
            with at("now"):
                check_near(instance, given)
        if max(now, log.now) == -math.inf:
            for name in {"on_board", "at_depot", "late_cost"}.intersection(self.given):
                raise InputError(f"{name} needs now")
        elif log.date and (today := date_of(instance)) and log.date != today:
            dates = f"is for {log.date:.40}, and the orders are for {today:.40}"
            raise InputError(f"the initial plan {dates}; to take only its routes, say afresh")
        if now < log.now:
            note(f"the initial plan was made at {time_text(instance, log.now)}, so that is now")
        return max(now, log.now)

    def price_of_a_change(self) -> float:
        return real("change_cost", self.change_cost)

    def promises(self, log: DayLog, instance: Instance) -> dict[int, int]:
        """Returns how many first calls must stay, for each route that `locked` names."""
        routes = {route.number: route for route in log.planned}
        if self.locked is None:
            return {}
        if isinstance(self.locked, Mapping):
            given = {route_number(r, log, instance, "locked"): n for r, n in self.locked.items()}
        elif hasattr(self.locked, "__len__") and len(self.locked) == len(routes):
            given = dict(zip(routes, self.locked, strict=True))
        else:
            raise InputError(f"locked needs a number of stops for each of the {len(routes)} routes")
        names, counts = {place.name for place in instance.places}, {}
        for number, count in given.items():
            calls = routes[number].calls if number in routes else ()
            counts[number] = whole(f"locked for route {number}", count, 0, len(calls))
            for call in calls[: counts[number]]:
                one_of("locked customer", call.name, names)
        return counts

    def with_spares(self, log: DayLog, instance: Instance) -> DayLog:
        """Adds an empty route for each vehicle that has broken down without having a route."""
        single = {vehicle.name for vehicle in instance.vehicles if vehicle.count == 1}
        for label in (each for each in as_list(self.broken) if isinstance(each, str)):
            vehicles = vehicles_called(label, instance)
            if len(vehicles) == 1 and vehicles <= single - {route.vehicle for route in log.routes}:
                spare = RouteLog(log.free_number(), min(vehicles))
                log = replace(log, routes=(*log.routes, spare))
        return log

    def breakdowns(self, log: DayLog, instance: Instance) -> set[int]:
        return {route_number(each, log, instance, "broken") for each in as_list(self.broken)}

    def reports(self, log: DayLog, instance: Instance) -> dict[int, Report]:
        if not isinstance(self.progress, Mapping | None):
            raise InputError(f"progress must map routes to pairs, not {shown(self.progress)}")
        reports = {}
        for label, report in (self.progress or {}).items():
            if (number := route_number(label, log, instance, "progress")) in reports:
                raise InputError(f"progress names route {number} twice")
            with at(f"progress of route {number}"):
                if not values.is_many(report) or len(report := tuple(report)) != 2:
                    raise InputError(f"expected a stop and a time, not {shown(report)}")
                reports[number] = str(report[0]), real("the time", report[1], -LARGEST_NUMBER)
                check_near(instance, reports[number][1])
        return reports

    def goods_on_board(self, log: DayLog, instance: Instance) -> dict[str, int | None]:
        """Returns the route of each order in `on_board`, or None if any may have its goods."""
        given, orders = self.on_board, OrderLabels(orders_of(instance).values())
        found = {}
        for label in as_list(given):
            route = given[label] if isinstance(given, Mapping) else None
            number = None if route is None else route_number(route, log, instance, "on_board")
            found[orders.name_of(label, "order on board")] = number
        for name in found.keys() & self.goods_at_depot(instance):
            raise InputError(f"{name} cannot be both on board and at the depot")
        return found

    def goods_at_depot(self, instance: Instance) -> set[str]:
        orders = OrderLabels(orders_of(instance).values())
        return {orders.name_of(label, "order at the depot") for label in as_list(self.at_depot)}
