"""Kinds of day that a search gets badly wrong unless it takes care. Each is set beside a plan for
the same day stated otherwise, or beside a bound."""

from dataclasses import replace

import numpy as np
import pytest

import routewright as rw
from benches.cliffs import cliffs

WORK = rw.WORK_PER_SECOND // 10


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 25))
def test_the_hunt_finds_no_cliff(seed):
    assert cliffs(seed, most=150, seconds=0.05) == []


def test_the_hunt_notices_a_poor_term():
    scrambled = "SORT(noise,PUSH(900,1,0))"
    [first, *_] = cliffs(1, most=150, seconds=0.05, tried=scrambled)
    assert first.startswith("the default, against plain insertion")


@pytest.mark.parametrize("paces", [0, 0.004])
def test_blocks_of_flats_cost_about_what_one_order_for_each_block_does(paces):
    def ratios(seed):
        rng = np.random.default_rng(seed)
        blocks = rng.uniform(0, 20, (13, 2))
        doors = np.repeat(blocks[1:], 90, axis=0) + rng.uniform(0, paces, (1080, 2))
        flats = rw.Instance.from_arrays([blocks[0], *doors], demands=[0] + [1] * 1080, capacity=370)
        merged = rw.Instance.from_arrays(blocks, demands=[0] + [90] * 12, capacity=370)
        plans = rw.solve(flats, "SAVINGS(100,0)"), rw.solve(flats, work=4 * WORK)
        return [plan.cost / rw.solve(merged, work=WORK // 10).cost for plan in plans]

    first, searched = np.mean([ratios(seed) for seed in range(6)], axis=0)
    assert first < 2.5
    assert searched < 1.05


def test_two_far_cities_are_not_taken_for_two_addresses():
    points = np.random.default_rng(1).uniform(0, 10, (2000, 2))
    points[1000:] += 300
    assert rw.features(rw.Instance.from_arrays(points))["shared"] == 0


def test_orders_at_one_point_are_packed_tightly():
    loads = np.random.default_rng(7).integers(5, 50, 240)
    day = rw.Instance.from_arrays([(0, 0)] + [(3, 4)] * 240, demands=[0, *loads], capacity=100)
    assert len(rw.solve(day, work=2 * WORK).routes) <= 1.05 * loads.sum() / 100


def test_a_stray_stop_changes_neither_the_features_nor_the_others_cost():
    clean, upset = (rw.generate(150, seed=4, sizes=True, fixed_cost=100, strays=n) for n in (0, 1))
    for name in ("stops", "remoteness", "fixed_share"):
        assert rw.features(upset)[name] == pytest.approx(rw.features(clean)[name], rel=0.1)
    costs = [sum(rw.solve(day, work=WORK, seed=s).cost for s in range(4)) for day in (clean, upset)]
    assert costs[1] < 1.02 * costs[0]


@pytest.mark.parametrize(
    "rules",
    [
        {"late_cost": 0.5, "windows": "tight", "time_cost": 0.5},
        {"reloads": True, "fixed_cost": 200},
        {"reloads": True, "fixed_cost": 200, "windows": "none"},
        {"pairs": True, "hub": True, "windows": "none"},
        {"sizes": True, "fixed_cost": 200},
    ],
    ids=str,
)
def test_savings_sees_the_true_cost(rules):
    day = rw.generate(400, **rules)
    ratio = rw.solve(day, "SAVINGS(100,10)").cost / rw.solve(day, "INSERT(0)").cost
    assert ratio <= (0.97 if rules.get("windows") == "none" else 1)


def test_parcels_from_a_hub_cost_what_deliveries_with_reloads_do():
    pairs = rw.generate(300, pairs=True, hub=True, windows="none")
    goods = ((pairs.places[start].pickup, pairs.places[end]) for start, end in pairs.pairs.items())
    deliveries = pairs.replace(
        places=[pairs.places[0], *(replace(to, demand=x) for x, to in goods)]
    )
    assert rw.solve(pairs, work=2 * WORK).cost < 1.05 * rw.solve(deliveries, work=WORK).cost


def test_an_earliest_finish_drops_no_optional_order():
    shops = [rw.Customer(name, 8, y, service=20, prize=12) for name, y in (("a", 0), ("b", 1))]
    day = rw.Instance([rw.Depot("yard", 0, 0), *shops], [rw.Vehicle(count=2)])
    plan = rw.solve(day, earliest_finish=True, work=WORK)
    assert sorted(plan.routes) == [[1], [2]]
    assert plan.instance is day


def test_a_fleet_that_is_listed_van_by_van_gives_the_same_reasons():
    day = rw.generate(60, strays=2)
    heavy, picky = replace(day.places[1], demand=999), replace(day.places[2], skills="crane")
    day = day.replace(places=[day.places[0], heavy, picky, *day.places[3:]])
    vans = [replace(day.vehicles[0], name=f"van {k}", count=1, fixed_cost=k) for k in range(40)]
    typed, listed = (rw.solve(d, "INSERT(0)").reasons for d in (day, day.replace(vehicles=vans)))
    assert typed == listed
    assert len(set(listed.values())) == 3


def test_a_set_up_is_paid_once_for_all_parcels_at_a_hub():
    day = rw.generate(80, pairs=True, hub=True, windows="none", stops=200)
    places = [
        replace(p, setup=500, x=p.x + 1) if r in day.pairs else p for r, p in enumerate(day.places)
    ]
    van = replace(day.vehicles[0], count=1, max_duration=2000)
    assert rw.solve(day.replace(places=places, vehicles=[van]), "INSERT(0)").unserved == []


@pytest.mark.parametrize("rules", [{"windows": "none"}, {"room": 1.1, "windows": "none"}, {}])
def test_reloads_that_are_of_no_use_cost_next_to_nothing(rules):
    def cost(seed, **reloading):
        day = rw.generate(200, "clustered", seed, depot="corner", **rules)
        day = day.replace(vehicles=[replace(day.vehicles[0], **reloading)])
        return rw.solve(day, work=2 * WORK).cost

    free, bound = (sum(cost(s, reload_depots=at) for s in range(4)) for at in (["0"], []))
    assert free < 1.02 * bound


def test_savings_gives_too_few_vehicles_to_the_orders_that_matter_most():
    day = rw.generate(600, stops=4, windows="none", room=0.3, priorities=True)
    served = [row for route in rw.solve(day, "SAVINGS(100,0)").routes for row in route]
    assert np.mean([day.places[row].priority for row in served]) > 3.7


def test_savings_that_is_cut_short_is_no_worse_than_plain_insertion():
    day = rw.generate(3000, stops=40, windows="wide", sizes=True, late_cost=0.1)
    assert rw.solve(day, "SAVINGS(100,10)", work=WORK).cost <= rw.solve(day, "INSERT(0)").cost


@pytest.mark.parametrize("is_outbound", [True, False])
def test_local_moves_trade_parcels_between_the_full_trips_from_a_hub(is_outbound):
    places = [rw.Depot("yard", 0, 0)]
    for number in range(24):
        hub, door = (0, 0), (50 if number % 2 else -50, number)
        start, end = (hub, door) if is_outbound else (door, hub)
        places += [rw.Customer(f"from {number}", *start, pickup=1, deliver_to=f"to {number}")]
        places += [rw.Customer(f"to {number}", *end)]
    day = rw.Instance(places, [rw.Vehicle(count=1, capacity=12)])
    trips = [list(range(1, 24, 2)), list(range(25, 48, 2))]
    mixed = rw.check(day, [[row + end for trip in trips for end in (0, 1) for row in trip]])
    plan = rw.solve(day, "LOOP(500,MOVES(8,10,2,0))", initial=mixed)
    assert mixed.distance > 2000
    assert plan.distance < 260
