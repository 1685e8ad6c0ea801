"""Judges the package's answers to one tiny day, and finds the best plan by brute force."""

import functools
import itertools
import math
from typing import NamedTuple

import pytest

import routewright as rw
from tests.support import timetables
from tests.support.oracles import routes_through, score_of_leaving
from tests.support.route_oracle import Route


class Outing(NamedTuple):
    """A route that works. Its vehicle is away from the wave `leaves` until the wave `is_back`."""

    route: Route
    leaves: float
    is_back: float
    cost: float


class Referee:
    """Takes the cost of a route from `rw.check`, but only once the oracles have confirmed it."""

    def __init__(self, day):
        self.day, self.best_outings = day, []
        self.routes = functools.cache(self._routes)
        self.outing = functools.cache(self._outing)

    def audit(self, plan):
        """Asserts that a plan keeps every rule, and returns its score: first the importance of the
        orders that it leaves out, and then its cost. Orders that wait do not count."""
        assert plan.faults == ()
        outings = []
        for rows, schedule in zip(plan.routes, plan.schedules, strict=True):
            route = Route(plan.instance, schedule.vehicle, rows)
            outings.append(self._audit_route(route, schedule))
            assert self._has_vehicle_for(outings[-1], outings[:-1]), "there are too few vehicles"
        served = [row for rows in plan.routes for row in rows if row in plan.instance.customers]
        assert sorted(served + plan.unserved + plan.waiting) == list(plan.instance.customers)
        missing, _, prizes = score_of_leaving(plan.instance, plan.unserved)
        assert plan.cost == pytest.approx(prizes + sum(outing.cost for outing in outings))
        return missing, plan.cost

    def optimum(self, waves=None, locked=None):
        """The best score of any plan. That plan's outings are left in `best_outings`.

        Args:
            waves: The only ones with which vehicles may leave.
            locked: A vehicle, and the rows with which one of its routes must start.
        """
        best, (owner, promised) = (math.inf, math.inf), locked or (None, [])

        def extend(left, outings, dropped, cost):
            nonlocal best
            missing, _, prizes = score_of_leaving(self.day, dropped)
            if (missing, cost + prizes) >= best:
                return
            if not left:
                best, self.best_outings = (missing, cost + prizes), outings
                return
            first, *others = left
            groups = (it for n in range(len(left)) for it in itertools.combinations(others, n))
            for group, vehicle in itertools.product(list(groups)[::-1], self.day.vehicles):
                rest = [row for row in others if row not in group]
                for route in self.routes(vehicle.name, (first, *group)):
                    if (missing, cost + prizes + route.least_cost()) >= best:
                        break
                    is_promised = vehicle == owner and route.rows[: len(promised)] == promised
                    if set(promised) & set(route.rows) and not is_promised:
                        continue
                    for wave in waves or self.day.waves or [None]:
                        outing = self.outing(route, wave)
                        if outing and self._has_vehicle_for(outing, outings):
                            extend(rest, [*outings, outing], dropped, cost + outing.cost)
            if first not in promised:
                extend(others, outings, [*dropped, first], cost)

        extend(list(self.day.customers), [], [], 0.0)
        return best

    def _routes(self, name, group):
        """Every possible route of that vehicle through these customers, the cheapest first."""
        [vehicle] = [it for it in self.day.vehicles if it.name == name]
        if any((pickup in group) != (end in group) for pickup, end in self.day.pairs.items()):
            return []
        routes = (Route(self.day, vehicle, it) for it in routes_through(self.day, vehicle, group))
        return sorted((route for route in routes if route.is_possible), key=Route.least_cost)

    def _outing(self, route, wave=None):
        """None if the route does not work. Asserts that the checker and the oracles agree."""
        is_known = wave is None or all((it.release or 0) <= wave for it in route.customers)
        if not is_known:
            return None
        departures = None if wave is None else [wave]
        plan = rw.check(self.day, [route.rows], [route.vehicle.name], departures=departures)
        where = f"{route.vehicle.name} {route.rows} at wave {wave}"
        if not route.is_possible:
            assert plan.faults, f"{where} is impossible"
            return None
        # A vehicle is never late just to shorten its shift, so the least lateness comes first.
        tried = timetables.on_a_grid(route, wave)
        least_late = tried.lateness[tried.works].min(initial=math.inf)
        if plan.faults:
            fit = tried.works & tried.is_short & (tried.lateness <= least_late + 1e-9)
            assert not fit.any(), f"{where} works, but {plan.faults}"
            return None
        [schedule] = plan.schedules
        outing = self._audit_route(route, schedule)
        lateness = timetables.as_scheduled(route, schedule).lateness
        assert lateness <= least_late + 1e-6, f"{where} can be less late"
        fit = tried.works & tried.is_short & (tried.lateness <= lateness + 1e-9)
        assert (tried.cost[fit] > outing.cost - 1e-6).all(), f"{where} can be cheaper"
        return outing

    def _audit_route(self, route, schedule):
        where = f"{route.vehicle.name} {route.rows}"
        assert route.is_possible, f"{where} is impossible"
        driven = timetables.as_scheduled(route, schedule)
        assert driven.works & driven.is_short, f"{where} breaks a rule of time"
        times = [float(time[0]) for time in (*driven.starts, driven.end)]
        stated = [*(stop.start for stop in schedule.stops), schedule.end]
        assert stated == pytest.approx(times, abs=1e-5), f"{where} has other times"
        assert schedule.cost == pytest.approx(driven.cost[0]), f"{where} has another cost"
        assert schedule.distance == pytest.approx(route.distance)
        if not self.day.waves:
            return Outing(route, 0, math.inf, schedule.cost)
        leaves = schedule.departure
        assert leaves in self.day.waves, f"{where} leaves between waves"
        assert all((it.release or 0) <= leaves for it in route.customers), f"{where} sees ahead"
        later = (wave for wave in self.day.waves if wave > leaves and wave >= schedule.end - 1e-9)
        return Outing(
            route, leaves, next(later, math.inf) if route.comes_back else math.inf, schedule.cost
        )

    def _has_vehicle_for(self, outing, others):
        vehicle = outing.route.vehicle
        alike = [outing, *(it for it in others if it.route.vehicle == vehicle)]
        away = (sum(it.leaves <= one.leaves < it.is_back for it in alike) for one in alike)
        return vehicle.count is None or max(away) <= vehicle.count
