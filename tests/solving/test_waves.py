"""Days with waves: the rules, and that no decision sees ahead."""

import _thread
import itertools
import json
import math
import random
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest

import routewright as rw
from routewright import Customer, Depot, Instance, Vehicle
from tests.support.waves import (
    FORESEEING,
    ROUTING,
    WORK,
    assert_keeps_to_the_waves,
    at_once,
    departures,
)

KINDS = {
    "steady": {},
    "peaked": {"arrivals": "peaked", "layout": "towns", "windows": "slots"},
    "next day": {"promise": "next-day", "windows": "wide"},
    "pairs": {"pairs": True},
    "one way": {"one_way": True, "fixed_cost": 50, "depot": "corner"},
}


def week(customers=60, days=4, **kind):
    return [rw.generate(customers, seed=seed, **{"waves": 5} | kind) for seed in range(days)]


def street(*orders, vans=None, waves=(0, 100, 200)):
    return Instance([Depot("yard", 0, 0), *orders], [Vehicle("van", count=vans)], waves=waves)


@pytest.mark.parametrize(("release", "until"), [(90, 100), (100, 100), (150, 200), (250, 200)])
def test_an_order_that_no_wave_can_serve_waits_until_it_has_come_in(release, until):
    day = street(Customer("far", 40, 0, demand=1, max_ride=20, release=release))
    early, then = (rw.dispatch(day, now=now, work=WORK) for now in (0, until))
    assert (early.last_chances, early.unserved) == ({1: until}, [])
    assert (then.waiting, then.unserved) == ([], [1])


def test_an_order_waits_for_a_neighbour_that_past_days_promise():
    day = street(
        Customer("urgent", -10, 0, window=(0, 50), release=0),
        Customer("early", 40, 0, window=(0, 300), release=0),
        Customer("late", 40, 1, window=(0, 160), release=90),
    )
    past = day.replace(places=[replace(place, name=f"{place.name}2") for place in day.places])
    plan = rw.replay(day, history=[past], work=WORK)
    assert [(time, sorted(names)) for time, names in departures(plan)] == [
        (0, ["urgent"]),
        (100, ["early", "late"]),
    ]
    assert plan.cost == pytest.approx(rw.solve(day, work=WORK).cost)
    assert at_once(day).cost == pytest.approx(100 + 2 * math.hypot(40, 1))


def test_a_wave_says_what_waits_and_until_when():
    day = street(
        Customer("urgent", -10, 0, window=(0, 50)),
        Customer("till noon", 40, 0, window=(0, 150)),
        Customer("any time", 0, 40),
        Customer("not in yet", -10, 1, release=150),
        Customer("too far", 0, -90, window=(0, 50)),
    )
    plan = rw.dispatch(day, "HOLD(0,INSERT(0))", now=0)
    assert (plan.routes, plan.waiting, plan.unserved) == ([[1]], [2, 3, 4], [5])
    assert plan.last_chances == {2: 100, 3: 200, 4: 200}
    assert (plan.cost, repr(plan)) == (20, "<Plan: 1 route, distance 20.00, 3 waiting, 1 unserved>")
    missed = rw.dispatch(day, "HOLD(0,INSERT(0))", now=200)
    assert missed.reasons[2].startswith("cannot be reached before its window closes")


def test_an_order_that_may_be_late_is_not_held_until_it_is():
    day = street(Customer("soft", 40, 0, window=(0, 150), late_cost=0.01, release=0))
    plan = rw.replay(day, "HOLD(0,INSERT(0))", work=WORK)
    assert (departures(plan), plan.cost) == ([(100, ["soft"])], 80)


@pytest.mark.parametrize("has_history", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_holding_back_beats_sending_at_once_and_hindsight_beats_both(kind, has_history):
    days = week(**KINDS[kind])
    history = days[2:] if has_history else []
    plans = [
        [at_once(day), rw.replay(day, history=history, work=WORK), rw.solve(day, work=20 * WORK)]
        for day in days[:2]
    ]
    for plan in itertools.chain(*plans):
        assert_keeps_to_the_waves(plan)
        assert plan.unserved == []
    sent, held, known = (sum(plan.cost for plan in same) for same in zip(*plans, strict=True))
    assert known < held < 0.97 * sent


@pytest.mark.parametrize("term", [None, FORESEEING], ids=["default", "foreseeing"])
@pytest.mark.parametrize("has_history", [True, False])
@pytest.mark.parametrize("kind", [{}, {"one_way": True}, {"room": 1.2, "skills": True}])
def test_other_orders_later_in_the_day_change_no_earlier_decision(kind, has_history, term):
    day, other, *past = week(40, **kind)
    now, later = day.waves[1], other.places[: len(day.places) // 2]
    known = [row for row, c in day.customers.items() if c.release <= now]
    new = [replace(c, name=f"new {c.name}") for c in later[1:] if c.release > now]
    changed = day.replace(
        places=[day.places[0], *new, *(day.places[row] for row in known)], distances=None
    )
    if day.distances is not None:
        roads = np.full((len(changed.places),) * 2, 7.0)
        kept, was = [0, *range(1 + len(new), len(roads))], [0, *known]
        roads[np.ix_(kept, kept)] = day.distances[np.ix_(was, was)]
        changed = changed.replace(distances=roads)
    options = {"history": past * has_history, "work": WORK}
    plans = [departures(rw.replay(each, term, **options)) for each in (day, changed)]
    before = [sorted(route for route in plan if route[0] <= now) for plan in plans]
    assert before[0] == before[1] != []
    assert plans[0] != plans[1]


@pytest.mark.parametrize("kind", [{}, {"room": 1.1}])
def test_dispatching_each_wave_with_only_the_orders_so_far_gives_the_replay(kind):
    day, *past = week(50, **kind)
    sent = []
    for now in day.waves:
        known = [p for p in day.places if isinstance(p, Depot) or p.release <= now]
        options = {"now": now, "history": past, "sent": sent, "work": WORK}
        sent.append(rw.dispatch(day.replace(places=known), **options))
    whole = rw.replay(day, history=past, work=WORK)
    assert sorted(route for plan in sent for route in departures(plan)) == sorted(departures(whole))
    numbers = [route.number for plan in sent for route in plan.schedules]
    assert numbers == list(range(1, len(numbers) + 1))


def test_a_vehicle_is_away_until_it_is_back():
    day = street(
        Customer("far", 75, 0, window=(0, 80), release=0),
        Customer("missed", 0, 10, window=(100, 120), release=100),
        Customer("patient", 0, -10, release=100),
        vans=1,
    )
    for plan in (rw.replay(day, work=WORK), at_once(day)):
        assert departures(plan) == [(0, ["far"]), (200, ["patient"])]
    assert len(rw.solve(day, work=WORK).unserved) == 1
    assert rw.check(day, [[1], [2]]).faults == ("route 2: at 100, no 'van' is back yet",)
    assert rw.check(day, [[1], [3]]).feasible
    assert "before all its orders are known" in rw.check(day, [[3]], departures=[0]).faults[-1]


@pytest.mark.parametrize("has_history", [True, False])
def test_no_order_is_held_for_a_vehicle_that_later_ones_will_fill(has_history):
    def day(north):
        orders = (Customer(f"{t}", 20, north, demand=6, release=t) for t in (0, 100, 200))
        return street(*orders).replace(vehicles=[Vehicle(count=1, capacity=10)])

    plan = rw.replay(day(0), "HOLD(0,INSERT(0))", history=[day(1)] * has_history)
    assert (len(plan.routes), plan.unserved) == (3, [])


@pytest.mark.slow
@pytest.mark.parametrize("room", [1.0, 1.4])
def test_with_few_vehicles_holding_back_leaves_fewer_orders_out_in_all(room):
    days = week(50, 20, room=room, windows="wide")
    held = [rw.replay(day, history=days[:4], work=2 * WORK) for day in days[4:]]
    for plan in held:
        assert_keeps_to_the_waves(plan)
    lost = sum(len(at_once(day).unserved) for day in days[4:])
    assert sum(len(plan.unserved) for plan in held) < 0.8 * lost


def best_with_hindsight(day):
    """The fewest unserved and then the least cost, over every plan for the orders of a street."""
    rows, best = list(day.customers), (math.inf, math.inf)
    for count in range(len(rows) + 1):
        for order, cuts in itertools.product(
            itertools.permutations(rows, count), itertools.product((0, 1), repeat=max(count - 1, 0))
        ):
            routes = [[row] for row in order[:1]]
            for row, is_cut in zip(order[1:], cuts, strict=True):
                routes += [[]] * is_cut
                routes[-1] = [*routes[-1], row]
            for times in itertools.combinations_with_replacement(day.waves, len(routes)):
                plan = rw.check(day, routes, departures=times)
                best = min(best, (len(plan.unserved), plan.cost)) if plan.feasible else best
    return best


@pytest.mark.parametrize("vans", [None, 1])
@pytest.mark.parametrize("seed", range(4))
def test_hindsight_finds_the_best_plan_of_a_tiny_day(seed, vans):
    rng = random.Random(seed)

    def order(name):
        release, point = rng.choice([0, 90, 190]), [rng.randint(-35, 35) for _ in "xy"]
        return Customer(name, *point, release=release, window=(0, release + rng.randint(70, 220)))

    day = street(*map(order, "abcd"), vans=vans)
    plan = rw.solve(day, work=WORK)
    assert (len(plan.unserved), plan.cost) == pytest.approx(best_with_hindsight(day))


def test_hindsight_improves_on_a_replay_that_it_starts_from():
    [day] = week(50, 1, room=1.2)
    played = rw.replay(day, work=WORK)
    plan = rw.solve(day, initial=played, work=WORK // 10)
    assert (len(plan.unserved), plan.cost) <= (len(played.unserved), played.cost + 1e-6)


def bare(day, matrix, coordinates):
    points = np.array([(place.x, place.y) for place in day.places])
    lines = np.linalg.norm(points[:, None] - points, axis=2)
    places = day.places if coordinates else [replace(p, x=None, y=None) for p in day.places]
    return day.replace(places=places, distances=lines if matrix else None)


@pytest.mark.parametrize("theirs", [(True, True), (False, True), (True, False)])
@pytest.mark.parametrize("ours", [(True, True), (False, True), (True, False)])
def test_a_history_serves_with_or_without_matrices_or_coordinates(ours, theirs):
    day, *past = week(80)
    history = [bare(each, *theirs) for each in past]
    plan = rw.replay(bare(day, *ours), FORESEEING, history=history, work=2 * WORK)
    assert (plan.notes, plan.unserved) == ((), [])
    assert plan.cost < 0.97 * at_once(day).cost


def test_a_history_that_cannot_serve_gets_a_note_and_is_not_used():
    day, past = week(30, 2)
    moved = past.replace(places=[replace(p, x=p.x + 900) for p in past.places], name="Leeds")
    with pytest.warns(UserWarning, match="left out of the history"):
        plan = rw.replay(day, history=[moved, day, rw.generate(30)], work=WORK)
    assert plan.notes == (
        "left out of the history, as from another town: Leeds",
        "left out of the history, as the day itself: random-30-0",
        "left out of the history, as without any order that says when it came in: random-30-1",
    )
    assert departures(plan) == departures(rw.replay(day, work=WORK))


def test_a_price_reads_the_users_own_features():
    near = {"window": (0, 300), "release": 0}
    day = street(
        Customer("urgent", 30, 0, window=(0, 50), release=0),
        Customer("fresh", 30, 5, features={"fresh": 1}, **near),
        Customer("tinned", 30, -5, **near),
    )
    assert rw.dispatch(day, "HOLD(50 * task.fresh,INSERT(0))", now=0).waiting == [3]


def test_on_a_day_without_waves_a_policy_only_routes():
    day = rw.generate(30)
    plans = [rw.solve(day, term, work=WORK) for term in (ROUTING, FORESEEING)]
    assert plans[0].routes == plans[1].routes
    assert plans[1].steps[0] == plans[0].steps[0]


@pytest.mark.parametrize("price", ["-5", "0.5", "1 / 0", "log(0 * later)", "1e30 * alone"])
def test_no_price_loses_an_order(price):
    [day] = week(30, 1)
    assert rw.replay(day, f"HOLD({price},INSERT(0))").unserved == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda day: rw.dispatch(day, now=50),
            "now: no wave leaves at 50; they leave at 0, 100",
        ),
        (lambda day: rw.replay(day.replace(waves=[])), "has no waves"),
        (lambda day: rw.replay(day, history=["monday.csv"]), "history must be a list of Instance"),
        (lambda day: rw.dispatch(day, now=0, sent=[at_once(day)]), "which is not an earlier wave"),
        (
            lambda day: rw.solve(day, initial=at_once(day), now=5),
            "takes no now; dispatch decides a wave",
        ),
        (lambda day: day.replace(waves="08:00"), "waves must be a list of times"),
        (lambda day: day.replace(waves=[math.nan]), "a wave must be a number"),
        (lambda day: day.replace(waves=range(101)), "101 waves are over the limit of 100"),
        (lambda day: rw.replay(day, "DO(HOLD(1,INSERT(0)),CHAIN(1,1))"), "column 4: HOLD stands"),
        (lambda day: rw.replay(day, "HOLD(tight,INSERT(0))"), "tight is a feature of a task"),
        (lambda day: rw.replay(day, "SORT(later,INSERT(0))"), "later is a feature of an order"),
        (lambda day: rw.learn([day, rw.generate(5)], seconds=1), "random-5-1 has none"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(rw.InputError, match=message):
        call(street(Customer("a", 1, 1, release=0)))


def test_the_winners_routes_recompute_to_their_costs(data):
    files = sorted((data / "waves").glob("*.winner.json"))
    assert files
    for file in files:
        source = f"ortec-waves:{file.name.removesuffix('.winner.json')}"
        sent = [(float(t), r) for t, routes in json.loads(file.read_text()).items() for r in routes]
        plan = rw.check(rw.read(source), [r for _, r in sent], departures=[t for t, _ in sent])
        result = rw.bench(source, work=5 * WORK)
        assert (plan.faults, plan.unserved, plan.cost) == ((), [], result.runs[0].best_cost)
        assert -6 < result.runs[0].gap < 4  # Hindsight has -7, and sending at once over 11.
        assert "Second place has" in result.notes[0]


def test_generated_orders_come_in_as_asked():
    steady, peaked = (rw.generate(600, waves=6, arrivals=how) for how in ("steady", "peaked"))

    def busiest(day):
        waves = np.searchsorted(day.waves, [order.release for order in day.customers.values()])
        return np.bincount(waves).max() / 600

    assert busiest(steady) < 0.21 < 0.24 < busiest(peaked)
    two_days = rw.generate(200, waves=6, promise="next-day")
    first = [c for c in two_days.customers.values() if c.release <= two_days.waves[2]]
    assert 0.5 < fmean(order.windows[0][0] >= two_days.waves[3] for order in first) < 0.9


def test_no_vehicle_is_sent_that_may_still_be_out():
    orders = [rw.Customer("Mill", 40, 0, window=(0, 45)), rw.Customer("Inn", 0, 5, release=20)]
    day = rw.Instance([rw.Depot("Yard", 0, 0), *orders], [rw.Vehicle(count=1)], waves=[0, 30])
    first = rw.dispatch(day, now=0, work=WORK)
    assert first.routes == [[1]]
    with pytest.raises(rw.InputError, match="vehicles that left at 0 may still be out"):
        rw.dispatch(day, now=30, work=WORK)
    assert rw.dispatch(day, now=30, sent=[first], work=WORK).routes == []
    assert rw.dispatch(day, now=30, sent=[None], work=WORK).routes == [[2]]
    assert rw.dispatch(day.replace(vehicles=[rw.Vehicle()]), now=30, work=WORK).routes == [[2]]


@pytest.mark.slow
@pytest.mark.parametrize(("layout", "vans"), [("towns", 5), ("towns", 8), ("random", 7)])
def test_with_few_vehicles_hindsight_serves_most_and_holding_back_loses_little(layout, vans):
    days = week(90, 7, layout=layout, waves=6)
    days = [day.replace(vehicles=[replace(day.vehicles[0], count=vans)]) for day in days]
    losses = []
    for day in days[3:]:
        plans = rw.solve(day, work=20 * WORK), rw.replay(day, history=days[:3], work=3 * WORK)
        known, held, sent = (len(plan.unserved) for plan in (*plans, at_once(day)))
        assert known <= held <= 1.2 * sent + 2
        losses.append((held, sent))
    assert sum(held for held, _ in losses) < 0.85 * sum(sent for _, sent in losses)


def test_a_short_route_brings_the_van_back_for_the_next_wave():
    def day(north):
        slow = Customer("evening", -30, north, window=(250, 400), release=0)
        rush = [Customer(f"{n}", n, north, window=(100, 150), release=90) for n in range(1, 5)]
        return street(Customer("now", 10, north, window=(0, 50), release=0), slow, *rush, vans=1)

    assert len(at_once(day(0)).unserved) == 4
    assert rw.replay(day(0), "HOLD(1000,INSERT(1))", history=[day(1)]).unserved == []


@pytest.mark.parametrize("call", ["solve", "replay"])
def test_ctrl_c_ends_a_day_of_many_waves(call):
    day, pressed = rw.generate(100, waves=20, room=1), []

    def rule(route, vehicle):
        if route[1:] and not pressed:  # Only a search asks about two orders together.
            pressed.append(True)
            _thread.interrupt_main()

    plan = getattr(rw, call)(day.replace(rule=rule), work=10**9)
    assert plan.interrupted and plan.work < 5 * 10**8
    assert_keeps_to_the_waves(plan)
