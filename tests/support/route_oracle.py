"""The cost of one route without breaks or lateness, by other means than the package's.

Each choice of windows gives a system of differences between times, which Floyd and Warshall solve.
"""

import itertools
import math

import numpy as np

import routewright as rw


def route_cost(instance, vehicle, route):
    """None if the route is infeasible."""
    stops = [instance.places[row] for row in route]
    customers = [stop for stop in stops if isinstance(stop, rw.Customer)]
    if not (is_allowed(vehicle, stops, customers) and holds_its_goods(instance, vehicle, stops)):
        return None
    rows = {place.name: row for row, place in enumerate(instance.places)}
    home = rows[vehicle.start_depot or instance.places[0].name]
    end = None if vehicle.open_route else rows.get(vehicle.end_depot, home)
    path = [None if vehicle.open_start else home, *route, end]
    lengths, times = zip(
        *(arc(instance, vehicle, *ends) for ends in itertools.pairwise(path)), strict=True
    )
    stays = [stay(instance, vehicle, *ends) for ends in itertools.pairwise(path[:-1])]
    duration = least_duration(instance, vehicle, path, times, stays)
    limits = [
        (duration, vehicle.max_duration),
        (sum(times), vehicle.max_driving),
        (sum(lengths), vehicle.max_distance),
    ]
    if duration == math.inf or any(value > limit + 1e-7 for value, limit in limits):
        return None
    serving = sum(time for stop, time in zip(stops, stays, strict=True) if stop in customers)
    load = sum(np.ravel(c.demand)[0] + np.ravel(c.pickup)[0] for c in customers)
    return (
        vehicle.fixed_cost
        + vehicle.distance_cost * sum(lengths)
        + vehicle.driving_cost * sum(times)
        + vehicle.service_cost * serving
        + vehicle.time_cost * duration
        + vehicle.overtime_cost * max(0, duration - vehicle.overtime_after)
        + instance.duration_balance * duration**2
        + instance.load_balance * load**2
        + sum(
            c.preference_cost for c in customers if c.preferred and vehicle.name not in c.preferred
        )
    )


def is_allowed(vehicle, stops, customers):
    reloads = [stop.name for stop in stops if isinstance(stop, rw.Depot)]
    limits = [(len(customers), vehicle.max_stops), (len(reloads), vehicle.max_reloads)]
    return (
        all(most is None or count <= most for count, most in limits)
        and set(reloads) <= set(vehicle.reload_depots)
        and all(set(customer.skills) <= set(vehicle.skills) for customer in customers)
    )


def trip_from(stops):
    return list(itertools.takewhile(lambda stop: isinstance(stop, rw.Customer), stops))


def holds_its_goods(instance, vehicle, stops):
    """Each parcel on board is kept under the name of where it goes."""
    wanted = {each.deliver_to for each in instance.customers.values()}
    parcels = {}
    for at, stop in enumerate([None, *stops]):
        if not isinstance(stop, rw.Customer):
            trip = trip_from(stops[at:])
            parcels = {name: load for name, load in parcels.items() if name in wanted}
            parcels |= {each.name: each.demand for each in trip if each.name not in wanted}
            if not keeps_backhauls(instance.backhauls, trip):
                return False
        elif parcels.pop(stop.name, None) is None:
            return False
        else:
            parcels[stop.deliver_to or f"depot, from {stop.name}"] = stop.pickup
        if np.any(sum(map(np.asarray, parcels.values())) > np.asarray(vehicle.capacity)):
            return False
    return not wanted & parcels.keys()


def keeps_backhauls(backhauls, trip):
    word = "".join(
        "d" * bool(np.any(s.demand)) + "p" * bool(np.any(s.pickup) and not s.deliver_to)
        for s in trip
    )
    return backhauls == "mixed" or ("pd" not in word and (backhauls == "last" or word[:1] != "p"))


def arc(instance, vehicle, start, end):
    if start is None or end is None:
        return 0, 0
    one, other = instance.places[start], instance.places[end]
    length = time = math.hypot(one.x - other.x, one.y - other.y)
    if profile := (instance.profiles or {}).get(vehicle.profile):
        length = length if profile.distances is None else profile.distances[start, end]
        time = profile.times[start, end]
    return length, time / (vehicle.speed or 1)


def stay(instance, vehicle, before, row):
    stop, last = instance.places[row], None if before is None else instance.places[before]
    if isinstance(stop, rw.Depot):
        return stop.reload_time
    has_moved = last is None or (last.x, last.y) != (stop.x, stop.y)
    setup = (stop.setup_per_type or {}).get(vehicle.name, stop.setup)
    return has_moved * setup + (stop.service_per_type or {}).get(vehicle.name, stop.service)


def rides(stops):
    """From one of the times of `least_duration` to another, with the limit."""
    depots = [1, *(at for at, s in enumerate(stops, 2) if isinstance(s, rw.Depot)), len(stops) + 2]
    times = {stop.name: at for at, stop in enumerate(stops, 2)}
    for at, stop in ((at, s) for at, s in enumerate(stops, 2) if isinstance(s, rw.Customer)):
        if stop.deliver_to:
            yield at, times[stop.deliver_to], stop.max_ride
        elif np.any(stop.pickup):
            yield at, min(depot for depot in depots if depot > at), stop.max_ride
        if np.any(stop.demand) or not (stop.deliver_to or np.any(stop.pickup)):
            yield max(depot for depot in depots if depot < at), at, stop.max_ride


def least_duration(instance, vehicle, path, times, stays):
    """The times are the origin, the departure, the start of each stop, and the end."""
    stops = [instance.places[row] for row in path[1:-1]]
    opens, closes = vehicle.shift or (0, math.inf)
    closes = min(closes, math.inf if path[-1] is None else instance.places[path[-1]].window[1])
    choices = [
        [(opens, closes)],
        *(getattr(s, "windows", [s.window]) for s in stops),
        [(opens, closes)],
    ]
    best = math.inf
    for windows in itertools.product(*choices):
        most = np.where(np.eye(len(path) + 1), 0, np.inf)  # From the row's time to the column's.
        for at, (earliest, latest) in enumerate(windows, 1):
            is_loading = at == 1 or (at < len(path) and isinstance(stops[at - 2], rw.Depot))
            releases = [s.release or 0 for s in trip_from(stops[at - 1 :])] * is_loading
            most[at, 0], most[0, at] = -max([earliest, *releases]), latest
        for at, (time, spent) in enumerate(zip(times, [0, *stays], strict=True), 1):
            most[at + 1, at] = -(time + spent)
        for first, last, limit in rides(stops):
            most[first, last] = min(most[first, last], [0, 0, *stays][first] + limit)
        for via in range(len(most)):
            most = np.minimum(most, most[:, [via]] + most[via])
        if most.diagonal().min() > -1e-7:
            best = min(best, -most[-1, 1])
    return best
