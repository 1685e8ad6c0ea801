"""A rule that no route can come up against is taken out, and one that a route can is kept."""

import math
from dataclasses import replace

import pytest

import routewright as rw

WORK = 3_000_000
OUT_AND_BACK = [rw.Depot("Yard", 0, 0), rw.Customer("Farm", 100, 0, demand=1, service=10)]


def changed(day, vehicle, customer, fields):
    places = [it if row == 0 else replace(it, **customer) for row, it in enumerate(day.places)]
    return day.replace(places=places, vehicles=[replace(day.vehicles[0], **vehicle)], **fields)


@pytest.mark.parametrize("windows", ["none", "tight"])
@pytest.mark.parametrize(
    "change",
    [
        ({"breaks": [rw.Break((9e5, 9e5 + 9), 5)]}, {}, {}),
        ({"max_duration": 1e6, "max_distance": 1e6, "max_driving": 1e6, "max_stops": 80}, {}, {}),
        ({}, {"max_ride": 1e6, "release": 0}, {}),
        ({}, {}, {"traffic": [(-200, -100, 0.5), (0, 50, 1), (1e6, 2e6, 2)]}),
    ],
)
def test_the_plan_is_the_same_as_without_it(change, windows):
    day = rw.generate(80, seed=3, windows=windows)
    assert rw.solve(changed(day, *change), work=WORK).routes == rw.solve(day, work=WORK).routes


@pytest.mark.parametrize(
    ("change", "cost"),
    [
        (({"max_duration": 209}, {}, {}), math.inf),
        (({"max_driving": 390}, {}, {"traffic": [(0, math.inf, 0.5)]}), math.inf),
        (({"max_driving": 390, "speed": 0.5}, {}, {}), math.inf),
        (({}, {"max_ride": 99}, {}), math.inf),
        (({"shift": (0, 300)}, {"release": 91}, {}), math.inf),
        # Only this far-off period, in which vehicles are quicker, makes the ride short enough.
        (({}, {"max_ride": 99}, {"traffic": [(1e6, 2e6, 2)]}), 200),
        (({"time_cost": 1}, {}, {"traffic": [(1e6, 2e6, 2)]}), 310),
        (({"time_cost": 1, "breaks": [rw.Break((1e6, 1e6), 5, required=True)]}, {}, {}), 415),
    ],
)
def test_a_rule_that_only_just_binds_stays(change, cost):
    plan = rw.solve(changed(rw.Instance(OUT_AND_BACK, [rw.Vehicle()]), *change), work=WORK)
    assert (plan.faults, math.inf if plan.unserved else plan.cost) == ((), pytest.approx(cost))
