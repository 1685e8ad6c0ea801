"""An order is known by its id, or else by its customer and place, in every format."""

import json
import random

import pytest

import routewright as rw
from tests.conftest import FIXTURES

WORK = 1_000_000
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def read(*rows, heading="id,name,x,y,demand", fleet=2):
    depot = {"name": "Depot", "x": "0", "y": "0", "type": "depot"}
    first = ",".join(depot.get(column, "") for column in heading.split(","))
    vehicles = fleet.encode() if isinstance(fleet, str) else fleet
    return rw.read("\n".join([heading, first, *rows, ""]).encode(), vehicles=vehicles)


def done(plan, now):
    """The rows of the orders that were served by then."""
    stops = (stop for route in plan.schedules for stop in route.stops)
    return [stop.customer for stop in stops if stop.start < now and stop.kind != "reload"]


@pytest.fixture(params=["plan", "dict", "csv", "xlsx"])
def later(request, tmp_path):
    """Plans again at 15, when the morning's van has served its first row at 10."""

    def later(morning, day):
        plan = rw.check(morning, [list(morning.customers)])
        if request.param in ("csv", "xlsx"):
            plan.write(initial := tmp_path / f"plan.{request.param}")
        else:
            initial = plan if request.param == "plan" else plan.to_dict()
        return rw.solve(day, initial=initial, now=15, work=WORK)

    return later


@pytest.mark.parametrize(
    ("heading", "morning", "now", "served"),
    [
        # A second order stands above the first.
        ("id,name,x,y,demand", "1,Inn,10,0,3 2,Farm,50,0,3", "3,Inn,10,0,3 1,Inn,10,0,3", [2]),
        ("name,x,y,demand", "Inn,10,0,3 Farm,50,0,3", "Inn,10,0,2 Inn,10,0,3", [2]),
        ("name,x,y,due", "Inn,10,0,30 Farm,50,0,90", "Inn,10,0,99 Inn,10,0,30", [2]),
        # The first has been deleted, and the second has its name now.
        ("id,name,x,y,demand", "1,Inn,10,0,3 2,Farm,50,0,3", "3,Inn,10,0,3 2,Farm,50,0,3", []),
        ("name,x,y,demand", "Inn,10,0,3 Inn,50,0,3", "Inn,50,0,3", []),
        # An id outlasts a new name or a new place, but not both.
        ("id,name,x,y,demand", "1,Inn,10,0,3 2,Farm,50,0,3", "1,The_Inn,10,0,3", [1]),
        ("id,name,x,y,demand", "1,Inn,10,0,3 2,Farm,50,0,3", "1,Inn,11,0,3", [1]),
        ("id,name,x,y,demand", "1,Inn,10,0,3 2,Farm,50,0,3", "1,Mill,9,9,3 2,Farm,50,0,3", []),
        # Numbers of lines are no ids, and nor are those that we give to rows without a name.
        ("no,name,x,y,demand", "1,Inn,10,0,3 2,Farm,50,0,3", "1,Mill,9,9,3 2,Inn,10,0,3", [2]),
        ("type,x,y,demand", ",10,0,3 ,50,0,3", ",9,9,3 ,10,0,3 ,50,0,3", [2]),
        ("customer id,type,x,y,demand", "7,,10,0,3 8,,50,0,3", "7,,10,0,1 7,,10,0,3", [2]),
        # A spreadsheet has rounded the coordinates.
        ("name,x,y,demand", "Inn,10.000049,0,3 Farm,50,0,3", "Farm,50,0,3 Inn,10,0,3", [2]),
    ],
)
def test_what_has_been_served_is_known_again(later, heading, morning, now, served):
    plan = later(read(*morning.split(), heading=heading), read(*now.split(), heading=heading))
    assert (done(plan, 15), plan.unserved) == (served, [])


def test_rows_of_arrays_go_by_their_places(later):
    morning = rw.Instance.from_arrays([(0, 0), (10, 0), (50, 0)], demands=[0, 1, 1])
    day = rw.Instance.from_arrays([(0, 0), (50, 0), (10, 0)], demands=[0, 1, 1])
    assert done(later(morning, day), 15) == [2]


@pytest.mark.parametrize("seed", range(30))
def test_the_order_of_the_rows_and_new_ones_change_nothing_that_is_done(seed, tmp_path):
    rng = random.Random(seed)
    heading = rng.choice(["id,name,x,y,demand", "note,name,x,y,demand"])
    shops = [f"{name},{rng.randint(-30, 30)},{rng.randint(1, 30)}" for name in "AABC"]
    rows = [f"o{number},{rng.choice(shops)},{number + 1}" for number in range(12)]
    morning = rw.solve(read(*rows[:8], heading=heading), work=WORK)
    morning.write(file := tmp_path / f"plan.{rng.choice(['json', 'csv', 'xlsx'])}")
    day, now = read(*rng.sample(rows, 12), heading=heading), rng.uniform(10, 70)
    plans = morning, rw.solve(day, initial=file, now=now, work=WORK)
    before, after = ([it.instance.places[row].demand for row in done(it, now)] for it in plans)
    assert (before, plans[1].unserved) == (after, [])


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_plan_of_1c874fe_knows_an_order_whose_name_has_changed(suffix):
    folder = FIXTURES / "1c874fe"
    orders = (
        (folder / "orders.csv").read_text().replace("A1,Bakery", "A0,Farm,0,30,1,,5,\nA1,Bakery")
    )
    orders = "".join(line for line in orders.splitlines(True) if not line.startswith("A3"))
    day = rw.read(orders.encode(), vehicles=folder / "fleet.csv")
    plan = rw.solve(day, initial=folder / f"under-way.{suffix}", now=520, work=WORK)
    assert [day.places[row].id for row in done(plan, 520)] == ["A1", "A4"]
    assert "route 1 still has on board the goods of Bakery (A3)" in plan.changes


def test_yesterdays_plan_is_a_first_guess_for_orders_with_new_ids():
    yesterday = rw.check(read("1,Inn,10,0,3", "2,Farm,0,50,3"), [[2], [1]])
    today = read("8,Farm,0,50,3", "9,Inn,10,0,3")
    assert rw.solve(today, initial=yesterday.to_dict(), locked=[1, 1], work=WORK).routes == [
        [1],
        [2],
    ]


def test_a_saved_instance_keeps_its_orders_identities():
    day = read("1,Inn,10,0,3", "2,Inn,10,0,1")
    assert [(it.id, it.recipient) for it in rw.read(day.to_dict()).places[1:]] == [
        ("1", "Inn"),
        ("2", "Inn"),
    ]


def test_usual_drivers_go_by_the_customer_and_its_place():
    fleet = "name,count\nAnna,1\nBob,1\n"
    monday = read("1,Inn,10,0,1", "2,Inn,10,0,1", "3,Inn,0,90,1", fleet=fleet)
    plan = rw.check(monday, [[1, 2], [3]], ["Bob", "Anna"])
    tuesday = rw.with_usual_drivers(
        read("4,Inn,0,90,1", "5,Inn,10,0,1", fleet=fleet), plan.to_dict()
    )
    assert [place.preferred for place in tuesday.places[1:]] == [("Anna",), ("Bob",)]


def test_the_commands_take_drivers_and_ids_and_say_what_has_changed(run, file):
    orders = "order no,name,x,y,demand,service\n,Depot,0,0,,\n71,Inn,10,0,1,9\n72,Inn,10,0,1,9\n"
    orders += "73,Farm,-30,0,1,9\n74,Mill,-40,0,1,9\n"
    fleet = file("name,driver\nVan 1,Anna\nVan 2,Bob\nVan 3,Cem\nVan 4,Dora\n", "fleet.csv")
    morning = rw.check(rw.read(file(orders), vehicles=fleet), [[1, 2], [3, 4]], ["Van 1", "Van 2"])
    morning.write(fleet.with_name("plan.xlsx"))
    file(orders + "75,Inn,10,0,1,9\n")
    file("driver,order no,leaves\nanna,71,40\n", "news.csv")
    news = ["--vehicles", "fleet.csv", "--now", 12, "--progress", "news.csv"]
    news += ["--broken", "Bob", "--broken", "Cem"]
    quoted = run("quote", "day.csv", "plan.xlsx", *news, "--order", 75, "--on-board", "--json")
    assert json.loads(quoted.stdout)["quotes"][0]["vehicle"] == "Van 1"
    again = ["solve", "day.csv", "--initial", "plan.xlsx", *news, "--on-board", "75=Anna"]
    printed = run(*again, "--work", WORK, "--report", "plan.html").stdout
    page = fleet.with_name("plan.html").read_text()
    for change in (
        "route 2 (Van 2) has broken down",
        "added to route 1: Inn (75)",
        "moved from route 2 to route 4: Farm and Mill",
        "route 1 ends at 68, and not at 38",
    ):
        assert (change in printed, change in page) == (True, True), printed
    assert "Van 4" in printed


def test_a_label_that_could_be_two_is_refused():
    day = read("1,Inn,10,0,1", "2,Inn,20,0,1")
    plan = rw.check(day, [[1], [2]])
    with pytest.raises(rw.InputError, match=r"'Inn' could be Inn \(1\) or Inn \(2\); give its id"):
        rw.solve(day, initial=plan, now=5, at_depot=["Inn"])
    with pytest.raises(rw.InputError, match="vehicle has the routes 1 and 2; give the number"):
        rw.solve(day, initial=plan, now=5, broken=["vehicle"])
    late = rw.solve(day, initial=plan, now=5, progress={2: ("Inn", 50)}, work=WORK)
    assert late.schedules[1].stops[0].departure == 50


def test_a_plan_for_another_date_is_no_past_of_today():
    def day(date):
        return rw.read(f"name,x,y,ready\nDepot,0,0,\nInn,10,0,{date} 08:00\n".encode())

    monday = rw.solve(day("2026-10-12"), work=WORK).to_dict()
    with pytest.raises(rw.InputError, match="is for 2026-10-12, and the orders are for 2026-10-13"):
        rw.solve(day("2026-10-13"), initial=monday, now=600)
    assert rw.solve(day("2026-10-13"), initial=monday, work=WORK).routes == [[1]]


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
@pytest.mark.parametrize("dated", ["{} 08:00,", "08:00,{}"])
def test_the_date_of_a_plans_file_is_checked_wherever_the_orders_had_it(dated, suffix, tmp_path):
    def day(date):
        return read(f"Inn,10,0,{dated.format(date)}", heading="name,x,y,ready,date")

    rw.solve(day("2026-10-12"), work=0).write(monday := tmp_path / f"plan{suffix}")
    assert done(rw.solve(day("2026-10-12"), initial=monday, now=600, work=0), 600) == [1]
    with pytest.raises(rw.InputError, match="is for 2026-10-12, and the orders are for 2026-10-13"):
        rw.solve(day("2026-10-13"), initial=monday, now=600)
    anew = rw.solve(day("2026-10-13"), initial=monday, afresh=True, work=0)
    assert (anew.routes, done(anew, 480)) == ([[1]], [])


@pytest.mark.parametrize("further", ["Inn,10,0,3,300,360", "Inn,10,0,2,0,360"])
def test_a_further_order_in_the_row_of_a_served_one_is_not_taken_as_served(further):
    heading = "name,x,y,demand,ready,due"
    morning = rw.check(read("Inn,10,0,3,0,60", heading=heading), [[1]])
    plan = rw.solve(read(further, heading=heading), initial=morning, now=70, work=WORK)
    assert (done(plan, 70), done(plan, 400)) == ([], [1])


@pytest.mark.parametrize("suffix", [".json", ".csv"])
def test_an_order_that_came_in_after_a_wave_did_not_leave_with_it(suffix, tmp_path):
    def day(*times):
        rows = (f"Inn,10,0,3,{time}" for time in times)
        return read(*rows, heading="name,x,y,demand,release").replace(waves=[10, 60])

    rw.dispatch(day(5), "INSERT(0)", now=10).write(sent := tmp_path / f"first{suffix}")
    for times in [(40,), (40, 5)]:
        assert rw.dispatch(day(*times), "INSERT(0)", now=60, sent=[sent]).routes == [[1]]


def test_a_customers_name_is_the_order_that_is_called_just_that(run, file):
    file("name,x,y,demand\nDepot,0,0,\nInn,10,0,4\n")
    run("solve", "day.csv", "--work", 0, "--out", "plan.json")
    file("name,x,y,demand\nDepot,0,0,\nInn,10,0,1\nInn,10,0,4\n")
    answer = json.loads(run("quote", "day.csv", "plan.json", "--now", 5, "--json").stdout)
    assert (answer["order"], answer["quotes"][0]["cost"]) == ("Inn", 20)


@pytest.mark.parametrize("suffix", [None, ".json", ".csv", ".xlsx"])
def test_a_usual_driver_is_followed_to_another_van(suffix, tmp_path):
    rows = "1,Inn,10,0,1", "2,Mill,0,10,1"
    monday = read(*rows, fleet="name,driver\nA,Anna\nB,Bob\n")
    earlier = rw.check(monday, [[1], [2]], ["A", "B"])
    if suffix:
        earlier.write(tmp_path / f"monday{suffix}")
        earlier = tmp_path / f"monday{suffix}"
    tuesday = rw.with_usual_drivers(read(*rows, fleet="name,driver\nA,Cy\nB,Anna\n"), [earlier])
    assert [list(order.preferred) for order in tuesday.customers.values()] == [["B"], []]
