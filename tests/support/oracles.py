"""Brute force, written without any of the package's own arithmetic."""

import functools
import itertools
import math

import numpy as np

import routewright as rw


def random_plain(seed, customers, vehicles=None):
    """Makes a day of deliveries on one-way roads that are far from the triangle inequality."""
    rng, size = np.random.default_rng(seed), customers + 1
    opens = rng.uniform(0, 120, size)
    windows = np.column_stack([opens, opens + rng.uniform(20, 150, size)])
    windows[0] = 0, 320
    return rw.Instance.from_arrays(
        distances=rng.uniform(1, 50, (size, size)),
        times=rng.uniform(1, 50, (size, size)),
        demands=rng.integers(1, 6, size),
        windows=windows,
        service=rng.uniform(0, 8, size),
        capacity=12,
        vehicles=vehicles,
    )


def plain_route_cost(instance, route):
    """Returns the length of a route on such a day, or None if it is infeasible."""
    time, (depot, *_) = 0.0, instance.places
    for before, row in itertools.pairwise([0, *route]):
        customer = instance.places[row]
        time = max(time + instance.times[before, row], customer.window[0])
        if time > customer.window[1]:
            return None
        time += customer.service
    load = sum(instance.places[row].demand for row in route)
    if (
        time + instance.times[route[-1], 0] > depot.window[1]
        or load > instance.vehicles[0].capacity
    ):
        return None
    return sum(instance.distances[a, b] for a, b in itertools.pairwise([0, *route, 0]))


def optimum(instance, route_cost, objective="distance"):
    """The least (importance unserved, routes if they count, cost) over all plans.

    `route_cost(vehicle, route)` is None for an infeasible route.
    """
    rows = frozenset(instance.customers)
    fleet = [v for v in instance.vehicles for _ in range(len(rows) if v.count is None else v.count)]

    @functools.cache
    def cheapest(vehicle, group):
        costs = (route_cost(vehicle, order) for order in routes_through(instance, vehicle, group))
        return min((cost for cost in costs if cost is not None), default=math.inf)

    @functools.cache
    def best(index, left):
        if index == len(fleet):
            return score_of_leaving(instance, left)
        options = [best(index + 1, left)]
        for size in range(1, len(left) + 1):
            for group in itertools.combinations(sorted(left), size):
                if (cost := cheapest(fleet[index], group)) < math.inf:
                    missing, routes, rest = best(index + 1, left - set(group))
                    options.append((missing, routes + (objective == "fleet"), rest + cost))
        return min(options)

    return best(0, rows)


def routes_through(instance, vehicle, group):
    """Yields every order of these customers, with and without calls at depots between them."""
    bound = {instance.customers[row].deliver_to for row in group}
    tips, reloads = (
        [[row] for row, depot in instance.depots.items() if depot.name in names]
        for names in (bound, vehicle.reload_depots)
    )
    unloadings = [[], *tips, *([*one, *other] for one, other in itertools.permutations(tips, 2))]
    between = {(*tip, *reload) for tip in unloadings for reload in [[], *reloads]}
    for stops in itertools.permutations(group):
        for calls in itertools.product(*[between] * (len(stops) - 1), unloadings):
            yield [row for stop, after in zip(stops, calls, strict=True) for row in (stop, *after)]


def score_of_leaving(instance, rows):
    """Returns the score of leaving these rows out. A pair's priority stands at its pickup."""
    pickups = {end: row for row, end in instance.pairs.items()}
    left = [instance.customers[pickups.get(row, row)] for row in rows]
    weigh = (lambda p: 1 + 100 * p) if instance.priorities == "summed" else (lambda p: 100**p)
    missing = sum(weigh(c.priority) for c in left if c.prize is None)
    return missing, 0, sum(instance.customers[row].prize or 0 for row in rows)


def score(plan, objective="distance"):
    missing, _, _ = score_of_leaving(plan.instance, plan.unserved)
    return missing, len(plan.routes) * (objective == "fleet"), plan.cost
