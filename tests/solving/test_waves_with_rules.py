"""Waves together with every other rule, in `solve`, `check`, `dispatch` and `replay`."""

import itertools
import random
from dataclasses import replace

import pytest

import routewright as rw
from routewright import Break, Customer, Depot, Instance, Vehicle
from tests.support.mixes import in_traffic, random_mix
from tests.support.waves import FORESEEING, WORK, assert_keeps_to_the_waves, at_once, departures

pytestmark = pytest.mark.filterwarnings("ignore:left out of the history")


def mixed_day(seed, customers):
    """Any mix of rules, with traffic on a third of the days, and a limited fleet on half."""
    rng, day = random.Random(seed), random_mix(seed, customers)
    day = in_traffic(day, seed) if seed % 3 == 0 else day
    places = [
        replace(p, release=rng.randint(0, 130)) if isinstance(p, Customer) else p
        for p in day.places
    ]
    fleet = [replace(vehicle, count=None) if seed % 2 else vehicle for vehicle in day.vehicles]
    return day.replace(places=places, vehicles=fleet, waves=[0, 30, 70, 130])


@pytest.mark.parametrize("seed", range(60))
def test_any_mix_of_rules_is_kept(seed):
    day, past = mixed_day(seed, 14), [mixed_day(seed, 11), mixed_day(seed, 17)][: seed // 2 % 3]
    played, *others = (rw.replay(day, t, history=past, work=10**6) for t in (None, FORESEEING))
    for plan in (played, *others, rw.solve(day, work=WORK), at_once(day, work=10**6)):
        assert_keeps_to_the_waves(plan)
        names = [route.vehicle.name for route in plan.schedules]
        again = rw.check(day, plan.routes, names, departures=[t for t, _ in departures(plan)])
        if "reload" not in {stop.kind for route in plan.schedules for stop in route.stops}:
            assert (again.faults, again.cost) == ((), pytest.approx(plan.cost))
        if seed % 2:
            assert not any(reason.startswith("fits alone") for reason in plan.reasons.values())
    sent = []
    for now in day.waves:
        sent.append(rw.dispatch(day, now=now, history=past, sent=sent, work=10**6))
    assert [route for plan in sent for route in departures(plan)] == departures(played)


def tiny_day(seed, rule, vans):
    """Three orders and two waves, with one further rule that binds on most such days."""
    rng = random.Random(seed)

    def point():
        return rng.randint(-25, 25), rng.randint(-25, 25)

    def order(name):
        release = rng.choice([0, 0, 50])
        window = (release + rng.choice([0, 60]), release + rng.randint(70, 200))
        return Customer(name, *point(), demand=1, service=5, release=release, window=window)

    orders, (of_orders, of_van, of_day) = [order(name) for name in "abc"], RULES[rule]
    orders = [replace(it, **fields) for it, fields in zip(orders, [*of_orders, {}, {}, {}])]  # noqa: B905
    depots = [Depot("yard", 0, 0), Depot("tip", *point())]
    van = Vehicle("van", **{"count": vans, "shift": (0, 400)} | of_van)
    return Instance([*depots, *orders], [van], waves=[0, 60], **of_day)


COLLECTED = {"demand": 0, "pickup": 1}
RULES = {
    "none": ([], {}, {}),
    "ride": ([{"max_ride": 45}, {"max_ride": 70}], {}, {}),
    "ride home": ([COLLECTED | {"max_ride": 40}], {}, {}),
    "tip": ([COLLECTED | {"deliver_to": "tip"}], {}, {}),
    "pair": ([COLLECTED | {"deliver_to": "b", "max_ride": 60}, {"demand": 0}], {}, {}),
    "reload": ([], {"capacity": 1, "reload_depots": "yard", "fixed_cost": 30}, {}),
    "capacity": ([], {"capacity": 2}, {}),
    "break": ([], {"breaks": [Break((40, 90), 25)]}, {}),
    "traffic": ([], {}, {"traffic": [(20, 80, 0.5)]}),
    "prize": ([{"prize": 30}, {"prize": 60}], {}, {}),
    "priority": ([{}, {}, {"priority": 1}], {"capacity": 1}, {}),
    "lateness": ([{"window": (0, 30), "late_cost": 0.5}], {}, {}),
    "balance": ([], {}, {"duration_balance": 0.01, "load_balance": 5}),
    "duration": ([], {"max_duration": 100, "time_cost": 1}, {}),
    "distance": ([], {"max_distance": 75}, {}),
    "driving": ([], {"max_driving": 75, "max_stops": 2}, {}),
    "one way": ([], {"end_depot": "tip"}, {}),
    "own rule": ([], {}, {"rule": lambda route, _: len(route) < 3 and 9.0 * (route[0].name > "a")}),
}


def rank(plan):
    orders = [plan.instance.customers[row] for row in plan.unserved]
    return sum(100**it.priority for it in orders if it.prize is None), plan.cost


def every_plan(day):
    """Yield each order of some customers, in which a route may end or call at a depot after any."""
    rows, van = list(day.customers), day.vehicles[0]
    has_tip = any(it.deliver_to == "tip" for it in day.customers.values())
    steps = [[], [None], *[[0]] * bool(van.reload_depots), *[[1], [1, None]] * has_tip]
    yield rw.check(day, [])
    for order in itertools.chain(*(itertools.permutations(rows, n) for n in (1, 2, 3))):
        for after in itertools.product(steps, repeat=len(order)):
            calls = [call for row, step in zip(order, after, strict=True) for call in (row, *step)]
            routes = [
                list(r) for end, r in itertools.groupby(calls, lambda c: c is None) if not end
            ]
            for times in itertools.combinations_with_replacement(day.waves, len(routes)):
                if calls[-1] is None:
                    yield rw.check(day, routes, departures=times)


@pytest.mark.parametrize("vans", [None, 1])
@pytest.mark.parametrize("rule", RULES)
def test_hindsight_finds_the_best_plan_of_a_tiny_day_and_no_replay_beats_it(rule, vans):
    for seed in range(3):
        day = tiny_day(seed, rule, vans)
        best = min(rank(plan) for plan in every_plan(day) if plan.feasible)
        assert rank(rw.solve(day, work=WORK)) == pytest.approx(best), seed
        played = rank(rw.replay(day, work=WORK // 10))
        assert played >= (best[0], best[1] - 1e-6), seed
        assert vans or played[0] == best[0], seed


def on_another_clock(day, zero, unit):
    def times(*values):
        return tuple(zero + unit * value for value in values)

    def moved(place):
        if isinstance(place, Depot):
            return replace(place, window=times(*place.window))
        windows, [release] = [times(*it) for it in place.windows], times(place.release)
        return replace(place, window=windows, release=release, service=unit * place.service)

    places = [moved(place) for place in day.places]
    return day.replace(places=places, waves=times(*day.waves), speed=day.speed / unit)


@pytest.mark.parametrize(("zero", "unit"), [(1_800_000_000, 60), (1_800_000_000, 0.7), (0, 1e-4)])
def test_a_van_that_is_back_on_the_dot_leaves_again_on_any_clock(zero, unit):
    orders = [
        Customer("a", 0.1, 0, service=0.3, window=(0, 1), release=0),
        Customer("b", 0.7, 0, service=8.2, window=(0, 2), release=0),
        Customer("c", 0, 3, window=(0, 14), release=5),
    ]
    day = Instance([Depot("yard", 0, 0), *orders], [Vehicle(count=1)], waves=[0, 9.9, 30])
    exact = on_another_clock(day, zero, unit)
    late = on_another_clock(day.replace(waves=[0, 9.899, 30]), zero, unit)
    for plan in (rw.solve(exact, work=WORK), at_once(exact), rw.check(exact, [[1, 2], [3]])):
        assert (plan.faults, plan.unserved) == ((), [])
    assert len(rw.solve(late, work=WORK).unserved) == len(at_once(late).unserved) == 1
    faults = rw.check(late, [[1, 2], [3]], departures=late.waves[:2]).faults
    assert faults[-1].endswith("is back yet")


@pytest.mark.parametrize("seed", range(20))
def test_locked_stops_keep_their_places_and_their_wave(seed):
    day = mixed_day(seed, 12)
    first = at_once(day, work=0)
    counts = [min(len(route), 1 + seed % 2) for route in first.routes]
    plan = rw.solve(day, initial=first, locked=counts, work=WORK)
    assert_keeps_to_the_waves(plan)
    for (time, names), count in zip(departures(first), counts, strict=True):
        assert (time, names[:count]) in [(t, stops[:count]) for t, stops in departures(plan)]


def test_a_price_of_change_or_a_lock_keeps_an_order_where_it_is():
    orders = [Customer("a", 40, 0, release=0), Customer("b", 40, 1, release=50)]
    day = Instance([Depot("yard", 0, 0), *orders], [Vehicle()], waves=[0, 100])
    apart = rw.check(day, [[1], [2]], departures=[0, 100])

    def solved(**news):
        return [sorted(route) for route in rw.solve(day, initial=apart, work=WORK, **news).routes]

    assert solved() == solved(change_cost=70) == solved(locked=[0, 1]) == [[1, 2]]
    assert solved(change_cost=90) == solved(locked=[1, 0]) == [[1], [2]]


def test_the_earliest_finish_sends_an_order_with_an_earlier_wave():
    orders = [Customer("a", 40, 0, release=0), Customer("b", 10, 0, release=50)]
    day = Instance([Depot("yard", 0, 0), *orders], [Vehicle(count=1)], waves=[0, 100])
    plans = [rw.solve(day, work=WORK, earliest_finish=early) for early in (False, True)]
    assert [(max(r.end for r in p.schedules), p.cost) for p in plans] == [(180, 80), (120, 100)]


def test_an_order_of_priority_does_not_lose_its_van_to_one_at_its_last_chance():
    orders = [
        Customer("now or never", 90, 0, window=(0, 95), demand=1, release=0),
        Customer("important", -20, 0, window=(0, 130), demand=1, priority=1),
    ]
    day = Instance([Depot("yard", 0, 0), *orders], [Vehicle(count=1, capacity=1)], waves=[0, 100])
    for plan in (at_once(day), rw.replay(day, work=WORK), rw.solve(day, work=WORK)):
        assert plan.unserved == [1]
