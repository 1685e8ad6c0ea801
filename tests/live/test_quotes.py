"""What one more order costs."""

import itertools
import json
import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

import routewright as rw
from routewright import Customer, Depot, Instance, Vehicle
from routewright.model.instance import part_of
from tests.support.mixes import random_mix

HOME, WORK = Depot("Yard", 0, 0), 1_000_000
KIOSK = Customer("Kiosk", 4, 3)


@pytest.fixture
def plan():
    day = Instance(
        [HOME, Customer("Hotel", 8, 0, window=(0, 12)), Customer("Farm", -8, 0)], [Vehicle(count=2)]
    )
    return rw.check(day, [[1], [2]])


def test_a_quote_moves_nobody(plan):
    quote = plan.quote(replace(KIOSK, window=(0, 6)))
    assert (quote.cost, quote.route, quote.plan.routes) == (2, 1, [[3, 1], [2]])
    assert plan.quote(replace(KIOSK, window=(0, 4))) is None
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_several_windows_are_priced_in_one_call(plan):
    early, late, never = plan.quote(KIOSK, windows=[(0, 6), (50, 60), (0, 1)])
    assert (early.plan.routes[0], late.plan.routes[0], never) == ([3, 1], [1, 3], None)
    assert late.plan.instance.places[3].window == (50, 60)


def test_no_soft_window_is_broken_for_it():
    day = Instance(
        [HOME, Customer("Hotel", 8, 0, window=(0, 9), late_cost=0.01)], [Vehicle(count=1)]
    )
    assert rw.check(day, [[1]]).quote(replace(KIOSK, window=(0, 6), late_cost=0.01)) is None


def test_what_is_driven_or_locked_stays(plan):
    assert plan.quote(replace(KIOSK, window=(0, 6)), now=1) is None
    locked = rw.solve(plan.instance, initial=plan, locked=[1, 1], work=WORK)
    assert locked.quote(replace(KIOSK, window=(0, 6))) is None
    goods = replace(KIOSK, demand=1)
    assert plan.quote(goods, now=1, on_board=True).plan.routes == [[1, 3], [2]]
    assert [plan.quote(goods, now=now).plan.routes for now in (1, 9)] == [[[1, 0, 3], [2]]] * 2


def test_a_matrix_needs_the_new_roads():
    day = Instance.from_arrays(distances=[[0, 5], [5, 0]])
    plan, new = rw.check(day, [[1]]), Customer("new")
    quote = plan.quote(new, distances=[[9, 1], [6, 9]])
    assert (quote.cost, quote.plan.routes) == (2, [[1, 2]])
    assert quote.plan.instance.distances.tolist() == [[0, 5, 9], [5, 0, 1], [6, 9, 0]]
    assert plan.quote(new, distances=[6, 1]).cost == 2
    assert plan.quote(new, distances=quote.plan.instance.distances).cost == 2
    for roads, message in [
        (None, "needs the new order's distances"),
        ([1], "two rows of 2"),
        ([1, -1], "at least 0"),
    ]:
        with pytest.raises(rw.InputError, match=message):
            plan.quote(new, distances=roads)


@pytest.mark.parametrize(
    ("order", "message"),
    [
        (Customer("Hotel", 1, 1), "Hotel: the instance has a place of that name"),
        ("Hotel", "no order that the plan leaves unserved"),
        (Customer("a"), "every place needs coordinates"),
        (Customer("a", 1, 1, demand=(1, 2)), "must have 1 dimensions"),
        (Customer("a", 1, 1, preferred="Anna"), "unknown vehicle 'Anna'"),
        (Customer("a", 1, 1, deliver_to="Hotel"), "unknown depot to deliver to 'Hotel'"),
        ([Customer("a", 1, 1), KIOSK], "its deliver_to must name that"),
        (7, "quote takes a Customer"),
    ],
)
def test_a_faulty_order_is_refused(plan, order, message):
    with pytest.raises(rw.InputError, match=message):
        plan.quote(order)


def split(seed, without):
    """A day without its last order, that order, and the roads of the whole day."""
    whole = random_mix(seed, 9 + seed % 2, without)
    count = len(whole.places) - 1 - (len(whole.places) - 1 in whole.pairs.values())
    return whole, part_of(whole, range(count)), whole.places[count:]


@pytest.mark.parametrize("seed", range(150))
def test_it_is_the_cheapest_insertion_that_brute_force_finds(seed):
    whole, day, order = split(seed, ["reload", "tip"])
    hard = [
        replace(p, late_cost=None, prize=None) if isinstance(p, Customer) else p
        for p in whole.places
    ]
    whole, rows = whole.replace(places=hard), range(len(day.places), len(hard))
    plan = rw.solve(part_of(whole, range(rows[0])), work=WORK)
    routes = [
        (s.vehicle, route, s.cost) for s, route in zip(plan.schedules, plan.routes, strict=True)
    ]
    routes += [(v, [], 0) for v in whole.vehicles if sum(r[0] == v for r in routes) < v.count]
    costs = [np.inf]
    for vehicle, route, before in routes:
        for gaps in itertools.combinations(range(len(route) + len(rows)), len(rows)):
            longer = list(route)
            for gap, row in zip(gaps, rows, strict=True):
                longer.insert(gap, row)
            if (checked := rw.check(whole, [longer], [vehicle.name])).feasible:
                costs.append(checked.schedules[0].cost - before)
    quote = plan.quote(hard[-len(order) :], profiles=whole.profiles)
    assert (quote.cost if quote else np.inf) == pytest.approx(min(costs))


@pytest.mark.parametrize("seed", range(150))
def test_under_way_its_plan_keeps_every_stop_and_costs_that_much_more(seed):
    whole, day, order = split(seed, [])
    now = random.Random(seed).uniform(0, 120)
    plan = rw.solve(day, initial=rw.solve(day, work=WORK), now=now, work=WORK)
    if quote := plan.quote(order, profiles=whole.profiles, on_board=seed % 3 == 0):
        assert quote.plan.faults == () and quote.plan.unserved == plan.unserved
        assert quote.plan.cost - plan.cost == pytest.approx(quote.cost, abs=1e-6)
        after = {route.number: iter(route.stops) for route in quote.plan.schedules}
        for route in plan.schedules:
            for old in (stop for stop in route.stops if stop.customer in day.customers):
                new = next(stop for stop in after[route.number] if stop.name == old.name)
                assert new.start == old.start or old.start >= now
        assert rw.solve(quote.plan.instance, initial=quote.plan, now=now + 9, work=0).faults == ()


def test_the_command_prices_the_new_row(run, file):
    orders = "name,x,y,window\nDepot,0,0,8:00-18:00\nHotel,8,0,8:00-8:12\n"
    rw.solve(rw.read(path := file(orders), vehicles=1), work=WORK).write(
        path.with_name("plan.xlsx")
    )
    file(orders + "Kiosk,4,3,\n")
    ask = ["quote", "day.csv", "plan.xlsx", "--vehicles", 1]
    windows = ["--window", "7:00-8:02", "--window", "10:00-12:00"]
    never, later = json.loads(run(*ask, *windows, "--json", "--out", "new.csv").stdout)["quotes"]
    assert (never["fits"], later["cost"], later["start"], later["route"]) == (False, 2, 600, 1)
    assert "Hotel > Kiosk" in run("check", "day.csv", "new.csv").stdout
    assert "does not fit" in run(*ask, "--order", "Kiosk", *windows[:2], status=1).stdout
