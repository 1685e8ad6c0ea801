"""Brings a day's log up to now, by the news and else by its own times."""

import math
from collections.abc import Container
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from routewright.errors import at
from routewright.live import goods
from routewright.live.driving import Driver, turned_back
from routewright.live.news import News, Report
from routewright.live.progress import leaving, point_of
from routewright.model import Instance
from routewright.model.identity import orders_of
from routewright.model.past import DayLog, RouteLog, date_of
from routewright.model.stops import Stops
from routewright.model.traffic import Speeds, speeds_of
from routewright.model.values import is_after
from routewright.model.vehicle import home_of


def advanced(log: DayLog, news: News, now: float, instance: Instance, lost: set[str]) -> DayLog:
    """Brings a log that is in the instance's names up to now, and drops orders that are gone.

    Args:
        lost: The types of vehicle that have left the fleet.
    """
    log = news.with_spares(log, instance)
    broken, reports = news.breakdowns(log, instance), news.reports(log, instance)
    promises, on_board = news.promises(log, instance), news.goods_on_board(log, instance)
    advancer, routes = _Advancer(instance, log, now, on_board), []
    for route in log.routes:
        route = replace(route, promised=promises.get(route.number, route.promised))
        is_broken = route.number in broken or route.vehicle in lost
        with at(f"progress of route {route.number}") if route.number in reports else nullcontext():
            route = advancer.advance(route, reports.get(route.number), is_broken)
        if route.calls or (route.is_held and route.vehicle in advancer.homes):
            routes.append(route)
    today = orders_of(instance)
    late = {name: cost for name, cost in log.late.items() if name in today}
    current = DayLog(tuple(routes), now, today, late, date_of(instance))
    return goods.as_told(current, on_board, news.goods_at_depot(instance))


def without_idle_calls(route: RouteLog, stops: Stops, rows: dict[str, int]) -> RouteLog:
    """Drops the calls at places that are gone, and those at a depot that have nothing left to
    unload or would start the route."""
    known = [(at, call) for at, call in enumerate(route.calls) if call.name in rows]
    reloads = {index for index, (_, call) in enumerate(known) if call.is_reload}
    made = stops.calls_of((rows[call.name] for _, call in known), None, reloads)
    pairs = zip(known, made, strict=True)
    kept = {at: it for (at, it), own in pairs if own[0] < stops.unloadings.stop or it.is_reload}
    if not any(at < route.done for at in kept):
        kept = {at: call for at, call in kept.items() if stops.may_hold(rows[call.name])}
        if route.is_homeward and route.done in kept and kept[route.done].is_reload:
            del kept[route.done]
    return route if len(kept) == len(route.calls) else route.keeping(list(kept))


class _Advancer:
    """Moves routes on from the time of their log to `now`."""

    def __init__(
        self, instance: Instance, log: DayLog, now: float, on_board: Container[str]
    ) -> None:
        self._log, self._now, self._on_board = log, now, on_board
        self._today = orders_of(instance)
        self._places = {place.name: place for place in instance.places}
        self._rows = {place.name: row for row, place in enumerate(instance.places)}
        self._stops, first = Stops.of(instance), next(iter(instance.depots.values())).name
        self._speeds = speeds_of(instance.traffic, instance.road_classes)
        self._classes: Any = instance.road_classes
        self._capacities = {vehicle.name: vehicle.capacity for vehicle in instance.vehicles}
        self.homes = {vehicle.name: home_of(vehicle, first) for vehicle in instance.vehicles}

    def advance(self, was: RouteLog, report: Report | None, is_broken: bool) -> RouteLog:
        if not was.calls:
            ready = was.ready if report is None else report[1]
            is_broken |= was.is_broken and report is None
            return self._waiting(replace(was, is_broken=is_broken), ready)
        if was.is_broken and report is None:
            route, ready, is_broken = was, -math.inf, True
        else:
            route, ready = self._drive(was, report)
            if report is not None or route.done != was.done:
                route = replace(route, ready=-math.inf)
        route, is_reported = self._with_goods(route, was), report is not None
        if is_broken:
            route = self._until_breakdown(route, is_known=is_reported or was.is_broken)
        else:
            route = self._without_cancelled(route)
        route = without_idle_calls(route, self._stops, self._rows)
        if not route.done:
            is_held = route.is_homeward or is_reported
            return self._waiting(route, max(ready, route.ready) if is_held else route.ready)
        route = replace(route, loaded=frozenset(filter(self._today.__contains__, route.loaded)))
        if route.is_homeward and not (is_broken or self.homes.get(route.vehicle)):
            # An open route may end later than its last call, which a further stop would hide.
            is_last = route.done == len(route.calls) and route.end > route.calls[-1].departure
            route = replace(route, ready=route.end) if is_last else route
        return route

    def _without_cancelled(self, route: RouteLog) -> RouteLog:
        """Turns the goods of cancelled orders into leftovers, and turns back from their stops."""
        names = (*route.loaded, *(call.name for call in route.calls))
        if not (gone := {name for name in names if name not in self._places}):
            return route
        made, orders = route.calls[: route.done], self._log.orders
        over = sum(call.departure <= self._now for call in made)
        over = max(over, route.done - 1) if route.is_reported else over
        route = goods.without(route, gone, over, orders, self._now)
        if not made or route.is_homeward:
            return route
        keep = route.done
        is_on_its_way = made[-1].start >= self._now and not route.is_reported
        if is_on_its_way and self._is_too_full(route):
            keep -= 1
        while keep and made[keep - 1].name in gone:
            keep -= 1
        return route if keep == route.done else turned_back(route, keep, self._now)

    def _is_too_full(self, route: RouteLog) -> bool:
        """Says whether what the vehicle is heading to collect no longer fits."""
        order = self._today.get(route.calls[route.done - 1].name)
        if order is None or not order.pickup:
            return False
        load = goods.load_of(route, self._today, self._now)
        return bool(goods.excess(load, goods.room_in(self._capacities[route.vehicle], load)))

    def _waiting(self, route: RouteLog, ready: float) -> RouteLog:
        """Puts the route's vehicle at the depot, empty, and free from `ready` on."""
        is_waiting = ready > self._now and not route.is_broken
        flags = replace(route, is_homeward=False, is_reported=False)
        return goods.unloaded(replace(flags, ready=ready if is_waiting else -math.inf))

    def _drive(self, was: RouteLog, report: Report | None) -> tuple[RouteLog, float]:
        """Drives the route up to now, and says when the vehicle is free again."""
        home, now, before = self.homes.get(was.vehicle), self._now, self._log.now
        driver = Driver(was, home, self._places, self._traffic, self._log.late)
        route, done, is_reported = replace(was, is_broken=False), was.done, was.is_reported
        left = [route.departure, *(call.departure for call in route.calls)]
        leaves = left[done]
        if done and not (was.is_homeward and (home or done == len(route.calls))):
            left[done] = leaves = max(leaves, before, was.ready)
        if report is not None:
            known = (self._today.get(c.name) or self._log.orders.get(c.name) for c in was.calls)
            orders = list(filter(None, known))
            point, leaves = point_of(was, home, report[0], orders), report[1]
            route = leaving(route, point, leaves, now, before)
            if point > len(route.calls):
                return replace(route, done=point - 1, is_homeward=True, is_reported=False), leaves
            done, is_reported = point, True
            if was.is_broken and point == len(route.calls):
                # Its way home was never planned.
                return replace(route, done=point, is_homeward=False, is_reported=True), leaves
        elif done and not (is_reported or was.is_homeward):
            last = route.calls[done - 1]
            if is_after(until := last.start + driver.service(last.name), last.departure):
                route, leaves = leaving(route, done, until, -math.inf, now), max(leaves, until)
        is_as_it_was = was.is_homeward and report is None
        if is_as_it_was and done == len(route.calls):
            return route, route.end
        route = driver.drive(replace(route, done=done), leaves, leaves - left[done], now)
        if is_as_it_was and not home and route.done == was.done:
            route = replace(route, is_homeward=True)
        route = replace(route, is_reported=is_reported and route.done == done)
        return route, route.end if route.is_homeward else leaves

    def _with_goods(self, route: RouteLog, was: RouteLog) -> RouteLog:
        """Works out what the vehicle now has on board. Goods get off when it is at a depot."""
        trip, then = self._trip(route, self._now), self._trip(was, self._log.now)
        if trip is None:
            route = goods.unloaded(route)
        elif trip != then:
            route = goods.loaded_anew(route, self._now, self._log.orders, self._places)
        return goods.with_amounts(route, self._log.orders, self._today, self._on_board)

    def _trip(self, route: RouteLog, now: float) -> int | None:
        """Returns the position at which the vehicle's trip starts, or None if it is not out."""
        has_home = self.homes.get(route.vehicle) and not route.is_broken
        is_home = has_home and route.is_homeward and route.end <= now
        return None if is_home or not route.done else route.trip(now)[0].start

    def _until_breakdown(self, route: RouteLog, is_known: bool) -> RouteLog:
        """Cuts the route down to what was served by now. A pair under way is picked up anew."""
        count = sum(is_known or call.start < self._now for call in route.calls[: route.done])
        made = [call for call in route.calls[:count] if call.name in self._rows]
        reloads = {at for at, call in enumerate(made) if call.is_reload}
        stops = self._stops.calls_of((self._rows[call.name] for call in made), None, reloads)
        served = {stop for call in stops for stop in call}
        ends = (self._stops.dropoffs.get(stop, stop) for stop, *_ in stops)
        calls = [call for call, last in zip(made, ends, strict=True) if last in served]
        while calls and calls[-1].is_reload:
            calls.pop()
        lost = ({call.name for call in route.calls} | route.loaded) - {c.name for c in calls}
        route = goods.without(route, lost, count, self._log.orders, self._now)
        end = calls[-1].departure if calls else route.departure
        breaks = tuple(pause for pause in route.breaks if pause[0] < end)
        route = replace(route, calls=tuple(calls), end=end, breaks=breaks, done=len(calls))
        stopped = replace(route, promised=0, is_reported=False, ready=-math.inf)
        return replace(stopped, is_homeward=True, is_broken=True)

    def _traffic(self, *ends: str | None) -> Speeds | None:
        rows = tuple(self._rows.get(name or "") for name in ends)
        is_classed = self._classes is not None and None not in rows
        return self._speeds[self._classes[rows] if is_classed else 0] if self._speeds else None
