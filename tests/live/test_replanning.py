import pytest

import routewright as rw

WORK = 5_000_000


@pytest.fixture(scope="module")
def whole():
    return rw.generate(50)


@pytest.fixture(scope="module")
def morning(whole):
    """A poor plan for the first 40 customers."""
    return rw.solve(whole.replace(places=whole.places[:41]), "INSERT(0)")


def test_a_good_plan_is_not_lost(whole):
    good = rw.solve(whole, work=20 * WORK)
    assert rw.solve(whole, initial=good, work=20_000).distance <= good.distance + 1e-9


def test_customers_are_matched_by_name_whatever_their_rows(whole, morning):
    shuffled = whole.replace(places=whole.places[:41][::-1])
    again = rw.solve(shuffled, "INSERT(0)", initial=morning)
    assert sorted(again.routes) == sorted([40 - row for row in route] for route in morning.routes)


def test_locked_stops_stay_while_new_customers_come_in(whole, morning):
    locked = [min(3, len(route)) for route in morning.routes]
    plan = rw.solve(whole, initial=morning, locked=locked, work=WORK)
    assert plan.unserved == []
    for route, count in zip(morning.routes, locked, strict=True):
        assert route[:count] in [new[:count] for new in plan.routes]


def test_nothing_changes_before_now(whole, morning):
    def past(plan):
        stops = (stop for route in plan.schedules for stop in route.stops)
        return {(stop.name, round(stop.start, 6)) for stop in stops if stop.start < 100}

    plan = rw.solve(whole, initial=morning, now=100, work=WORK)
    assert past(plan) == past(morning) != set()
    assert sum(map(len, plan.routes)) > 40


def test_a_lock_that_cannot_hold_is_refused(whole, morning):
    locked = [len(route) for route in morning.routes]
    with pytest.raises(rw.InputError, match=r"the locked stops .* over the capacity"):
        rw.solve(whole.replace(vehicles=[rw.Vehicle(capacity=5)]), initial=morning, locked=locked)
    with pytest.raises(rw.InputError, match="unknown locked customer"):
        rw.solve(whole.replace(places=whole.places[:9]), initial=morning, locked=locked)


def test_a_route_that_no_longer_fits_is_planned_anew(whole, morning):
    plan = rw.solve(whole.replace(vehicles=[rw.Vehicle(capacity=50)]), initial=morning, work=WORK)
    assert (plan.unserved, plan.faults) == ([], ())
