"""The default's plans against brute force, planted plans, and the same day in disguise."""

import math
import random
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest

import routewright as rw
from routewright import Customer, Depot, Instance, Vehicle
from tests.support.oracles import optimum, plain_route_cost, random_plain, score

WORK = rw.WORK_PER_SECOND // 20
DAYS = [rw.generate(80, layout, seed) for layout in ("random", "mixed") for seed in range(3)]


def scaled(day):
    def grown(place):
        place = replace(place, x=1000 * place.x, y=1000 * place.y)
        return place if isinstance(place, Depot) else replace(place, demand=place.demand / 1000)

    vans = [replace(van, capacity=van.capacity / 1000) for van in day.vehicles]
    return day.replace(places=[*map(grown, day.places)], vehicles=vans, speed=1000)


def shuffled(day):
    customers = list(day.customers.values())
    return day.replace(places=[day.places[0], *random.Random(1).sample(customers, len(customers))])


def with_order(**fields):
    return lambda day: day.replace(places=[*day.places, Customer("odd", 10, 10, **fields)])


def mean_result(days, objective, seeds=(1,)):
    plans = [rw.solve(day, objective=objective, work=WORK, seed=s) for day in days for s in seeds]
    return fmean(len(plan.routes) for plan in plans), fmean(plan.distance for plan in plans)


@pytest.fixture(scope="module", params=["distance", "fleet"])
def undisguised(request):
    return request.param, *mean_result(DAYS, request.param, range(10))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("disguise", "scale"),
    [(scaled, 1000), (shuffled, 1), (with_order(demand=1e6), 1), (with_order(window=(0, 1)), 1)],
    ids=["scale", "order of rows", "too heavy", "too early"],
)
def test_a_change_that_should_not_matter_does_not(disguise, scale, undisguised):
    objective, routes, distance = undisguised
    new_routes, new_distance = mean_result(map(disguise, DAYS), objective, range(10))
    assert new_distance / scale == pytest.approx(distance, rel=0.015)
    assert objective == "distance" or new_routes <= routes + 0.2


def test_an_order_that_only_a_rule_forbids_does_not_stop_the_closing_of_routes():
    days = [with_order()(day) for day in DAYS[:3]]
    allowed = mean_result([day.replace(rule=lambda route, van: True) for day in DAYS[:3]], "fleet")
    barred = mean_result([day.replace(rule=lambda r, van: 81 not in r) for day in days], "fleet")
    assert barred[0] <= allowed[0] + 0.4


def test_a_constant_cost_does_not_lengthen_the_routes():
    def distance(fixed_cost):
        vans = [Vehicle(count=3, capacity=450, fixed_cost=fixed_cost)]
        days = [
            Instance.from_arrays(points, demands=[0] + [10] * 120).replace(vehicles=vans)
            for points in np.random.default_rng(1).uniform(0, 100, (6, 121, 2))
        ]
        return mean_result(days, "distance", range(4))[1]

    assert distance(1e7) <= 1.015 * distance(1e-3)


def test_a_large_fixed_cost_closes_routes_as_the_fleet_objective_does():
    dear = [day.replace(vehicles=[replace(day.vehicles[0], fixed_cost=1e5)]) for day in DAYS]
    assert mean_result(dear, "distance")[0] <= mean_result(DAYS, "fleet")[0] + 0.4


def planted(seed, vans=8, stops=9):
    """Each van has a round of its own that all but fills it. Three of them have a rare skill."""
    rng, places, rounds = random.Random(seed), [Depot("yard", 0, 0)], []
    for van in range(vans):
        here, clock = 0j, 0.0
        cuts = [0, *sorted(rng.sample(range(1, 100), stops - 1)), 100]
        for stop in range(stops):
            leg = complex(rng.gauss(0, 10), rng.gauss(0, 10))
            here, clock = here + leg, clock + abs(leg)
            wishes = {"window": (max(clock - 40, 0), clock + 40), "skills": ["cold"] * (van < 3)}
            load = cuts[stop + 1] - cuts[stop]
            places.append(Customer(f"{van}.{stop}", here.real, here.imag, demand=load, **wishes))
        rounds.append(range(len(places) - stops, len(places)))
    fridge = Vehicle("fridge", count=3, capacity=102, skills=["cold"])
    day = Instance(places, [fridge, Vehicle("van", count=vans - 3, capacity=102)])
    return day, rw.check(day, rounds, ["fridge"] * 3 + ["van"] * (vans - 3))


@pytest.mark.parametrize("seed", range(4))
def test_a_planted_plan_that_needs_every_vehicle_is_matched(seed):
    day, known = planted(seed)
    plan = rw.solve(day, work=10 * WORK)
    assert known.feasible
    assert plan.unserved == []
    assert plan.cost <= known.cost


def with_roads_missing(seed, share):
    day = random_plain(seed, 6, vehicles=1 + seed % 3)
    is_missing = np.random.default_rng(seed).random((7, 7)) < share
    np.fill_diagonal(is_missing, False)
    tables = {"distances": day.distances, "times": np.asarray(day.times) / 2}
    return day.replace(**{name: np.where(is_missing, np.inf, t) for name, t in tables.items()})


@pytest.mark.parametrize("share", [0.3, 0.6])
@pytest.mark.parametrize("seed", range(15))
def test_tiny_days_with_missing_roads_meet_brute_force(seed, share):
    day = with_roads_missing(seed, share)
    best = optimum(day, lambda _, route: plain_route_cost(day, route))
    assert score(rw.solve(day, work=2 * WORK)) == pytest.approx(best)


def one_way_ring(size):
    roads = np.where(np.roll(np.eye(size), 1, axis=1), 3, np.inf)
    np.fill_diagonal(roads, 0)
    return Instance.from_arrays(distances=roads, demands=[1] * size)


@pytest.mark.parametrize("term", [None, "INSERT(0)"])
def test_a_one_way_ring_is_driven_whole(term):
    assert rw.solve(one_way_ring(40), term, work=WORK).routes == [list(range(1, 40))]


def test_the_reason_does_not_deny_a_way_through_other_stops():
    plan = rw.solve(one_way_ring(4).replace(vehicles=[Vehicle(capacity=2)]), work=WORK)
    assert len(plan.unserved) == 3
    assert all("along with others" in reason for reason in plan.reasons.values())


def village(name, x, prize, shops=25):
    return [Customer(f"{name}{at}", x + at % 5, at // 5, prize=prize) for at in range(shops)]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    ("shops", "fixed_cost", "served"),
    [
        (village("near", 5, 20), 400, 25),
        (village("far", 200, 20), 0, 25),
        (village("east", 60, 20) + village("west", -60, 20), 600, 50),
        (village("poor", 200, 10) + village("rich", -200, 20), 0, 25),
        (village("too far", 300, 20), 0, 0),
        (village("town", 2000, 20, shops=350), 0, 350),
    ],
    ids=["vehicle", "drive", "two villages", "one of two", "none", "town"],
)
def test_prizes_are_taken_if_they_pay_together(shops, fixed_cost, served, threads):
    day = Instance([Depot("yard", 0, 0), *shops], [Vehicle(count=1, fixed_cost=fixed_cost)])
    assert sum(map(len, rw.solve(day, work=WORK, threads=threads).routes)) == served


@pytest.mark.parametrize("seed", range(10))
def test_a_rule_is_asked_even_where_places_tie(seed):
    grid = np.random.default_rng(seed).integers(0, 4, (9, 2))
    day = Instance.from_arrays(grid, rounding="dimacs").replace(rule=lambda r, van: len(r) < 3)
    plan = rw.solve(day, work=WORK // 10, seed=seed)
    assert (plan.unserved, max(map(len, plan.routes))) == ([], 2)


def test_a_run_ends_if_no_route_can_be_emptied():
    day = Instance([Depot("d", 0, 0), Customer("a", 0, 0), Customer("b", 1, 0)], speed=5e-324)
    assert rw.solve(day, work=WORK // 10).unserved == [2]


def test_with_little_work_the_default_is_no_worse_than_insertion():
    plain = [rw.solve(day, "INSERT(3)") for day in DAYS]
    default = [rw.solve(plan.instance, work=2 * plan.work) for plan in plain]
    assert math.fsum(p.cost for p in default) <= math.fsum(p.cost for p in plain)


def test_without_room_for_all_as_many_are_served_as_can_be():
    """Near orders are large and far ones small, so the cheapest orders to serve are the fewest."""
    rng = random.Random(1)
    sizes = [rng.randint(1, 20) for _ in range(60)]
    places = [
        Customer(str(row), (25 - size) * math.cos(row), (25 - size) * math.sin(row), demand=size)
        for row, size in enumerate(sizes)
    ]
    day = Instance([Depot("depot", 0, 0), *places], [Vehicle(count=3, capacity=70)])
    most = sum(np.cumsum(sorted(sizes)) <= 210)
    served = [60 - len(rw.solve(day, work=6 * WORK, seed=seed).unserved) for seed in range(8)]
    assert max(served) == most
    assert min(served) >= most - 1
