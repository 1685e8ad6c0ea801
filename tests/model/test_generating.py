"""Generated days are of the kind that was asked for, and can be served."""

from statistics import fmean

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import routewright as rw

SWITCHES = ("one_way", "sizes", "skills", "shifts", "prizes", "pairs", "reloads")
KINDS = st.fixed_dictionaries(
    {
        "customers": st.sampled_from([2, 12, 40]),
        "layout": st.sampled_from(["random", "clustered", "mixed", "towns"]),
        "seed": st.integers(0, 99),
        "stops": st.sampled_from([2, 5, 13, 60]),
        "windows": st.sampled_from(["varied", "tight", "wide", "slots", "none"]),
        "depot": st.sampled_from(["centre", "corner", "four"]),
        "per_address": st.sampled_from([1, 1, 4, 50]),
        "late_cost": st.sampled_from([None, None, 0.5]),
        **dict.fromkeys(SWITCHES, st.booleans()),
    }
)


def plan_for(**options):
    return rw.solve(rw.generate(120, **options), work=5_000_000)


@settings(max_examples=150)
@given(KINDS, st.booleans())
def test_every_customer_of_any_kind_of_day_can_be_served(kind, hub):
    day = rw.generate(**kind, hub=hub and kind["pairs"])
    plan = rw.solve(day, "INSERT(0)")
    assert len(day.customers) == kind["customers"]
    assert [row for row in plan.unserved if day.places[row].prize is None] == []


def test_the_plain_days_are_those_of_the_first_release():
    shipped = rw.read("examples:mixed-100-2")
    assert rw.generate(100, "mixed", 2).places[1:] == shipped.places[1:]


@pytest.mark.parametrize("stops", [3, 10, 40])
def test_a_route_holds_about_the_stops_asked_for(stops):
    routes = plan_for(stops=stops, windows="none").routes
    assert fmean(map(len, routes)) == pytest.approx(stops, rel=0.27)


def test_too_little_room_leaves_customers_out_and_enough_does_not():
    assert plan_for(room=0.7, windows="none").unserved
    assert not plan_for(room=1.1, windows="none").unserved


def test_each_rule_shows_in_the_plan():
    assert any(0 in route for route in plan_for(reloads=True, fixed_cost=100).routes)
    assert 0 < len(plan_for(prizes=True).unserved) < 100
    assert len({s.vehicle.start_depot for s in plan_for(depot="four").schedules}) == 4
    assert len({s.vehicle.capacity for s in plan_for(sizes=True, fixed_cost=50).schedules}) > 1
    assert any(schedule.breaks for schedule in plan_for(shifts=True).schedules)
    assert len(rw.generate(20, pairs=True).pairs) == 10
    roads = rw.generate(20, one_way=True).distances
    assert np.mean(roads != roads.T) > 0.8


def test_the_limit_counts_customers_and_not_their_depot():
    places = [rw.Depot("depot", 0, 0), *(rw.Customer(str(n), n, 0) for n in range(50_000))]
    assert len(rw.Instance(places).customers) == 50_000
    with pytest.raises(rw.InputError, match="50,001 customers are over the limit of 50,000"):
        rw.Instance([*places, rw.Customer("one more", 0, 0)])


def test_orders_share_addresses_exactly_or_nearly():
    points = [(each.x, each.y) for each in rw.generate(400, per_address=20).customers.values()]
    assert 15 <= len(set(np.round(points).view(complex).flat)) <= 20 < len(set(points)) < 350
    assert rw.features(rw.generate(400, per_address=20))["shared"] > 0.9
    assert rw.features(rw.generate(400))["shared"] == 0


def test_pairs_start_at_the_hub():
    day = rw.generate(40, pairs=True, hub=True)
    assert {(day.places[row].x, day.places[row].y) for row in day.pairs} == {
        (day.places[0].x, day.places[0].y)
    }


def test_only_the_strays_cannot_be_reached():
    plan = plan_for(strays=2)
    assert [plan.instance.places[row].name for row in plan.unserved] == ["stray-1", "stray-2"]


def test_a_crowded_day_serves_the_higher_priorities():
    plan = plan_for(room=0.5, priorities=True)
    served = [plan.instance.places[row].priority for route in plan.routes for row in route]
    assert fmean(served) > 1 + fmean(plan.instance.places[row].priority for row in plan.unserved)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"hub": True}, "a hub needs pairs"), ({"priorities": True, "prizes": True}, "not both")],
)
def test_options_that_do_not_go_together_are_refused(options, message):
    with pytest.raises(rw.InputError, match=message):
        rw.generate(**options)
