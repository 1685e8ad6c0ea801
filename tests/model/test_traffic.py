"""Speeds that change with the clock."""

import itertools
import json
import math
import pickle
import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import routewright as rw
from routewright import Customer, Depot, Instance, Vehicle
from routewright.model.core import Core
from tests.support.core import assert_search_and_checker_agree, searched
from tests.support.mixes import in_traffic, random_mix, random_rich
from tests.support.oracles import optimum, score
from tests.support.strategies import terms

PEAK, WORK = [(420, 540, 0.5)], 2_000_000
ORDERS = "name,lat,lon,window\nDepot,52.0,5.1,7:00-18:00\nBakery,52.2,5.1,7:00-12:00\n"


def trip(window=(0, 1000), shift=(400, 1000), traffic=PEAK, **van):
    """Out and back, 60 minutes each way without traffic."""
    places = [Depot("Yard", 0, 0), Customer("Hotel", 60, 0, window=window)]
    return Instance(places, [Vehicle(count=1, shift=shift, **van)], traffic=traffic, clock=True)


def arrival(day, origin, goal, time):
    """In steps of a minute, between which no speed changes."""
    a, b = day.places[origin], day.places[goal]
    left = math.dist((a.x, a.y), (b.x, b.y))
    while True:
        speed = next((period[2] for period in day.traffic if period[0] <= time < period[1]), 1)
        step = math.floor(time) + 1 - time
        if left <= step * speed:
            return time + left / speed
        left, time = left - step * speed, math.floor(time) + 1


def end_of(day, route, time):
    for origin, goal in itertools.pairwise([0, *route, 0]):
        opens, closes = day.places[goal].window
        if (time := max(arrival(day, origin, goal, time), opens)) > closes + 1e-6:
            return math.inf
        time += getattr(day.places[goal], "service", 0)
    return time


def test_only_the_part_of_a_drive_that_falls_in_a_period_is_slowed():
    route = rw.check(trip(window=(0, 500)), [[1]]).schedules[0]
    # 20 before the peak and 40 in 80 minutes; back, 20 in 40 minutes and 40 after it.
    assert (route.departure, route.stops[0].arrival, route.end) == (400, 500, 580)


def test_a_stop_that_the_peak_makes_late_is_a_fault_and_is_not_planned():
    assert rw.check(trip((0, 470), traffic=()), [[1]]).feasible
    assert "Hotel" in rw.check(trip((0, 470)), [[1]]).faults[0]
    assert list(rw.solve(trip((0, 470)), work=WORK).unserved) == [1]


def test_a_vehicle_that_is_paid_by_the_hour_leaves_after_the_peak():
    plan = rw.solve(trip(time_cost=1, distance_cost=0), work=WORK)
    assert (plan.schedules[0].departure, plan.cost) == (540, 120)
    assert rw.solve(trip(max_duration=125), work=WORK).schedules[0].departure >= 530


def test_driving_counts_the_time_in_the_jam():
    assert rw.check(trip((0, 500), driving_cost=1, distance_cost=0), [[1]]).cost == 180
    assert rw.solve(trip(driving_cost=1, distance_cost=0), work=WORK).cost == 120
    # Leaving at 520, it spends 20 minutes in the peak, and covers only 10 in them.
    assert rw.solve(trip(max_driving=130), work=WORK).schedules[0].departure == 520
    [fault] = rw.check(trip((0, 500), max_driving=179), [[1]]).faults
    assert "driving time of 180 is over the limit of 179" in fault


def test_the_best_departure_can_lie_between_all_edges():
    """Leaving sooner saves driving in the jam, but adds waiting that costs ever more."""
    places = [Depot("Yard", 0, 0), Customer("Hotel", 60, 0, window=(200, 200))]
    van = Vehicle(count=1, shift=(0, 500), distance_cost=0, driving_cost=8)
    day = Instance(places, [van], traffic=[(100, 200, 0.5)], duration_balance=0.02)
    # Leaving at d between 40 and 120, it drives 80 + d, and takes 260 - d.
    [route] = rw.solve(day, work=WORK).schedules
    assert (route.departure, route.cost) == pytest.approx((60, 8 * 140 + 0.02 * 200**2))


def test_a_break_is_taken_in_the_jam():
    van = {"shift": (0, 500), "breaks": [rw.Break((10, 50), 20)]}
    [route] = rw.solve(trip((0, 80), traffic=[(30, 50, 0.1)], **van), work=WORK).schedules
    assert (route.breaks, route.stops[0].arrival) == (((30, 50),), 80)


def test_a_needless_break_is_no_way_to_wait_for_a_jam_to_pass():
    van = {"shift": (400, 9000), "driving_cost": 1, "distance_cost": 0}
    rested = trip((0, 500), breaks=[rw.Break((5000, 5005), 10)], **van)
    [route] = rw.check(rested, [[1]]).schedules
    assert (route.breaks, route.cost, rw.solve(rested, work=WORK).cost) == ((), 180, 180)


def test_a_ride_waits_until_the_jam_is_nearly_over():
    mill = Customer("Mill", 10, 0, window=(0, 600), pickup=1, deliver_to="Bakery", max_ride=40)
    places = [Depot("Yard", 0, 0), mill, Customer("Bakery", 40, 0)]
    day = Instance(places, [Vehicle(count=1, shift=(400, 1000))], traffic=[(400, 540, 0.5)])
    [route] = rw.solve(day, work=WORK).schedules
    assert [stop.start for stop in route.stops] == pytest.approx([520, 560])


def test_no_route_leaves_at_the_end_of_time():
    """Near 1e15, a float cannot tell whether a drive takes any time."""
    day = trip((0, 1e15), (400, 1e15), max_duration=100, time_cost=1)
    assert "duration of 120 is over" in rw.check(day, [[1]]).faults[0]


def test_a_class_of_road_has_its_own_speeds():
    day = Instance.from_arrays(times=[[0, 10], [10, 0]], windows=[(0, 99), (0, 20)])
    day = day.replace(road_classes=[[0, 0], [1, 0]], traffic=[(0, 99, 0.5), (0, 99, 2, 1)])
    route = rw.check(day, [[1]]).schedules[0]
    assert (route.stops[0].arrival, route.end) == (20, 25)
    assert pickle.loads(pickle.dumps(day)) == day != day.replace(road_classes=[[0, 1], [1, 0]])


@pytest.mark.parametrize("seed", range(40))
def test_no_departure_is_better_than_the_one_that_is_chosen(seed):
    rng = random.Random(seed)
    places = [Depot("Yard", 0, 0, window=(0, 400))]
    for name in "abcde":
        window = (opens := rng.randint(0, 200)), opens + rng.randint(40, 200)
        point = rng.randint(-20, 20), rng.randint(0, 20)
        places.append(Customer(name, *point, window=window, service=5))
    edges = sorted(rng.sample(range(300), 5))
    traffic = [(a, b, rng.choice([0.3, 0.6, 1.5])) for a, b in itertools.pairwise(edges)]
    day = Instance(places, [Vehicle(distance_cost=0, time_cost=1)], traffic=traffic)
    plan = rw.solve(day, work=WORK)
    assert plan.routes
    for rows, route in zip(plan.routes, plan.schedules, strict=True):
        assert route.end == pytest.approx(end_of(day, rows, route.departure))
        others = (end_of(day, rows, leaves) - leaves for leaves in np.arange(0, 400, 1.7))
        assert route.cost == pytest.approx(route.end - route.departure)
        assert route.cost <= min(others) + 1e-6


def test_the_published_solutions_recompute_to_their_durations(data):
    solutions = json.loads((data / "time-dependent" / "solutions.json").read_text())
    assert len(solutions) == 13
    for solution in solutions:
        day = rw.read(data / "time-dependent" / f"{solution['instance_name']}.json")
        plan = rw.check(day, [route["path"][1:-1] for route in solution["routes"]])
        assert plan.feasible
        stated = [route["duration"] for route in solution["routes"]]
        assert [route.cost for route in plan.schedules] == pytest.approx(stated, abs=1e-3)


@pytest.mark.parametrize("make", [random_rich, random_mix])
@settings(max_examples=max(300, settings().max_examples))
@given(terms(), st.integers(0, 10**6), st.integers(1, 14))
def test_the_search_and_the_checker_agree_under_any_term(make, term, seed, customers):
    assert_search_and_checker_agree(in_traffic(make(seed, customers), seed), term, seed, 1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_in_many_periods_the_search_overrates_routes_a_little_at_most(seed):
    day = rw.generate(40, seed=seed, windows="wide", shifts=True, time_cost=0.5)
    periods = itertools.pairwise(np.linspace(0, day.places[0].window[1], 97))
    traffic = [(*it, 0.8 + 0.2 * math.sin(at / 5)) for at, it in enumerate(periods)]
    van = replace(day.vehicles[0], driving_cost=seed % 2, max_driving=0.3 * traffic[-1][1])
    core = Core.of(day.replace(traffic=traffic, vehicles=[van]))
    found = searched(core.problem, "INSERT(1)", WORK)
    routes, cost = core.problem.check(found["contents"])
    assert max(len(stops) for _, stops in found["contents"]) > 4
    assert not any(route["faults"] for route in routes)
    assert cost - 1e-4 <= found["cost"] <= 1.005 * cost


@pytest.mark.parametrize("seed", range(150))
def test_the_search_prices_any_sound_route_as_the_checker_does(seed):
    """Every vehicle has a break, and its driving counts, in many short periods."""
    rng, day = random.Random(seed), random_mix(seed, 7, without=["tip", "reload"])
    pause = rw.Break((rng.randint(20, 60), rng.randint(70, 100)), 15)
    driving = {"max_driving": rng.choice([math.inf, 90]), "driving_cost": rng.choice([0, 1])}
    fleet = [replace(it, breaks=it.breaks or [pause], **driving) for it in day.vehicles]
    periods = itertools.pairwise(range(0, 300, rng.choice([10, 25])))
    day = day.replace(
        vehicles=fleet, traffic=[(*it, rng.choice([0.3, 0.7, 1.3])) for it in periods]
    )
    plan = rw.solve(day, "INSERT(0)")
    for rows, route in zip(plan.routes, plan.schedules, strict=True):
        barred = [replace(it, skills="none") for row, it in enumerate(day.places) if row > 1]
        places = [
            it if row in (0, 1, *rows) else barred[row - 2] for row, it in enumerate(day.places)
        ]
        core, vehicle = Core.of(day.replace(places=places)), fleet.index(route.vehicle)
        for _ in range(4):
            rows.insert(rng.randrange(len(rows)), rows.pop())
            contents = [(vehicle, [core.indices[row] for row in rows])]
            [checked], cost = core.problem.check(contents)
            found = searched(core.problem, "INSERT(0)", 0, initial=contents)
            assert checked["faults"] or (found["contents"], found["cost"]) == (
                contents,
                pytest.approx(cost, abs=1e-4),
            )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize(("make", "customers"), [(random_rich, 5), (random_mix, 4)])
def test_tiny_mixes_reach_the_optimum_of_brute_force(make, customers, seed):
    day = in_traffic(make(seed, customers), seed)

    def checked_cost(vehicle, route):
        try:
            plan = rw.check(day, [route], [vehicle.name])
        except rw.InputError:  # It calls at a depot that every route ends at anyway.
            return None
        return plan.schedules[0].cost if plan.feasible else None

    assert score(rw.solve(day, work=60_000_000)) == pytest.approx(optimum(day, checked_cost))


@pytest.mark.parametrize("seed", range(40))
def test_traffic_at_the_usual_speed_changes_no_price(seed):
    day = in_traffic(random_mix(seed, 10), seed).replace(traffic=())
    plan = rw.solve(day, work=WORK)
    fleet = [route.vehicle.name for route in plan.schedules]
    same = rw.check(day.replace(traffic=[(30, 90, 1)]), plan.routes, fleet)
    assert (same.faults, same.cost) == ((), pytest.approx(plan.cost))


def test_a_delay_into_the_peak_grows():
    places = [Depot("Yard", 0, 0), Customer("Hotel", 10, 0), Customer("Farm", 20, 0)]
    day = Instance(places, [Vehicle(count=1, shift=(380, 1000))], traffic=PEAK)
    plan = rw.check(day, [[1, 2]])
    later = rw.solve(day, initial=plan, now=450, progress={1: ("Hotel", 425)}, work=WORK)
    assert (plan.schedules[0].stops[1].arrival, later.schedules[0].stops[1].arrival) == (400, 445)


def test_a_delay_does_not_count_a_break_on_the_road_as_driving():
    places = [Depot("Yard", 0, 0), Customer("Hotel", 10, 0), Customer("Farm", 70, 0)]
    van = Vehicle(count=1, shift=(0, 900), breaks=[rw.Break((30, 30), 20, required=True)])
    day = Instance(places, [van], traffic=[(30, 50, 0.5), (92, 900, 0.5)])
    plan = rw.check(day, [[1, 2]])
    later = rw.solve(day, initial=plan, now=45, progress={1: ("Hotel", 35)}, work=WORK)
    # It rests from 35 to 55, covers 37 until 92, and the other 23 in 46 minutes.
    assert (plan.schedules[0].stops[1].arrival, later.schedules[0].stops[1].arrival) == (90, 138)


def test_a_quote_heeds_it():
    plan = rw.check(trip(window=(0, 500)), [[1]])
    quotes = plan.quote(Customer("Kiosk", 30, 0), windows=[(0, 435), (0, 445)])
    assert quotes[0] is None
    assert quotes[1].plan.schedules[0].stops[0].arrival == 440


def test_a_day_with_waves_is_replayed_in_it():
    day = rw.generate(30, seed=1, waves=4)
    day = day.replace(traffic=[(day.waves[0], day.waves[2], 0.7)])
    plan = rw.replay(day, work=WORK)
    assert (plan.faults, bool(plan.routes)) == ((), True)
    for rows, route in zip(plan.routes, plan.schedules, strict=True):
        assert route.departure in day.waves
        assert route.stops[0].arrival == pytest.approx(arrival(day, 0, rows[0], route.departure))


@pytest.mark.parametrize(
    "traffic",
    [
        "7:00-9:00=0.5",
        "07:00-09:00 = 50%",
        "from,to,speed\n7:00,9:00,0.5\n",
        "Start;Until;Speed %\n07:00;09:00;50\n",
        'from,to,factor\n7 am,9 am,"50 %"\n',
        [(420, 540, 0.5)],
    ],
)
def test_it_is_read_from_text_or_a_table(table, traffic):
    assert table(ORDERS, speed=30, traffic=traffic).traffic == ((420, 540, 0.5),)


def test_a_table_may_name_classes_of_road(table):
    matrices = {"distances": "km,Depot,Bakery\nDepot,0,30\nBakery,30,0\n"}
    matrices["times"] = "min,Depot,Bakery\nDepot,0,20\nBakery,60,0\n"
    day = table(ORDERS, traffic="from,to,speed,class\n7:00,12:00,0.5,motorway\n", **matrices)
    route = rw.check(day, [[1]]).schedules[0]
    assert (route.stops[0].arrival - route.departure, route.end - route.departure) == (40, 100)


def test_every_output_has_its_times(run, file, tmp_path):
    file(ORDERS)
    outputs = ["--out", "plan.csv", "--out", "plan.json", "--report", "plan.html"]
    run("solve", "day.csv", "--speed", "44.478", "--traffic", "7:00-9:00=0.5", *outputs)
    assert "08:00" in (tmp_path / "plan.csv").read_text("utf-8")
    assert "50% of the usual speed from 07:00 to 09:00" in (tmp_path / "plan.html").read_text(
        "utf-8"
    )
    assert json.loads((tmp_path / "plan.json").read_text("utf-8"))["traffic"] == [[420, 540, 0.5]]


@pytest.mark.parametrize(
    ("traffic", "message"),
    [
        ([(420, 540, 0)], "period 1: the speed"),
        ([(540, 420, 0.5)], "period 1"),
        ([(0, 9, 0.5), (5, 20, 0.7)], "0 to 9 and 5 to 20 overlap"),
        ([(0, 9)], r"expected \(from, until, speed\)"),
        ([(0, 9, math.nan)], "the speed"),
        ([(0, 9, 0.5, 1)], "there are no road_classes"),
        (0.5, "must be a list"),
        ("7-9", "must be a list"),
    ],
)
def test_faulty_periods_are_refused(traffic, message):
    with pytest.raises(rw.InputError, match=message):
        trip(traffic=traffic)


@pytest.mark.parametrize(
    ("traffic", "message"),
    [
        ("from,to,speed\n7:00,9:00,30\n", "row 2: the speed is a factor"),
        ("from,to,speed\n7:00,,0.5\n", "row 2: needs a start, an end and a speed"),
        ("from,speed\n7:00,0.5\n", "has no column for to"),
        ("from,to,speed,class\n7:00,9:00,0.5,lane\n", "class of road"),
        ("from,to,speed,class\n7:00,9:00,0.5,town\n", "need real roads"),
        ("7:00=0.5", "traffic"),
    ],
)
def test_a_faulty_table_is_refused(table, traffic, message):
    with pytest.raises(rw.InputError, match=message):
        table(ORDERS, speed=30, traffic=traffic)
