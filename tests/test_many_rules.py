"""On days with about half of all rules at once, the search, the checker and the oracles agree."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings, strategies as st

import routewright as rw
from tests.support.core import assert_search_and_checker_agree
from tests.support.mixes import random_mix, random_rich
from tests.support.oracles import optimum, score
from tests.support.route_oracle import route_cost
from tests.support.strategies import terms


@pytest.mark.parametrize("make", [random_rich, random_mix])
@settings(max_examples=max(400, settings().max_examples))
@given(terms(), st.integers(0, 10**6), st.integers(1, 14), st.sampled_from([None, 0]))
def test_the_search_and_the_checker_agree_under_any_term(make, term, seed, customers, target):
    assert_search_and_checker_agree(make(seed, customers), term, seed, 1e-5, target)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize(("make", "customers"), [(random_rich, 5), (random_mix, 4)])
def test_tiny_mixes_reach_the_optimum_of_brute_force(make, customers, seed):
    instance = make(seed, customers)

    def checked_cost(vehicle, route):
        try:
            plan = rw.check(instance, [route], [vehicle.name])
        except rw.InputError:  # It calls at a depot that every route ends at anyway.
            return None
        return plan.schedules[0].cost if plan.feasible else None

    found = score(rw.solve(instance, work=60_000_000))
    assert found == pytest.approx(optimum(instance, checked_cost))


def test_the_checker_prices_any_route_as_an_independent_oracle_does():
    feasible = 0
    for seed in range(400):
        day, rng = random_mix(seed, 6, without=["tip"]), random.Random(seed)
        hard = [replace(p, late_cost=None) if p.name.isdigit() else p for p in day.places]
        fleet = [replace(vehicle, breaks=()) for vehicle in day.vehicles]
        day = day.replace(places=hard, vehicles=fleet, rule=None)
        planned = [
            (s.vehicle, r)
            for p in [rw.solve(day, "INSERT(0)")]
            for s, r in zip(p.schedules, p.routes, strict=True)
        ]
        for vehicle, route in planned * 4:
            plan = rw.check(day, [route], [vehicle.name])
            expected = route_cost(day, vehicle, route)
            assert plan.feasible == (expected is not None), (seed, route, plan.faults)
            assert not plan.feasible or plan.schedules[0].cost == pytest.approx(expected)
            feasible += plan.feasible
            route.insert(rng.randrange(len(route)), route.pop())
    assert feasible > 1000
