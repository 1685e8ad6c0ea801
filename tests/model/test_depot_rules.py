"""Rides from and to the depot, goods for a named depot, light breaks, and when a route leaves."""

import json

import pytest

import routewright as rw
from routewright import Break, Customer, Depot, Instance, Vehicle

HOME, TIP, WORK = Depot("home", 0, 0), Depot("tip", 30, 40, reload_time=7), 2_000_000


def solved(places, **vehicle):
    return rw.solve(Instance([HOME, *places], [Vehicle(**vehicle)]), work=WORK)


def skips(count):
    return [Customer(f"skip {n}", 30, n, pickup=1, deliver_to="tip") for n in range(count)]


def test_meals_that_would_get_cold_ride_apart():
    meals = [Customer(n, *at, demand=1, max_ride=22) for n, at in (("a", (20, 0)), ("b", (16, 12)))]
    assert solved(meals).distance == pytest.approx(80)
    assert (
        "the ride to customer b takes 32.6"
        in rw.check(Instance([HOME, *meals]), [[1, 2]]).faults[0]
    )


def test_a_meal_leaves_late_enough_for_its_window():
    stops = [Customer("a", 5, 0), Customer("b", 20, 0, demand=1, max_ride=25, window=(100, 110))]
    [route] = solved(stops, count=1, breaks=[Break((500, 600), 5)]).schedules
    assert [s.start for s in route.stops if s.name == "b"] == [100] and route.departure >= 75


def test_a_sample_is_fetched_last_to_reach_the_laboratory_in_time():
    stops = [
        Customer("sample", 10, 0, pickup=1, max_ride=12),
        Customer("far", 30, 0, window=(0, 30)),
    ]
    assert solved(stops, count=1).routes == [[2, 1]]
    assert "the ride from customer sample" in rw.check(Instance([HOME, *stops]), [[1, 2]]).faults[0]


def test_goods_for_a_tip_are_unloaded_there_in_one_call():
    [route] = solved([TIP, *skips(3)], max_stops=3).schedules
    last = route.stops[-1]
    assert (len(route.stops), last.name, last.kind, last.load) == (4, "tip", "unload", 0)
    assert (last.departure - last.start, route.distance) == (7, 120)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx", "sol"])
def test_a_full_truck_goes_to_the_tip_again_and_its_plan_reads_back(tmp_path, suffix):
    plan = solved([TIP, *skips(4)], count=1, capacity=2)
    assert [stop.kind for stop in plan.schedules[0].stops] == ["pickup", "pickup", "unload"] * 2
    plan.write(path := tmp_path / f"plan.{suffix}")
    assert rw.read_plan(path, plan.instance).schedules == plan.schedules


def test_goods_that_never_reach_their_tip_are_a_fault_unless_the_route_ends_there():
    day = Instance([HOME, TIP, *skips(1)], [Vehicle("a"), Vehicle("b", end_depot="tip")])
    assert "is not delivered" in rw.check(day, [[2]], ["a"]).faults[0]
    assert rw.check(day, [[2]], ["b"]).routes == [[2, 1]]


def test_a_table_names_the_tip(file):
    text = (
        "name,type,x,y,pickup,deliver to\nGarage,depot,0,0,,\nTip,depot,30,40,,\nSkip,,30,0,2,Tip\n"
    )
    assert rw.solve(rw.read(file(text)), work=WORK).distance == 120
    assert rw.solve(rw.read(file(text.replace("2,Tip", "2,Garage"))), work=WORK).routes == [[2]]


def test_a_pickup_for_a_tip_has_no_demand():
    with pytest.raises(rw.InputError, match=r"row 2 \(a\): .* make that an order of its own"):
        Instance([HOME, TIP, Customer("a", 1, 1, demand=1, pickup=1, deliver_to="tip")])


def test_a_break_waits_until_the_passenger_is_out(file):
    rest = {"id": 1, "service": 2400, "time_windows": [[3700, 9000]], "max_load": [0]}
    pickup = {"id": 1, "location_index": 1, "time_windows": [[3000, 3600]]}
    problem = {
        "vehicles": [{"id": 1, "start_index": 0, "capacity": [4], "breaks": [rest]}],
        "shipments": [
            {"amount": [1], "pickup": pickup, "delivery": {"id": 1, "location_index": 2}}
        ],
        "matrices": {"car": {"durations": [[0, 500, 1500], [500, 0, 1200], [1500, 1200, 0]]}},
    }
    [route] = rw.solve(rw.read(file(json.dumps(problem), "day.json")), work=WORK).schedules
    assert route.breaks[0][0] >= route.stops[-1].departure


def test_a_fleets_table_says_what_may_be_on_board_in_a_break(file):
    fleet = file("name,break from,break to,break length,break max load\nBus,10,20,5,0\n", "f.csv")
    day = rw.read(file("name,x,y,demand\nDepot,0,0,\nA,30,0,1\n"), vehicles=fleet)
    assert day.vehicles[0].breaks == (Break((10, 20), 5, max_load=0),)
    assert rw.solve(day, work=WORK).schedules[0].departure >= 20


@pytest.mark.parametrize(("closes", "departure"), [(1000, 480), (100, 90)])
def test_a_route_leaves_as_late_as_ends_as_early(closes, departure):
    stops = [Customer("a", 10, 0, window=(0, closes)), Customer("b", 20, 0, window=(500, 600))]
    [route] = rw.check(Instance([HOME, *stops]), [[1, 2]]).schedules
    assert (route.departure, route.end) == (departure, 520)


def test_a_break_taken_at_a_tip_is_not_owed_again_in_a_re_plan():
    depots = [rw.Depot("Yard", 0, 0), rw.Depot("Tip", 24, 0, reload_time=3)]
    skip = rw.Customer("Skip", 12, 0, pickup=1, deliver_to="Tip", window=(0, 12))
    shop = rw.Customer("Shop", 24, 20, window=(0, 65))
    van = rw.Vehicle(count=1, breaks=[rw.Break((24, 40), 15)])
    morning = rw.check(day := rw.Instance([*depots, skip, shop], [van]), [[2, 1, 3]])
    for now in range(0, 90, 5):
        plan = rw.solve(day, initial=morning, now=now, work=100_000)
        assert (plan.routes, plan.faults) == (morning.routes, ())


def test_a_quote_that_brings_the_call_at_a_tip_forward_leaves_no_second_call():
    depots = [rw.Depot("Yard", 0, 0), rw.Depot("Tip", 16, 0)]
    skip = rw.Customer("Skip", 8, 0, pickup=1, deliver_to="Tip", window=(0, 8))
    day = rw.Instance([*depots, skip, rw.Customer("Far", 50, 0)], [rw.Vehicle(count=1)])
    urgent = rw.Customer("Bin", 12, 0, pickup=1, deliver_to="Tip", max_ride=6, window=(0, 15))
    plan = rw.check(day, [[2, 3, 1]]).quote(urgent).plan
    assert (plan.faults, plan.routes[0].count(1)) == ((), 1)
