"""A day under way: delays, breakdowns and second trips, also through files."""

import json
import math
import pickle

import openpyxl
import pytest

import routewright as rw
from routewright import Break, Customer, Depot, Instance, Vehicle

HOME, WORK = Depot("Yard", 0, 0), 1_000_000


def line(*stops, **van):
    return Instance([HOME, *stops], [Vehicle("van", **{"count": 2} | van)])


def again(day, plan, **news):
    return rw.solve(day, initial=plan, work=WORK, **news)


def with_more(day, *places):
    return day.replace(places=[*day.places, *places])


@pytest.fixture
def morning():
    """Van 1 is at the hotel from 30 to 35, and van 2 at the farm from 20 to 40."""
    stops = Customer("Hotel", 30, 0, service=5), Customer("Clinic", 30, 20, window=(0, 80))
    return rw.check(line(*stops, Customer("Farm", 0, 20, service=20)), [[1, 2], [3]])


@pytest.fixture(params=["plan", "pickle", "json", "csv", "xlsx"])
def kept(request, tmp_path):
    """A plan as it comes back from storage."""

    def kept(plan):
        if request.param in ("plan", "pickle"):
            return pickle.loads(pickle.dumps(plan)) if request.param == "pickle" else plan
        plan.write(path := tmp_path / f"plan.{request.param}")
        return path

    return kept


def test_a_van_that_is_held_up_hands_an_order_over(morning):
    plan = again(morning.instance, morning, now=38, progress={1: ("Hotel", 65)})
    hotel = plan.schedules[0].stops[0]
    assert (plan.routes, hotel.start, hotel.departure) == ([[1], [3, 2]], 30, 65)


def test_a_longer_service_in_the_orders_is_a_delay_too(morning):
    day = line(Customer("Hotel", 30, 0, service=35), *morning.instance.places[2:])
    assert again(day, morning, now=38).routes == [[1], [3, 2]]


def test_goods_on_a_late_van_stay_there_until_it_is_home(morning, kept):
    hotel, _, farm = morning.instance.places[1:]
    day = line(hotel, Customer("Clinic", 30, 20, demand=1, window=[(0, 80), (300, 400)]), farm)
    day = day.replace(
        vehicles=[Vehicle("van", count=2, max_duration=150), Vehicle("spare", count=0)]
    )
    morning = rw.check(day, morning.routes, ["van", "van"])
    late = again(day, morning, now=38, progress={1: ("Hotel", 65)})
    assert late.reasons == {2: "its goods are on a vehicle that can no longer deliver them"}
    day = day.replace(vehicles=[day.vehicles[0], Vehicle("spare", count=1)])
    assert again(day, kept(late), now=70).unserved == [2]
    assert again(day, kept(late), now=100).unserved == []


def test_a_report_of_some_minutes_ago_has_the_van_on_its_way(morning):
    plan = again(morning.instance, morning, now=50, progress={1: ("Hotel", 45)})
    assert (plan.routes, plan.schedules[0].stops[1].start) == ([[1, 2], [3]], 65)


def test_a_van_that_is_early_has_made_the_stops_before(morning):
    plan = again(morning.instance, morning, now=30, progress={1: ("Clinic", 44)})
    hotel, clinic = plan.schedules[0].stops
    assert 0 < hotel.start < hotel.departure < clinic.start == clinic.departure == 44


def test_a_report_takes_back_what_an_earlier_plan_assumed(morning, kept):
    assumed = again(morning.instance, morning, now=36)
    plan = again(morning.instance, kept(assumed), now=38, progress={1: ("Hotel", 65)})
    assert plan.routes == [[1], [3, 2]]


def test_a_van_that_has_not_left_yet_is_held_back(morning, kept):
    with pytest.raises(rw.InputError, match="say which time it is, with 'start' or 'end'"):
        again(morning.instance, morning, now=5, progress={1: ("Yard", 200)})
    held = again(morning.instance, morning, now=5, progress={1: ("start", 200)})
    later = again(with_more(morning.instance, Customer("Kiosk", 0, -1)), kept(held), now=10)
    assert all(route.departure in (0, 200) for route in later.schedules)
    assert [s.name for s in later.schedules[-1].stops][:2] == ["Farm", "Clinic"]


def test_what_has_happened_is_no_fault_and_reads_back(kept):
    day = line(Customer("Hotel", 10, 0, window=(0, 15)), count=1, shift=(0, 50), max_duration=40)
    plan = again(day, rw.check(day, [[1]]), now=5, progress={1: ("Hotel", 90)})
    assert (plan.schedules[0].stops[0].late, plan.schedules[0].end, plan.faults) == (75, 100, ())
    if not isinstance(stored := kept(plan), rw.Plan):
        stored = rw.read_plan(stored, day)
    assert (stored.schedules, stored.past, stored.faults) == (plan.schedules, plan.past, ())


def test_a_break_that_a_delay_has_passed_is_taken_at_once():
    day = line(Customer("a", 10, 0), Customer("b", 20, 0), count=1, breaks=[Break((50, 60), 30)])
    [route] = again(day, rw.check(day, [[1, 2]]), now=12, progress={1: ("a", 70)}).schedules
    assert (route.breaks, route.stops[1].start) == (((70, 100),), 110)


@pytest.mark.parametrize("now", [5, 15])
def test_a_broken_van_stays_broken_until_there_is_progress(kept, now):
    day = line(Customer("a", 10, 0, service=20), Customer("b", 12, 0), count=1)
    stranded = again(day, rw.check(day, [[1, 2]]), now=now, broken=[1])
    still = again(day, kept(stranded), now=40)
    assert still.routes == stranded.routes == [[1]] * (now > 10)
    mended = again(day, kept(still), now=50, progress={1: ("a" if now > 10 else "Yard", 60)})
    assert mended.unserved == [] and mended.schedules[0].stops[-1].start >= 62


@pytest.mark.parametrize(("now", "leaves"), [(15, 26), (45, 51)])
def test_a_van_that_is_heading_home_or_is_there_goes_out_again(kept, now, leaves):
    day = Instance([Depot("Yard", 0, 0, reload_time=6), Customer("a", 10, 0)], [Vehicle(count=1)])
    later = with_more(day, Customer("b", 0, 5, demand=1))
    second = again(later, kept(rw.check(day, [[1]])), now=now)
    [route] = second.schedules
    assert second.routes == [[1, 0, 2]]
    assert (route.stops[1].arrival, route.stops[1].departure) == (20, leaves)
    assert again(later, kept(second), now=now + 30).schedules == second.schedules
    if now < 20:
        assert again(day, kept(second), now=now + 1).schedules[0].end == 20


def test_a_wait_is_paid_only_if_the_van_goes_out_again():
    day = line(Customer("a", 10, 0), time_cost=1, fixed_cost=50)
    later, first = with_more(day, Customer("b", 0, 5)), rw.check(day, [[1]])
    assert [len(again(later, first, now=now).routes) for now in (60, 80)] == [1, 2]


def test_a_courier_goes_on_from_the_last_stop_within_the_shift():
    day = line(Customer("a", 10, 0), count=1, open_route=True, shift=(0, 100))
    later, first = with_more(day, Customer("b", 10, 5)), rw.check(day, [[1]])
    assert again(later, first, now=45).schedules[0].stops[1].start == 50
    assert again(later, first, now=96).unserved == [2]


@pytest.mark.parametrize("priorities", ["ranked", "summed"])
def test_a_planned_order_gives_way_only_to_a_higher_priority(priorities):
    day = line(Customer("far", 40, 0, demand=2, window=(90, 99)), count=1, capacity=2)
    first = rw.check(day := day.replace(priorities=priorities), [[1]])
    for priority, unserved in ((0, [2, 3]), (1, [1])):
        new = [Customer(name, 1, 1, demand=1, priority=priority) for name in "ab"]
        assert again(with_more(day, *new), first, now=1).unserved == unserved


@pytest.mark.parametrize(("price", "routes"), [(1, 1), (50, 2)])
def test_a_change_of_van_has_a_price_that_is_no_cost(price, routes):
    day = line(Customer("a", 10, 0), Customer("b", 10, 1))
    plan = again(day, rw.check(day, [[1], [2]]), change_cost=price)
    assert (len(plan.routes), plan.cost) == (routes, plan.distance)


def test_the_past_stays_without_now_or_with_an_earlier_one(morning):
    plan = again(morning.instance, morning, now=38, progress={1: ("Hotel", 65)})
    with pytest.warns(UserWarning, match="made at 38, so that is now"):
        assert again(plan.instance, plan, now=10).schedules == plan.schedules
    with pytest.warns(UserWarning, match="so that is now; for another day, say afresh"):
        assert again(plan.instance, plan).past == plan.past
    assert again(plan.instance, plan, afresh=True).past is None


def test_a_stop_that_is_moved_in_a_table_follows_what_is_done(morning, tmp_path):
    again(morning.instance, morning, now=10).write(path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    sheets = [sheet for sheet in book if sheet.title.endswith("van")]
    [clinic] = [row for sheet in sheets for row in sheet.iter_rows() if row[2].value == "Clinic"]
    clinic[2].value = None
    sheets[1].append([None, None, "Clinic"])
    book.save(path)
    plan = rw.read_plan(path, morning.instance)
    assert (plan.routes, plan.schedules[1].stops[1].start) == ([[1], [3, 2]], 70)


@pytest.mark.parametrize(
    ("news", "message"),
    [
        ({"progress": {1: ("Hotel", 65)}}, "progress needs now"),
        ({"now": 5, "progress": {7: ("Hotel", 65)}}, "progress names route 7"),
        ({"now": 5, "progress": {1: ("Farm", 65)}}, "route 1: unknown stop of this route 'Farm'"),
        ({"now": 5, "progress": {1: "Hotel"}}, "route 1: expected a stop and a time"),
        ({"now": 5, "progress": {1: ("Hotel", math.nan)}}, "the time must be a number"),
        ({"now": 5, "progress": [1]}, "progress must map"),
        ({"change_cost": -1}, "change_cost must be at least 0"),
    ],
)
def test_faulty_news_are_refused(morning, news, message):
    with pytest.raises(rw.InputError, match=message):
        again(morning.instance, morning, **news)


def test_the_command_reads_progress_from_a_table(run, file):
    orders = "name,x,y,service,due\nDepot,0,0,,\nHotel,30,0,5,\nClinic,30,20,,1:20\nFarm,0,20,20,\n"
    day = rw.read(path := file(orders), vehicles=2)
    rw.check(day, [[1, 2], [3]]).write(path.with_name("plan.csv"))
    file("Route;Stop;Leaves at\n1;Hotel;01:05\n2;;\n", "news.csv")
    options = ["day.csv", "--vehicles", 2, "--initial", "plan.csv", "--now", "0:38", "--work", WORK]
    done = run("solve", *options, "--progress", "news.csv", "--json")
    routes = [[stop["name"] for stop in r["stops"]] for r in json.loads(done.stdout)["routes"]]
    assert routes == [["Hotel"], ["Farm", "Clinic"]]
    file("route,stop,leaves\n1,Hotel,\n", "news.csv")
    assert (
        "news.csv, row 2: needs"
        in run("solve", *options, "--progress", "news.csv", status=2).stderr
    )
