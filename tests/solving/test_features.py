"""The features of a problem, which formulas read."""

import numpy as np
import pytest

import routewright as rw
from routewright import Customer, Depot, Instance, Vehicle
from routewright.terms import FEATURES

DAY = rw.generate(40)


def test_a_feature_of_the_users_that_nobody_has_gets_a_note():
    with pytest.warns(UserWarning, match="task.urgncy, which no customer has"):
        assert rw.solve(DAY, "SORT(task.urgncy,INSERT(0))").notes


@pytest.mark.parametrize(
    "rule", ["one_way", "skills", "shifts", "prizes", "pairs", "reloads", "sizes"]
)
def test_each_rule_shows_in_its_feature(rule):
    name = {"sizes": "mixed_costs"}.get(rule, rule)
    assert rw.features(DAY)[name] == 0 < rw.features(rw.generate(40, **{rule: True}))[name]


def test_the_features_are_those_of_the_table_and_have_their_ranges():
    found = rw.features(rw.generate(200, stops=20, windows="none", fixed_cost=50), seconds=2)
    assert list(found) == [f.name for f in FEATURES.values() if f.subject == "Problem"]
    assert (found["tasks"], found["effort"]) == (200, 2 * rw.WORK_PER_SECOND / 200 / 1000)
    assert (found["stops"], found["windows"]) == (pytest.approx(20, rel=0.1), 0)
    assert all(0 <= x <= 1 for name, x in found.items() if not FEATURES[name].is_amount)


def test_a_degree_of_longitude_is_shorter_in_the_north():
    def day(stretch, **options):
        points = np.random.default_rng(1).uniform(0, 0.2, (60, 2)) * [1, 0.01] * stretch
        places = [Customer(str(n), x, 60 + y, demand=1) for n, (x, y) in enumerate(points)]
        return Instance(
            [Depot("d", 0, 60), *places], [Vehicle(capacity=9, fixed_cost=9)], **options
        )

    on_the_globe, in_km = day(1, geographic=True, speed=1), day(np.array([55.6, 111.2]))
    shares = [rw.features(each)["fixed_share"] for each in (on_the_globe, in_km)]
    assert shares[0] == pytest.approx(shares[1], rel=0.02)


def test_a_feature_that_a_problem_lacks_is_0():
    packing = rw.BinPacking([3, 3, 4], capacity=10)
    assert (rw.features(packing)["tasks"], rw.features(packing)["windows"]) == (3, 0)
    assert rw.solve(packing, "SORT(opens + task.a,INSERT(windows))").cost == 1


@pytest.mark.parametrize("stops", [5, 10, 30])
@pytest.mark.parametrize("fixed_cost", [0, 200])
def test_the_features_do_not_go_by_which_size_is_listed_first(stops, fixed_cost):
    day = rw.generate(100, stops=stops, windows="none", sizes=True, fixed_cost=fixed_cost)
    largest_first = day.replace(vehicles=day.vehicles[::-1])
    assert rw.features(day) == rw.features(largest_first)


@pytest.mark.parametrize("limit", [{"max_stops": 3}, {"max_duration": 150}, {"time_cost": 50}])
def test_the_features_do_not_go_by_the_order_of_vehicles_of_one_size(limit):
    day = rw.generate(100, stops=30, windows="none")
    van = {"capacity": day.vehicles[0].capacity, "fixed_cost": 500}
    fleet = [rw.Vehicle("plain", **van), rw.Vehicle("limited", **van, **limit)]
    first, second = (rw.features(day.replace(vehicles=v)) for v in (fleet, fleet[::-1]))
    assert first == second
