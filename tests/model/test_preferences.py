"""Customers who prefer a driver."""

import json

import pytest

import routewright as rw
from routewright import Customer, Depot, Instance, Vehicle

WORK = 2_000_000
ORDERS = "name,x,y,Driver\nDepot,0,0,\na,10,0,anna\nb,10,1,Bob\nc,11,0,Cleo\n"


def day_of(*stops):
    return Instance(
        [Depot("Yard", 0, 0), *stops], [Vehicle(name, count=1) for name in ("Anna", "Bob")]
    )


@pytest.mark.parametrize(("price", "routes", "paid"), [(1, 1, 1), (50, 2, 0)])
def test_another_driver_has_a_price(price, routes, paid):
    wishes = [("a", 0, "Anna"), ("b", 1, "Bob"), ("c", 2, ["Anna", "Bob"])]
    day = day_of(*(Customer(n, 10, y, preferred=d, preference_cost=price) for n, y, d in wishes))
    plan = rw.solve(day, work=WORK)
    assert (len(plan.routes), plan.cost - plan.distance) == (routes, pytest.approx(paid))


def test_among_many_drivers_each_route_finds_its_own():
    day = rw.generate(80, "clustered", windows="none", stops=10)
    fleet = [Vehicle(f"d{n}", count=1, capacity=day.vehicles[0].capacity) for n in range(60)]
    first = rw.solve(day, work=10 * WORK)
    names = [f"d{59 - 5 * n}" for n in range(len(first.routes))]
    earlier = rw.check(day := day.replace(vehicles=fleet), first.routes, names)
    with pytest.warns(UserWarning, match="80 of 80 customers have a usual driver in 1 plan"):
        usual = rw.with_usual_drivers(day, earlier)
    assert rw.solve(usual, work=20 * WORK).cost <= earlier.cost * 1.01


def test_an_unknown_name_is_refused():
    with pytest.raises(rw.InputError, match=r"row 1 \(a\): unknown vehicle 'Ana'"):
        day_of(Customer("a", 1, 1, preferred="Ana"))


def test_a_column_of_drivers_goes_by_the_fleets_names_or_its_drivers(table):
    day = table(ORDERS, "vehicle,driver\nB-1,Anna\nBob,\n")
    assert [each.preferred for each in day.customers.values()] == [("B-1",), ("Bob",), ()]
    assert "no vehicle is named for the preferred Cleo" in day.notes[0]
    assert "another than the preferred vehicle costs" in day.notes[1]
    assert day.customers[1].details == {"Driver": "anna"}
    priced = table(
        "name,x,y,preferred,preference cost\nDepot,0,0,,\na,1,1,Bob,€ 7\n", "name\nBob\n"
    )
    assert (priced.customers[1].preference_cost, priced.notes) == (7, ())


def test_a_column_of_drivers_without_such_a_fleet_gets_a_note(table):
    assert "list the vehicles by those names" in table(ORDERS).notes[0]


def test_the_command_prefers_who_came_most_often(run, file, tmp_path):
    file("name,x,y\nDepot,0,0\na,10,0\nb,10,1\nnew,10,2\n")
    file("name\nAnna\nBob\n", "fleet.csv")
    (tmp_path / "past").mkdir()
    day = day_of(Customer("a", 10, 0), Customer("b", 10, 1), Customer("gone", 1, 1))
    for name, names in {"1.json": "Bob Anna", "2.xlsx": "Bob Anna", "3.csv": "Anna Bob"}.items():
        rw.check(day, [[1, 3], [2]], names.split()).write(tmp_path / "past" / name)
    options = ["--vehicles", "fleet.csv", "--usual", "past", "--preference-cost", 99, "--json"]
    done = run("solve", "day.csv", *options, "--work", WORK)
    found = {s["name"]: r["vehicle"] for r in json.loads(done.stdout)["routes"] for s in r["stops"]}
    assert (found["a"], found["b"]) == ("Bob", "Anna")
    assert "2 of 3 customers have a usual driver in 3 plans; another costs 99" in done.stderr
