"""Pickups, pairs, reloads, and what vehicles may differ in, on days that can be checked by hand."""

import json
import pickle

import pytest

import routewright as rw
from routewright import Break, Customer, Depot, Instance, Profile, Vehicle

HOME = Depot("home", 0, 0)
WORK = 5_000_000


def at(x, **fields):
    return Customer(f"at {x}", x, 0, **fields)


def solved(customers, *vehicles, home=HOME, **options):
    return rw.solve(Instance([home, *customers], vehicles or [Vehicle()], **options), work=WORK)


def test_the_load_is_checked_at_every_stop():
    plan = solved(
        [at(10, pickup=3, window=(0, 99)), at(20, demand=2, pickup=1)], Vehicle(capacity=4)
    )
    [route] = plan.schedules
    assert [(s.name, s.kind, s.load) for s in route.stops] == [
        ("at 20", "exchange", 1),
        ("at 10", "pickup", 4),
    ]


@pytest.mark.parametrize(("backhauls", "distance"), [("mixed", 40), ("last", 60), ("strict", 40)])
def test_backhauls_wait_for_the_deliveries(backhauls, distance):
    plan = solved([at(10, pickup=1, window=(0, 10)), at(20, demand=1)], backhauls=backhauls)
    assert (plan.distance, bool(plan.unserved)) == (distance, backhauls == "strict")


def test_pairs_interleave_only_if_there_is_room():
    pairs = [
        at(10, pickup=2, deliver_to="at 30"),
        at(20, pickup=2, deliver_to="at 40"),
        at(30),
        at(40),
    ]
    assert solved(pairs, Vehicle(capacity=4, open_route=True)).routes == [[1, 2, 3, 4]]
    assert solved(pairs, Vehicle(count=1, capacity=3, open_route=True)).routes == [[1, 3, 2, 4]]


def test_a_pickup_is_put_off_to_keep_its_ride_short():
    ride = [at(10, deliver_to="at 20", max_ride=15, service=2), at(20, window=(100, 200))]
    [route] = solved([at(1, window=(0, 1)), *ride], Vehicle(count=1)).schedules
    assert [stop.start for stop in route.stops] == [1, 83, 100]


def test_a_pair_is_left_out_whole_and_loses_one_prize():
    plan = solved([at(10, deliver_to="at 50", prize=60), at(50)])
    assert (plan.unserved, plan.cost) == ([1, 2], 60)
    assert solved([at(10, deliver_to="at 50"), at(50, prize=101)]).cost == 100


def test_a_reload_is_the_depots_row_and_takes_its_time(tmp_path):
    van = Vehicle(count=1, capacity=2, reload_depots="home")
    orders = [at(10, demand=2, window=(0, 10)), at(-5, demand=2)]
    plan = solved(orders, van, home=Depot("home", 0, 0, reload_time=7))
    assert (plan.routes, plan.schedules[0].end) == ([[1, 0, 2]], 37)
    for name in ("plan.sol", "plan.json"):
        plan.write(tmp_path / name)
        assert rw.read_plan(tmp_path / name, plan.instance).routes == [[1, 0, 2]]
    assert "Route #1: 1 0 2" in (tmp_path / "plan.sol").read_text()


def test_a_late_release_holds_up_only_its_own_trip():
    orders = [at(10, demand=1, window=(0, 10)), at(11, demand=1, release=50)]
    [route] = solved(orders, Vehicle(count=1, reload_depots="home")).schedules
    assert [(stop.kind, stop.start) for stop in route.stops] == [
        ("delivery", 10),
        ("reload", 50),
        ("delivery", 61),
    ]


def test_each_type_has_its_own_speed_roads_and_service():
    order = [at(10, service=1, service_per_type={"bike": 4})]
    slow, tolled = Vehicle("bike", speed=0.5), Vehicle("bike", profile="lanes")
    assert solved(order, slow).schedules[0].end == 44
    plan = solved(order, tolled, profiles={"lanes": Profile([[0, 7], [8, 0]], [[0, 1], [2, 0]])})
    assert (plan.distance, plan.schedules[0].end) == (15, 7)
    assert (
        pickle.loads(pickle.dumps(plan.instance))
        == plan.instance
        != plan.instance.replace(profiles={"lanes": Profile()})
    )


def test_a_setup_is_paid_once_at_a_place():
    flats = [Customer(name, 10, 0, setup=5, service=1) for name in "abc"]
    assert solved(flats, Vehicle(time_cost=1)).schedules[0].end == 20 + 5 + 3


def test_overtime_costs_on_top():
    van = Vehicle(time_cost=1, overtime_after=15, overtime_cost=2, driving_cost=3, service_cost=4)
    assert solved([at(10, service=1)], van).cost == 20 + 21 + 2 * 6 + 3 * 20 + 4


def test_a_required_break_is_taken_though_the_route_could_end_sooner():
    [route] = solved(
        [at(5, window=(0, 5))], Vehicle(breaks=[Break((20, 30), 15, required=True)])
    ).schedules
    assert (route.breaks, route.end) == (((20, 35),), 35)


@pytest.mark.parametrize("balance", [{"load_balance": 20}, {"duration_balance": 0.1}])
def test_balance_evens_out_the_routes(balance):
    orders, vans = (
        [at(x, demand=1, service=20) for x in range(10, 18)],
        Vehicle(count=2, capacity=7),
    )
    assert sorted(map(len, solved(orders, vans).routes)) == [1, 7]
    assert sorted(map(len, solved(orders, vans, **balance).routes)) == [4, 4]


def test_the_earliest_finish_comes_before_cost():
    orders = [at(x, service=10) for x in (10, 11, 12, 13, -30)]
    day = Instance([HOME, *orders], [Vehicle(count=3)])
    plan = rw.solve(day, work=WORK, earliest_finish=True)
    # The far order takes 70 alone. Within that, one vehicle is enough for the others.
    assert (max(route.end for route in plan.schedules), plan.distance) == (70, 86)
    assert plan.work <= 1.1 * WORK


def test_a_rule_sees_pairs_and_reloads():
    seen = set()
    orders = [at(10, demand=2), at(11, demand=2), at(12, deliver_to="at 13"), at(13)]
    van = Vehicle(count=1, capacity=2, reload_depots="home")
    plan = solved(orders, van, rule=lambda route, _: seen.add(tuple(stop.name for stop in route)))
    assert tuple(stop.name for stop in plan.schedules[0].stops) in seen
    assert "home" in {name for route in seen for name in route}


def test_vehicles_that_differ_only_in_name_are_each_used_once():
    fleet = [Vehicle(name, count=1, capacity=1) for name in ("red", "green", "blue")]
    plan = solved([at(x, demand=1) for x in (1, 2, 3, 4)], *fleet)
    assert sorted(route.vehicle.name for route in plan.schedules) == ["blue", "green", "red"]
    again = rw.solve(plan.instance, initial=plan, work=WORK)
    assert [(s.vehicle, s.stops) for s in again.schedules] == [
        (s.vehicle, s.stops) for s in plan.schedules
    ]


def test_every_output_says_what_a_stop_is_for(tmp_path):
    orders = [
        at(10, demand=2),
        at(11, demand=2),
        at(12, deliver_to="at 13"),
        at(13),
        at(9, pickup=1),
    ]
    plan = solved(orders, Vehicle(count=1, capacity=2, reload_depots="home", open_start=True))
    for name in ("plan.csv", "plan.html", "plan.geojson", "plan.json"):
        plan.write(tmp_path / name)
    for name in ("plan.csv", "plan.html"):
        text = (tmp_path / name).read_text()
        assert all(note in text for note in ("pickup for at 13", "delivery from at 12", "reload"))
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert {f["properties"].get("action") for f in features} >= {"pickup", "dropoff", "reload"}


@pytest.mark.parametrize(
    ("orders", "vehicle", "reason"),
    [
        ([at(10, pickup=9)], {"capacity": 5}, "needs 9, the largest vehicle carries 5"),
        (
            [at(10, deliver_to="at 30", max_ride=15), at(30)],
            {},
            "the ride takes 20, and the limit is 15",
        ),
        ([at(10, deliver_to="at 30"), at(30)], {"max_stops": 1}, "takes 2 stops"),
        ([at(10, window=(0, 50), release=45)], {}, "closes, with its goods released at 45"),
        ([at(10)], {"max_driving": 15}, "the driving takes 20"),
    ],
)
def test_an_unserved_order_has_a_reason(orders, vehicle, reason):
    reasons = solved(orders, Vehicle(**vehicle)).reasons
    assert [reason in text for text in reasons.values()] == [True] * len(orders)


@pytest.mark.parametrize(
    ("route", "fault"),
    [
        ([1], "what is picked up at customer at 10 is not delivered by this vehicle"),
        ([2, 1], "customer at 20 is served before this vehicle has picked up its goods"),
        ([1, 3, 2], "the ride to customer at 20 takes 30, and its limit is 25"),
        ([4, 3], "goods are collected at customer at 5 before the trip's last delivery"),
        ([3, 0, 1, 0, 2], "its 2 reloads are over the limit of 1"),
    ],
)
def test_the_checker_names_each_broken_rule(route, fault):
    places = [
        HOME,
        at(10, deliver_to="at 20", max_ride=25),
        at(20),
        at(30, demand=1),
        at(5, pickup=1),
    ]
    day = Instance(places, [Vehicle(reload_depots="home", max_reloads=1)], backhauls="last")
    assert f"route 1: {fault}" in rw.check(day, [route]).faults


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: [at(1, deliver_to="at 3"), at(2)], "unknown place to deliver to 'at 3'"),
        (lambda: [at(1, deliver_to="at 1")], "cannot be a pickup as well"),
        (lambda: [at(1, deliver_to="at 3"), at(2, deliver_to="at 3"), at(3)], "a stop of its own"),
        (lambda: [at(1, deliver_to="at 2"), at(2, demand=1)], "gets nothing from the depot"),
        (lambda: [at(1, deliver_to="at 2"), at(2, max_ride=5)], "belongs to its pickup"),
        (lambda: [at(1, service_per_type={"bus": 1})], "unknown vehicle 'bus'"),
        (lambda: [at(1, priority=10)], "priority must be at most 9"),
    ],
)
def test_a_faulty_model_is_refused(make, message):
    with pytest.raises(rw.InputError, match=message):
        Instance([HOME, *make()])


def test_a_reload_may_follow_a_locked_pair():
    places = [HOME, at(1, pickup=4, deliver_to="at 14"), at(14), at(-10, demand=4)]
    day = Instance(places, [Vehicle(count=1, capacity=5, reload_depots="home")])
    plan = rw.solve(day, initial=rw.check(day, [[1, 2]]), locked={1: 2}, work=WORK)
    assert plan.routes == [[1, 2, 0, 3]]


def test_a_reload_can_make_a_vehicle_light_enough_for_its_break():
    """With both orders on board, it is never light before the break's window closes."""
    van = Vehicle(count=1, reload_depots="home", breaks=[Break((12, 18), 5, max_load=0)])
    plan = solved([at(10, demand=1, window=(0, 10)), at(-30, demand=1, window=(0, 57))], van)
    assert plan.routes == [[1, 0, 2]]
