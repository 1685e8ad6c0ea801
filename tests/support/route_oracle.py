"""What the manual says of one route, worked out without any of the package's arithmetic."""

import itertools
import math

import numpy as np

import routewright as rw

_EARTH_RADIUS_KM = 6371.0088
_ROUNDINGS = {
    "exact": float,
    "dimacs": lambda value: np.floor(value * 10 + 1e-9) / 10,
    "round": lambda value: np.floor(value + 0.5),
    "thousandths": lambda value: np.floor(value * 1000 + 0.5) / 1000,
}


class Route:
    """All that can be said of a route before it is timed. It has one more leg than stops.

    Attributes:
        is_possible: Whether it keeps every rule that has nothing to do with the clock. If it does
            not, the attributes about time are missing.
        loads: What is on board on each leg, in each dimension.
        times: How long each leg takes without traffic.
        periods: The traffic on each leg. The first period that holds at a time counts.
        stays: How long each stop takes, with its set-up.
        rides: From the end of which stop to the start of which a longest ride runs, and its limit.
            The departure counts as stop 0, and the end as the stop after the last.
    """

    def __init__(self, instance, vehicle, rows):
        self.instance, self.vehicle, self.rows = instance, vehicle, list(rows)
        self.stops = [instance.places[row] for row in rows]
        self.customers = [stop for stop in self.stops if isinstance(stop, rw.Customer)]
        depots = {depot.name: row for row, depot in instance.depots.items()}
        home = depots[vehicle.start_depot or next(iter(depots))]
        start = None if vehicle.open_start else home
        end = None if vehicle.open_route else depots.get(vehicle.end_depot, home)
        self.path, self.comes_back = [start, *rows, end], start == end
        self.is_possible = self._is_allowed() and self._carry() and self._measure()
        if self.is_possible:
            self._find_hours()

    def cost(self, duration, driving):
        """The whole cost but for lateness."""
        vehicle = self.vehicle
        overtime = vehicle.overtime_cost * np.maximum(duration - vehicle.overtime_after, 0)
        balance = self.instance.duration_balance * duration**2
        by_time = vehicle.time_cost * duration + vehicle.driving_cost * driving
        return self._untimed_cost + by_time + overtime + balance

    def least_cost(self):
        """A bound that no timetable beats."""
        driving = sum(self.times) / max([1, *(period[2] for period in self.instance.traffic)])
        return self.cost(driving + sum(self.stays), driving)

    def _is_allowed(self):
        vehicle = self.vehicle
        return (vehicle.max_stops is None or len(self.customers) <= vehicle.max_stops) and all(
            set(it.skills) <= set(vehicle.skills)
            and vehicle.name in (it.vehicles or [vehicle.name])
            for it in self.customers
        )

    def _carry(self):
        """Follows each parcel from where it gets on to where it gets off. A parcel is its order,
        its load, its goal and the stop where it got on, and its goal is None for any reload."""
        self.loads, self.rides, self.reloads = [], [], []
        wanted = {it.deliver_to for it in self.instance.customers.values()}
        bound, self.trips = set(), {0: []}
        for at, stop in enumerate(self.stops, 1):
            if isinstance(stop, rw.Customer):
                self.trips[max(self.trips)].append(stop)
                bound.add(stop.deliver_to)
            elif stop.name in bound:
                bound.remove(stop.name)
            else:
                self.trips[at] = []
                self.reloads.append(stop.name)
        on_board = []

        def unload(at, *goals):
            off = [parcel for parcel in on_board if parcel[2] in goals]
            on_board[:] = [parcel for parcel in on_board if parcel[2] not in goals]
            self.rides += [(on, at, it.max_ride) for it, _, _, on in off if it.max_ride < math.inf]
            return off

        for at, stop in enumerate([None, *self.stops]):
            if at in self.trips:
                unload(at, None)
                brought = (it for it in self.trips[at] if it.name not in wanted)
                on_board += [(it, it.demand, it.name, at) for it in brought if _is_delivery(it)]
            elif not unload(at, stop.name) and stop.name in wanted:
                return False
            if isinstance(stop, rw.Customer) and (stop.deliver_to or _has(stop.pickup)):
                on_board.append((stop, stop.pickup, stop.deliver_to, at))
            self.loads.append(_total(load for _, load, _, _ in on_board))
        last = self.path[-1]
        unload(len(self.stops) + 1, None, last is not None and self.instance.places[last].name)
        most_reloads, capacity = self.vehicle.max_reloads, _dimensions(self.vehicle.capacity)
        return (
            not on_board
            and all(a <= b + 1e-9 for it in self.loads for a, b in zip(it, capacity, strict=False))
            and set(self.reloads) <= set(self.vehicle.reload_depots)
            and (most_reloads is None or len(self.reloads) <= most_reloads)
            and all(_keeps_backhauls(self.instance.backhauls, it) for it in self.trips.values())
        )

    def _measure(self):
        instance, vehicle, legs = self.instance, self.vehicle, list(itertools.pairwise(self.path))
        lengths, self.times = zip(*(arc(instance, vehicle, *leg) for leg in legs), strict=True)
        self.stays = [_stay(instance, vehicle, *leg) for leg in legs[:-1]]
        self.distance = sum(lengths)
        if self.distance == math.inf or self.distance > vehicle.max_distance + 1e-9:
            return False
        verdict = instance.rule and instance.rule(self.stops, vehicle)
        # Unloading at a tip is a service, and reloading is not.
        serving = sum(time for at, time in enumerate(self.stays, 1) if at not in self.trips)
        load = _total(load for it in self.customers for load in (it.demand, it.pickup))[0]
        strangers = (it for it in self.customers if vehicle.name not in it.preferred)
        self._untimed_cost = (
            vehicle.fixed_cost
            + vehicle.distance_cost * self.distance
            + vehicle.service_cost * serving
            + instance.load_balance * load**2
            + sum(it.preference_cost for it in strangers if it.preferred)
            + (0 if verdict is True else verdict or 0)
        )
        return verdict is not False

    def _find_hours(self):
        first, *_, last = (
            (0, math.inf) if row is None else self.instance.places[row].window
            for row in (self.path[0], self.path[-1])
        )
        opens, closes = self.vehicle.shift or (0, math.inf)
        ready = {at: max([0, *(it.release or 0 for it in trip)]) for at, trip in self.trips.items()}
        self.earliest, self.last_departure = max(opens, first[0], ready[0]), min(closes, first[1])
        self.latest = min(closes, last[1])
        self.windows = [
            getattr(stop, "windows", None)
            or [(max(stop.window[0], ready.get(at, 0)), stop.window[1])]
            for at, stop in enumerate(self.stops, 1)
        ]
        self.late_costs = [getattr(stop, "late_cost", None) for stop in self.stops]
        self.periods = [_periods(self.instance, *leg) for leg in itertools.pairwise(self.path)]


def arc(instance, vehicle, start, end):
    """The distance from one row to another, and the time that it takes without traffic."""
    if start is None or end is None:
        return 0, 0
    profile = (instance.profiles or {}).get(vehicle.profile, instance)
    distances = instance.distances if profile.distances is None else profile.distances
    times = instance.times if profile.times is None else profile.times
    length = _straight(instance, start, end) if distances is None else distances[start, end]
    time = length / instance.speed if times is None else times[start, end]
    rounded = _ROUNDINGS[instance.rounding]
    return rounded(length), rounded(time) * instance.speed / (vehicle.speed or instance.speed)


def _straight(instance, start, end):
    points = [(place.x, place.y) for place in (instance.places[start], instance.places[end])]
    if not instance.geographic:
        return math.dist(*points)
    on_globe = [
        (math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat))
        for lon, lat in (map(math.radians, point) for point in points)
    ]
    return 2 * _EARTH_RADIUS_KM * math.asin(math.dist(*on_globe) / 2)


def _periods(instance, start, end):
    has_class = instance.road_classes is not None and None not in (start, end)
    own = (instance.road_classes[start, end],) if has_class else None
    return tuple(it for road in (own, ()) for it in instance.traffic if it[3:] == road)


def _stay(instance, vehicle, before, row):
    stop, last = instance.places[row], None if before is None else instance.places[before]
    if isinstance(stop, rw.Depot):
        return stop.reload_time
    has_moved = last is None or (last.site or (last.x, last.y)) != (stop.site or (stop.x, stop.y))
    setup = (stop.setup_per_type or {}).get(vehicle.name, stop.setup)
    return has_moved * setup + (stop.service_per_type or {}).get(vehicle.name, stop.service)


def _dimensions(load):
    return load if isinstance(load, tuple) else (load,)


def _has(load):
    return any(_dimensions(load))


def _total(loads):
    return [sum(it) for it in itertools.zip_longest([0], *map(_dimensions, loads), fillvalue=0)]


def _is_delivery(order):
    """A stop without any goods counts as one."""
    return _has(order.demand) or not (order.deliver_to or _has(order.pickup))


def _keeps_backhauls(backhauls, trip):
    word = "".join("d" * _has(s.demand) + "p" * (_has(s.pickup) and not s.deliver_to) for s in trip)
    return backhauls == "mixed" or ("pd" not in word and (backhauls == "last" or word[:1] != "p"))


def route_cost(instance, vehicle, rows):
    """The exact cost of a route without breaks, lateness or traffic. None if it is infeasible."""
    route = Route(instance, vehicle, rows)
    if not route.is_possible or sum(route.times) > vehicle.max_driving + 1e-7:
        return None
    duration = _least_duration(route)
    if duration == math.inf or duration > vehicle.max_duration + 1e-7:
        return None
    return route.cost(duration, sum(route.times))


def _least_duration(route):
    """Each choice of windows gives a system of differences between times, which Floyd and Warshall
    solve. The times are hour zero, the departure, the start of each stop, and the end."""
    first, last = [(route.earliest, route.last_departure)], [(route.earliest, route.latest)]
    best, stays = math.inf, [0, *route.stays]
    for windows in itertools.product(first, *route.windows, last):
        # The most by which the column's time may be later than the row's.
        most = np.where(np.eye(len(windows) + 1), 0, np.inf)
        for at, (earliest, latest) in enumerate(windows, 1):
            most[at, 0], most[0, at] = -earliest, latest
        for at, (time, spent) in enumerate(zip(route.times, stays, strict=True), 1):
            most[at + 1, at] = -(time + spent)
        for on, off, limit in route.rides:
            most[on + 1, off + 1] = min(most[on + 1, off + 1], stays[on] + limit)
        for via in range(len(most)):
            most = np.minimum(most, most[:, [via]] + most[via])
        if most.diagonal().min() > -1e-7:
            best = min(best, -most[-1, 1])
    return best
