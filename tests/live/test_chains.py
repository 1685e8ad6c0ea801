"""Chains of re-plans with delays, breakdowns, cancellations and new orders, in every format."""

import itertools
import random

import numpy as np
import pytest

import routewright as rw
from routewright.model.instance import part_of
from tests.support.mixes import random_mix
from tests.support.route_oracle import arc

WORK, HAIR = 1_000_000, 1e-6
pytestmark = pytest.mark.filterwarnings("ignore")


def orders_of(day):
    dropoffs = set(day.pairs.values())
    return [{row, day.pairs.get(row, row)} for row in day.customers if row not in dropoffs]


def news_of(plan, rng, now):
    """About a route each: a delay at a stop near the present one, and a breakdown."""
    news, out = {"now": now}, [route for route in plan.schedules if route.departure < now]
    if out and rng.random() < 0.7:
        route = rng.choice(out)
        stops = [stop for stop in route.stops if stop.customer in plan.instance.customers]
        stop = min(stops, key=lambda stop: abs(stop.start - now + rng.uniform(-10, 10)))
        news["progress"] = {route.number: (stop.name, max(stop.start, now + rng.uniform(-15, 45)))}
    if plan.schedules and rng.random() < 0.2:
        news["broken"] = [rng.choice(plan.schedules).number]
    return news | ({"change_cost": 4} if rng.random() < 0.3 else {})


def chain(seed, store):
    """Yields each plan with the one before it, and the news between them."""
    whole, rng = random_mix(seed, 10), random.Random(seed)
    orders, now = orders_of(whole), 0
    known = orders[: len(orders) * 2 // 3]

    def day():
        return part_of(whole, sorted({0, 1}.union(*known)))

    plan = rw.solve(day(), work=WORK)
    for step in range(4):
        now += rng.uniform(5, 50)
        known += orders[len(orders) * 2 // 3 + step :][:1]
        if rng.random() < 0.4 and len(known) > 2:
            known.pop(rng.randrange(len(known)))
        news = news_of(plan, rng, now)
        later = rw.solve(day(), initial=store(plan, step), work=WORK, **news)
        yield plan, news, later
        plan = later


def history(route, now, names):
    return [(s.name, s.arrival, s.start) for s in route.stops if s.start < now and s.name in names]


def logs_of(plan):
    return {route.number: route for route in plan.past.routes}


def check_future(plan, route, now):
    """By plain arithmetic: what is still to be decided keeps to the roads, windows and loads."""
    day, vehicle = plan.instance, route.vehicle
    logged = logs_of(plan)[route.number]
    done = logged.done
    assert done or route.departure >= now - HAIR
    rows = [route.start_depot, *(stop.customer for stop in route.stops)]
    leaves = [route.departure, *(stop.departure for stop in route.stops)]
    for at, stop in list(enumerate(route.stops))[done:]:
        is_turn = at == done > 0 and logged.is_homeward and route.end_depot is not None
        drive = 0 if is_turn else arc(day, vehicle, rows[at], stop.customer)[1]
        assert stop.start >= max(leaves[at], now) + drive - HAIR
        assert np.all(np.asarray(stop.load) <= np.asarray(vehicle.capacity) + HAIR)
        if (customer := day.customers.get(stop.customer)) and customer.late_cost is None:
            assert any(a - HAIR <= stop.start <= b + HAIR for a, b in customer.windows)
    if len(route.stops) > done:
        assert route.end <= (vehicle.shift or (0, np.inf))[1] + HAIR
        assert route.end - route.departure <= vehicle.max_duration + HAIR


@pytest.mark.parametrize("seed", range(120))
def test_the_past_stays_and_the_future_keeps_the_rules(seed):
    broken = set()
    for before, news, plan in chain(seed, lambda plan, _: plan):
        now, reported = news["now"], news.get("progress", {})
        broken = (broken - reported.keys()) | set(news.get("broken", ()))
        names = {customer.name for customer in plan.instance.customers.values()}
        routes = {route.number: route for route in plan.schedules}
        assert plan.faults == ()
        for old in before.schedules:
            if old.number not in broken | reported.keys() and history(old, now, names):
                assert history(routes[old.number], now, names) == history(old, now, names)
        for number, (name, leaves) in reported.items():
            if name in names and number not in broken:
                assert [s.departure for s in routes[number].stops if s.name == name] == [leaves]
        for number in broken & routes.keys():
            assert routes[number].end_depot is None
            assert len(routes[number].stops) == logs_of(plan)[number].done
        for vehicle in plan.instance.vehicles:
            idle = sum(
                held.vehicle == vehicle.name for n, held in logs_of(plan).items() if n not in routes
            )
            assert sum(route.vehicle == vehicle for route in plan.schedules) + idle <= vehicle.count
        for route in plan.schedules:
            check_future(plan, route, now)


@pytest.mark.parametrize("seed", range(40))
def test_every_format_carries_the_same_past(seed, tmp_path):
    def store(plan, step):
        # A first plan's table has only rounded times.
        suffix = ("csv", "xlsx", "json")[(seed + step) % 3] if step else "json"
        plan.write(path := tmp_path / f"plan.{suffix}")
        back = rw.read_plan(path, plan.instance)
        assert (back.schedules, back.past, back.faults) == (plan.schedules, plan.past, ())
        return path

    for (*_, ours), (*_, exact) in zip(
        chain(seed, store), chain(seed, lambda p, _: p), strict=True
    ):
        assert (ours.schedules, ours.past) == (exact.schedules, exact.past)


@pytest.mark.parametrize("seed", range(40))
def test_after_a_delay_the_rest_is_as_good_as_brute_force_finds(seed):
    rng = random.Random(seed)
    stops = [
        rw.Customer(
            str(n),
            rng.randint(0, 40),
            rng.randint(0, 40),
            service=3,
            window=(0, rng.randint(60, 160)),
        )
        for n in range(7)
    ]
    day = rw.Instance([rw.Depot("D", 20, 20), *stops], [rw.Vehicle(count=2, max_stops=4)])
    first = rw.solve(day, work=WORK)
    firsts = [route.stops[0] for route in first.schedules]
    leaves = [stop.departure + rng.uniform(0, 50) for stop in firsts]
    progress = {
        n: (stop.name, time) for n, (stop, time) in enumerate(zip(firsts, leaves, strict=True), 1)
    }
    plan = rw.solve(
        day, initial=first, now=min(s.start for s in firsts), progress=progress, work=10 * WORK
    )

    def length(van, rest):
        rows, time = [0, firsts[van].customer, *rest, 0], leaves[van]
        legs = [arc(day, day.vehicles[0], *ends)[0] for ends in itertools.pairwise(rows)]
        for row, leg in zip(rest, legs[1:], strict=False):
            if (time := time + leg + 3) - 3 > day.places[row].window[1]:
                return np.inf
        return sum(legs) if len(rest) < 4 else np.inf

    free = set(day.customers) - {stop.customer for stop in firsts}
    planned = {row for route in first.routes for row in route}
    scores = (
        (
            len(planned & free - set(rest)),
            len(free) - size,
            length(0, rest[:cut]) + length(1, rest[cut:]),
        )
        for size in range(len(free) + 1)
        for rest in itertools.permutations(free, size)
        for cut in range(size + 1)
    )
    best = min(score for score in scores if score[2] < np.inf)
    assert (len(planned & set(plan.unserved)), len(plan.unserved), plan.cost) == pytest.approx(best)
