"""Re-planning does not undo what has happened."""

import json
import math
import random
from dataclasses import replace

import pytest

import routewright as rw
from routewright import Break, Customer, Depot, Instance, Vehicle
from tests.support.mixes import random_mix

HOME, WORK = Depot("home", 0, 0), 3_000_000


def at(x, **fields):
    return Customer(f"at {x}", x, 0, **fields)


def names(plan):
    return {route.number: [stop.name for stop in route.stops] for route in plan.schedules}


def with_more(day, *places):
    return day.replace(places=[*day.places, *places])


@pytest.fixture
def morning():
    """One van goes east and one west. Each is at its first stop from 10 to 15."""
    places = [HOME, *(at(x, demand=1, service=5) for x in (10, 30, -10, -30))]
    return rw.check(Instance(places, [Vehicle("van", count=3)]), [[1, 2], [3, 4]])


@pytest.mark.parametrize("seed", range(150))
def test_under_any_mix_of_rules_the_past_stays_and_goods_stay_on_board(seed):
    whole = random_mix(seed, 12)
    first = rw.solve(whole.replace(places=whole.places[:10], profiles=cut(whole, 10)), "INSERT(0)")
    now = random.Random(seed).uniform(0, 150)
    again = rw.solve(whole, initial=first, now=now, work=WORK)
    routes = {route.number: route for route in again.schedules}
    for old in (route for route in first.schedules if route.departure < now):
        new = routes.pop(old.number)
        assert (new.vehicle, new.departure) == (old.vehicle, old.departure)
        assert history(new, now) == pytest.approx(history(old, now))
        assert on_board(whole, old, now) <= {stop.customer for stop in new.stops}
    assert all(route.departure >= now for route in routes.values())


def cut(day, count):
    own = vars(day.profiles["p"]).items()
    return {"p": rw.Profile(**{k: m[:count, :count] for k, m in own if m is not None})}


def history(route, now):
    stops = [(stop.customer, stop.start) for stop in route.stops if stop.start < now]
    return [x for event in stops + [b for b in route.breaks if b[0] < now] for x in event]


def on_board(day, route, now):
    rows = set()
    for stop in route.stops:
        if stop.kind == "reload" and stop.start >= now:
            break
        if stop.kind in ("delivery", "exchange") and day.customers[stop.customer].prize is None:
            rows |= {stop.customer} if any(day.customers[stop.customer].demand or ()) else set()
    return rows | {
        day.pairs[s.customer] for s in route.stops if s.customer in day.pairs and s.start < now
    }


def test_a_new_delivery_comes_from_the_depot_unless_its_goods_are_on_board(morning):
    later = with_more(morning.instance, at(31, demand=1))
    again = rw.solve(later, initial=morning, now=12, on_board=["at 31"], work=WORK)
    assert sorted(names(again)[1]) == ["at 10", "at 30", "at 31"]
    again = rw.solve(later, initial=morning, now=12, work=WORK)
    assert (names(again)[3], again.schedules[2].departure) == (["at 31"], 12)


def test_a_vehicle_that_is_out_reloads_for_goods_at_the_depot(morning):
    later = with_more(morning.instance, at(5, demand=1))
    later = later.replace(vehicles=[Vehicle("van", count=2, reload_depots="home")])
    again = rw.solve(later, initial=morning, now=12, work=WORK)
    assert [route[2:] for route in names(again).values() if "at 5" in route] == [["home", "at 5"]]


def test_the_goods_of_a_route_that_has_not_left_are_on_no_other():
    places = [HOME, at(10, demand=1, service=50), at(11, demand=1, window=(100, 200))]
    first = rw.check(Instance(places), [[1], [2]])
    assert names(rw.solve(first.instance, initial=first, now=5, work=WORK)) == names(first)


def test_a_break_is_not_put_into_the_past():
    van = Vehicle(count=1, breaks=[Break((0, 70), 30)])
    places = [HOME, at(5, window=(0, 5)), at(6, window=(55, 55))]
    first = rw.check(Instance(places, [Vehicle(count=1)]), [[1, 2]])
    [route] = rw.solve(
        Instance([*places, at(30)], [van]), initial=first, now=50, work=WORK
    ).schedules
    assert route.breaks == ((55, 85),)


def test_a_route_keeps_its_number_when_an_earlier_one_is_cancelled():
    places = [HOME, at(10, window=(100, 200)), at(-10, service=30)]
    first = rw.check(Instance(places), [[1], [2]])
    again = rw.solve(Instance([HOME, places[2]]), initial=first, now=5, work=WORK)
    assert names(again) == {2: ["at -10"]}


def test_the_stop_that_a_vehicle_is_heading_for_can_be_cancelled(morning):
    day = morning.instance
    again = rw.solve(day.replace(places=[HOME, *day.places[2:]]), initial=morning, now=5, work=WORK)
    assert (names(again)[1], again.schedules[0].stops[0].start) == (["at 30"], 35)


def test_a_broken_vehicle_stays_where_it_is_and_another_takes_its_orders(morning):
    again = rw.solve(morning.instance, initial=morning, now=20, broken=[1], work=WORK)
    assert names(again) == {1: ["at 10"], 2: ["at -10", "at -30"], 3: ["at 30"]}
    assert (again.schedules[0].end_depot, again.schedules[2].departure) == (None, 20)


def test_locked_stops_need_no_road_home_and_may_be_late_by_a_hair():
    roads = Instance.from_arrays(distances=[[0, 1, 1], [math.inf, 0, 1], [1, 1, 0]])
    assert rw.solve(roads, initial=rw.check(roads, [[1, 2]]), locked=[1], work=WORK).routes == [
        [1, 2]
    ]
    for fields, van in [({"window": (0, 10)}, {}), ({"demand": 1 + 5e-8}, {"capacity": 1})]:
        day = Instance([HOME, at(10 + 5e-8, **fields), at(12), at(13)], [Vehicle(**van)])
        again = rw.solve(day, initial=rw.check(day, [[1, 2]]), locked=[2], work=WORK)
        assert (again.routes[0][:2], again.unserved) == ([1, 2], [])


def test_a_pair_that_is_under_way_is_completed_however_late():
    pair = [at(10, deliver_to="at 20"), at(20)]
    first = rw.check(Instance([HOME, *pair]), [[1, 2]])
    later = Instance([HOME, pair[0], replace(pair[1], window=(0, 15))])
    again = rw.solve(later, initial=first, now=5, work=WORK)
    assert (again.routes, again.faults, again.schedules[0].stops[1].late) == ([[1, 2]], (), 5)
    with pytest.raises(rw.InputError, match=r"cannot be completed: .* at 10 is not delivered"):
        rw.solve(later, initial=first, locked=[1], work=WORK)


def test_the_command_takes_a_cancelled_order_and_a_vehicle_that_left_the_fleet(run, tmp_path):
    orders = "name,x,y,demand\nDepot,0,0,\nA,10,0,2\nB,30,0,2\nC,-10,0,1\nD,-30,0,1\nE,-31,0,1\n"
    fleet = "name,capacity\nTruck,4\nVan,3\nSpare,2\n"
    files = {"day": orders, "fleet": fleet, "fewer": orders.replace("D,-30,0,1\n", "")}
    for name, text in (files | {"vans": fleet.replace("Truck,4\n", "")}).items():
        (tmp_path / f"{name}.csv").write_text(text)
    day = rw.read(tmp_path / "day.csv", vehicles=tmp_path / "fleet.csv")
    rw.check(day, [[1, 2], [3, 4, 5]], ["Truck", "Van"]).write(tmp_path / "first.json")
    options = ["--vehicles", "vans.csv", "--initial", "first.json", "--now", 12, "--work", WORK]
    done = run("solve", "fewer.csv", *options, "--json")
    routes = json.loads(done.stdout)["routes"]
    found = [(route["vehicle"], [stop["name"] for stop in route["stops"]]) for route in routes]
    assert found == [("Truck", ["A"]), ("Van", ["C", "E"]), ("Spare", ["B"])]
    assert "no longer among the orders, so dropped: D" in done.stderr


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_an_open_route_that_has_ended_in_a_break_keeps_its_end(tmp_path, suffix):
    lunch = rw.Break((30, 80), 12, required=True)
    van = rw.Vehicle(count=1, open_route=True, shift=(0, 140), time_cost=1, breaks=[lunch])
    day = rw.Instance([rw.Depot("Yard", 0, 0), rw.Customer("Inn", 20, 0, service=4)], [van])
    plan = rw.solve(day, work=0)
    for now, leaves in [(60, 28), (200, 77)]:
        plan = rw.solve(day, initial=plan, now=now, progress={1: ("Inn", leaves)}, work=0)
        plan.write(path := tmp_path / f"plan{suffix}")
        assert rw.read_plan(path, day).schedules[0].end == pytest.approx(plan.schedules[0].end)
