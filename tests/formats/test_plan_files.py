"""Plans that a driver can use, and that come back after a dispatcher has had them."""

import csv
import datetime as dt
import json

import openpyxl
import pytest

import routewright as rw

ORDERS = """\
order no,name,x,y,weight (kg),window,service,Address,phone,note
,Depot,0,0,,07:00-18:00,,,,
A1,=Kiosk,13,4,3,08:00-10:00,10,High St 2,+44 20 7946,=1+1
A2,007,26,8,4,09:00-12:00,10,Mill Lane,0301,ring twice
A3,Inn,-30,-4,5,11:00-13:00,10,,,
A4,Piano,5,5,99,,,Hall 1,,
"""
FLEET = "name,count,capacity,plate,break from,break to,break length\nVan/1,2,8,B-12,9:00,12:00,20\n"


@pytest.fixture
def plan(table):
    return rw.solve(table(ORDERS, FLEET, speed=33), work=10**6)


def rows_of(file):
    return list(csv.DictReader(file.read_text("utf-8-sig").splitlines()))


def rewrite(file, rows):
    with file.open("w", newline="", encoding="utf-8") as opened:
        writer = csv.DictWriter(opened, rows[0], delimiter=";")
        writer.writeheader()
        writer.writerows(rows)


@pytest.mark.parametrize("suffix", ["csv", "json", "geojson", "vroom.json", "html"])
def test_unused_columns_travel_to_every_output(plan, tmp_path, suffix):
    plan.write(file := tmp_path / f"plan.{suffix}")
    text = file.read_text("utf-8")
    assert [word for word in ("High St 2", "0301", "A2", "Hall 1") if word not in text] == []


def test_in_a_csv_they_stay_text_and_keep_clear_of_our_columns(plan, tmp_path):
    plan.write(tmp_path / "plan.csv")
    [row] = [row for row in rows_of(tmp_path / "plan.csv") if row["order no"] == "A1"]
    shown = ("name", "deliver", "phone", "note", "order note", "vehicle plate")
    assert [row[key] for key in shown] == ["'=Kiosk", "3", "'+44 20 7946", "", "'=1+1", "B-12"]


def test_a_workbook_has_a_sheet_for_each_driver_where_text_is_text(plan, tmp_path):
    plan.write(tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Routes", "1 Van 1", "2 Van 1", "Unserved"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    kinds = {cell.value: cell.data_type for cell in cells}
    assert [kinds[text] for text in ("=Kiosk", "=1+1", "007", "0301", "deliver (kg)")] == ["s"] * 5
    assert dt.timedelta(seconds=round(60 * plan.schedules[0].stops[0].start)) in kinds


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("changes", [{}, {"day": dt.date(2026, 3, 2)}, {"clock": False}])
def test_a_plan_is_read_back_and_planned_again_as_its_json_is(plan, tmp_path, suffix, changes):
    plan = rw.solve(day := plan.instance.replace(**changes), work=10**6)
    for name in (suffix, "json"):
        plan.write(tmp_path / f"plan.{name}")
    assert rw.read_plan(tmp_path / f"plan.{suffix}", day).schedules == plan.schedules
    later = day.replace(places=[place for place in day.places if place.name != "=Kiosk"])
    for now in (400, 530, 600, 700):
        with pytest.warns(UserWarning, match="dropped: =Kiosk"):
            ours, exact = (
                rw.solve(later, work=10**5, initial=tmp_path / f"plan.{name}", now=now)
                for name in (suffix, "json")
            )
        assert (ours.routes, ours.notes[0][-6:]) == (exact.routes, "=Kiosk")
        ends = [[route.end for route in each.schedules] for each in (ours, exact)]
        assert ends[0] == pytest.approx(ends[1], abs=0.05)


def test_a_stop_that_was_given_to_another_route_is_checked_there(plan, tmp_path):
    plan.write(file := tmp_path / "plan.csv")
    rows = rows_of(file)
    routes = {row["name"]: row["route"] for row in rows}
    rewrite(
        file, [row | {"route": routes["Inn"]} if row["name"] == "'007" else row for row in rows]
    )
    assert (
        "the load of 9 kg is over the capacity of 8 kg"
        in rw.read_plan(file, plan.instance).faults[0]
    )


def test_rows_that_were_sorted_keep_their_stop_numbers(plan, tmp_path):
    plan.write(file := tmp_path / "plan.csv")
    rewrite(file, sorted(rows_of(file), key=lambda row: row["name"]))
    assert sorted(rw.read_plan(file, plan.instance).routes) == sorted(plan.routes)


def test_reloads_and_open_routes_come_back(tmp_path):
    places = [
        rw.Depot("D", 0, 0),
        *(rw.Customer(name, 5, len(name), demand=3) for name in ("a", "end")),
    ]
    van = rw.Vehicle(count=1, capacity=3, reload_depots=["D"], open_route=True)
    plan = rw.solve(rw.Instance(places, [van]), work=10**6)
    for suffix in ("csv", "xlsx"):
        plan.write(tmp_path / f"plan.{suffix}")
        assert rw.read_plan(tmp_path / f"plan.{suffix}", plan.instance).routes == [[1, 0, 2]]


def test_a_table_that_is_no_plan_is_refused(plan, tmp_path):
    (tmp_path / "other.csv").write_text("name,x,y\nDepot,0,0\n")
    for name in ("other.csv", "orders.csv"):
        with pytest.raises(rw.InputError, match="has no columns for route and name"):
            rw.read_plan(tmp_path / name, plan.instance)


def shortfalls(day, tmp_path):
    rw.solve(day, work=10**6).write(tmp_path / "plan.json")
    groups = json.loads((tmp_path / "plan.json").read_text())["shortfalls"]
    return {group["cause"]: (len(group["rows"]), group["remedy"]) for group in groups}


def test_unserved_orders_are_grouped_with_what_would_help(tmp_path):
    places = [rw.Depot("D", 0, 0), *(rw.Customer(f"c{n}", 1, n, demand=20) for n in range(31))]
    places += [rw.Customer("Piano", 1, 1, demand=500), rw.Customer("Ice", 1, 1, skills="cold")]
    places += [rw.Customer("Far", 90, 0, window=(0, 5))]
    day = rw.Instance(places, [rw.Vehicle("Van", count=4, capacity=100)])
    assert shortfalls(day, tmp_path) == {
        "No room on any route": (11, "the fleet carries 400 of 620: about 3 more vans"),
        "Too much for any vehicle": (1, "a larger vehicle, or split the order in two rows"),
        "No suitable vehicle": (1, "a vehicle with the skill cold"),
        "Cannot be reached in time": (1, "a later window, or an earlier start"),
    }
    three_more = day.replace(vehicles=[rw.Vehicle("Van", count=7, capacity=100)])
    assert "No room on any route" not in shortfalls(three_more, tmp_path)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_names_that_differ_only_in_a_space_are_kept_apart(tmp_path, suffix):
    shops = [rw.Customer(name, 9 - at, at) for at, name in enumerate(["Inn", "Inn ", " Inn"])]
    day = rw.Instance([rw.Depot("Yard", 0, 0), *shops])
    rw.check(day, [[2, 1], [3]]).write(path := tmp_path / f"plan{suffix}")
    assert rw.read_plan(path, day).routes == [[2, 1], [3]]


def test_a_row_amid_another_route_goes_by_its_route_and_says_so(tmp_path):
    shops = [rw.Customer(name, 9, y) for y, name in enumerate("ABC")]
    day = rw.Instance([rw.Depot("Yard", 0, 0), *shops])
    rw.check(day, [[1, 2], [3]]).write(path := tmp_path / "plan.csv")
    rows = path.read_text("utf-8").splitlines(keepends=True)
    rows.insert(-2, rows.pop(3))
    path.write_text("".join(rows), "utf-8")
    with pytest.warns(UserWarning, match="row 6 lies amid another route"):
        assert rw.read_plan(path, day).routes == [[1, 2], [3]]
