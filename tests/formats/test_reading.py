"""Files that invite a wrong guess, and what we write under awkward names."""

import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, strategies as st

import routewright as rw
from tests.conftest import FIXTURES

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
WORK = 2_000_000
WESTERN = ["Café", "Müller", "Straße", "Ñandú", "Søren", "L\u2019Étoile", "Œuf", "Kiosk"]
GERMAN = ["Café", "Müller", "Straße", "Kiosk"]
TOWN = {"Depot": (5.10, 52.09), "Mill": (5.11, 52.10), "Farm": (5.13, 52.08)}
ORDERS = "name,lon,lat\n" + "".join(f"{name},{x},{y}\n" for name, (x, y) in TOWN.items())


@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    st.lists(st.sampled_from([*WESTERN, "Łódź", "Склад", "東京", "🚚"]), min_size=1, unique=True),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_even_a_short_table_is_read_in_every_encoding(encoding, names, end):
    # A code page is recognised by its language, so its names must be of one.
    names = [name for name in names if name in GERMAN or encoding != "cp1252"]
    rows = ["name,x,y", "Depot,0,0", *(f"{name},1,2" for name in names)]
    day = rw.read(end.join(rows).encode(encoding))
    assert [place.name for place in day.places] == ["Depot", *names]
    is_guessed = encoding == "cp1252" and not "".join(names).isascii()
    assert any("is not Unicode" in note for note in day.notes) == is_guessed


@pytest.mark.parametrize(
    "content",
    [
        b"%PDF-1.7\nname,x,y\n",
        b"<?xml version='1.0'?><orders><order x='1'/></orders>",
        b"[{'x': 1}]",
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        b"2 4 50 4 9 9\n0 80\n1 37 52 0 7 1 4 1 2 4 8\n",
    ],
)
def test_a_foreign_format_is_refused_as_that(content):
    with pytest.raises(rw.InputError, match="in a format that is not read"):
        rw.read(content)


@pytest.mark.parametrize(("cell", "minutes"), [("0:10:0", 10), ("0:10:30", 10.5), ("1h05", 65)])
def test_a_duration_in_three_parts(town, cell, minutes):
    assert town("service", cell, "").places[1].service == minutes


@pytest.mark.parametrize("cell", ["0:10:99", "0:75", "ten", "1:2:3:4", "h"])
def test_a_duration_that_is_not_understood_is_refused(town, cell):
    with pytest.raises(rw.InputError, match=r"row 3 .*service"):
        town("service", cell, "")


def test_the_end_of_a_window_is_no_time_zone(town):
    cells = "2026-03-01 08:00-12:00", "2026-03-01 09:00-11:00"
    assert town("ready", *cells).places[1].window == (480, 720)
    with pytest.raises(rw.InputError, match="row 3"):
        town("Slot", *cells, columns={"ready": "Slot"})
    zoned = town("ready", "2026-03-01T08:00:00-05:00", "2026-03-01T09:00:00-04:00")
    assert [order.windows[0][0] for order in zoned.customers.values()] == [480, 480]


@pytest.mark.parametrize("figure", ["-34.52", "+3", "(12)", "7", "-1e3"])
def test_an_unused_column_of_figures_of_either_sign_gets_a_note(town, figure):
    assert any("'Offset' is not used" in note for note in town("Offset", figure, "").notes)


def test_inspect_names_a_column_that_is_empty(file, run):
    shown = run("inspect", file("name,x,y,Remarks\nDepot,0,0,\nMill,1,1,\n")).stdout
    assert "Remarks" in shown


def test_orders_without_coordinates_are_the_ones_blamed(table):
    with pytest.raises(rw.InputError, match=r"^\S*orders.csv"):
        table("name,address\nMill,Canal Street\n", depot="name,lat,lon\nYard,52,5\n", speed=30)


def edited_workbook(rows, edit):
    book, before, after = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(before)
    with zipfile.ZipFile(before) as source, zipfile.ZipFile(after, "w") as target:
        for name in source.namelist():
            target.writestr(name, edit(source.read(name).decode()))
    return after.getvalue()


def test_the_zero_that_stands_for_an_unworked_formula_is_refused():
    rows = [["name", "x", "y", "demand"], ["Depot", 0, 0], ["Mill", 1, 1, "=3*4"]]

    def storing(value):
        return edited_workbook(rows, lambda xml: xml.replace("<v />", f"<v>{value}</v>"))

    assert rw.read(storing(12)).places[1].demand == 12
    with pytest.raises(rw.InputError, match=r"row 3 .*=3\*4.* no stored value"):
        rw.read(storing(0))


def test_a_workbooks_escaped_line_end_is_one():
    rows = [["name", "x", "y"], ["Depot", 0, 0], ["Mill_x000D_\nGate 2", 1, 1]]
    assert rw.read(edited_workbook(rows, str)).places[1].name == "Mill\nGate 2"


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_kinds_of_workbook(suffix):
    day = rw.read(FIXTURES / f"day.{suffix}")
    orders = [(it.name, it.demand, it.windows) for it in day.customers.values()]
    assert orders == [("Mühle", 3, ((480, 600),)), ("Farm", 4.5, ((570, 750),))]
    assert [(it.name, it.capacity) for it in day.vehicles] == [("Van", 5)]


@pytest.mark.parametrize(
    "headings",
    [
        "order,pickup x,pickup y,delivery x,delivery y,weight,pickup from,delivery due",
        "id,from_x,from_y,to_x,to_y,demand,ready (pickup),due (delivery)",
        "id,originX,originY,destinationX,destinationY,demand,origin ready,dropoff due",
    ],
)
def test_one_row_for_each_shipment(table, headings):
    rows = "A7,3,0,3,4,2,08:00,12:00\nB8,6,0,6,8,5,09:00,13:00\nTotal,9,0,9,12,7,,\n"
    day = table(f"{headings}\n{rows}", depot=(0, 0))
    ends = [(day.places[one], day.places[other]) for one, other in day.pairs.items()]
    assert [(a.x, a.y, b.x, b.y, a.pickup) for a, b in ends] == [(3, 0, 3, 4, 2), (6, 0, 6, 8, 5)]
    assert [(a.windows[0][0], b.windows[0][1]) for a, b in ends] == [(480, 720), (540, 780)]


def test_a_fault_in_a_shipment_names_its_own_row(table):
    text = "id,pickup x,pickup y,delivery x,delivery y\nA,3,0,3,4\nB,6,0,far,8\n"
    with pytest.raises(rw.InputError, match=r"row 3 \(B\): delivery x"):
        table(text, depot=(0, 0))


SARTORI = (
    "NAME: small\nTYPE: PDPTW\nSIZE: 3\nROUTE-TIME: 240\nCAPACITY: 30\nNODES\n"
    "0 41.4 2.1 0 0 240 0 0 0\n1 41.5 2.2 9 0 100 5 0 2\n2 41.3 2.3 -9 20 150 5 1 0\n"
    "EDGES\n0 4 11\n5 0 7\n12 8 0\nEOF\n"
)
CORDEAU = (
    "2 4 480 3 12\n0 0 0 0 0 0 1440\n1 0 5 1 1 0 1440\n2 0 9 1 2 0 1440\n"
    "3 0 15 1 -1 60 80\n4 0 19 1 -2 0 1440\n"
)


def test_the_pairs_of_sartori_and_buriol():
    day = rw.read(SARTORI.encode())
    assert (day.name, day.pairs, day.places[1].y) == ("small", {1: 2}, 41.5)
    assert (day.vehicles[0].capacity, day.vehicles[0].shift) == (30, (0, 240))
    assert rw.solve(day, work=WORK).distance == 4 + 7 + 12


@pytest.mark.parametrize("last", ["", "5 0 0 0 0 0 1440\n"])
def test_the_rides_of_cordeau(last):
    day = rw.read((CORDEAU + last).encode())
    (bus,) = day.vehicles
    assert (day.pairs, bus.count, bus.capacity, bus.max_duration) == ({1: 3, 2: 4}, 2, 3, 480)
    plan = rw.solve(day, work=WORK)
    stops = {stop.customer: stop for route in plan.schedules for stop in route.stops}
    assert plan.distance == 38
    assert all(stops[b].start - stops[a].departure <= 12 for a, b in day.pairs.items())


@pytest.mark.parametrize("text", [SARTORI.replace("12 8 0\n", ""), CORDEAU.rsplit("4 0 19")[0]])
def test_a_file_of_pairs_that_is_cut_off(text):
    with pytest.raises(rw.InputError, match="cut off"):
        rw.read(text.encode())


def reply(distances, points=None, **more):
    points = [{"location": point, "distance": 0} for point in points or TOWN.values()]
    return {"sources": points, "destinations": points, "distances": distances} | more


@pytest.mark.parametrize(("unit", "km"), [("m", 0.002), ("km", 2), ("mi", 3.218688)])
def test_a_saved_matrix_is_in_its_stated_unit(unit, km):
    saved = reply((2 - 2 * np.eye(3)), metadata={"query": {"units": unit}})
    day = rw.read(ORDERS.encode(), distances=saved, speed=30)
    assert day.distances[0, 1] == pytest.approx(km)


def test_a_saved_matrix_may_cover_far_more_places():
    points = [*((6 + at / 100, 51) for at in range(200)), *TOWN.values()]
    metres = 1000 * abs(np.subtract.outer(range(203), range(203)))
    day = rw.read(ORDERS.encode(), distances=reply(metres, points), speed=30)
    assert day.distances.tolist() == [[0, 1, 2], [1, 0, 1], [2, 1, 0]]


def test_a_cell_just_under_0_takes_the_way_back_and_a_far_one_is_refused():
    def day(cell):
        saved = reply([[0, 900, 800], [900, 0, cell], [800, 70, 0]])
        return rw.read(ORDERS.encode(), distances=saved, speed=30)

    assert day(-60).distances[1, 2] == 0.07
    assert "just under 0" in day(-60).notes[0]
    with pytest.raises(rw.InputError, match="distances"):
        day(-5000)


def vroom_day(**vehicle):
    seconds = [[0, 100], [100, 0]]
    return {
        "vehicles": [{"id": 1, "start_index": 0, "end_index": 0} | vehicle],
        "jobs": [{"id": 1, "location_index": 1}],
        "matrices": {"car": {"durations": seconds, "distances": [[0, 1200], [1300, 0]]}},
    }


def answer(day, folder):
    rw.solve(day, work=WORK).write(folder / "plan.vroom.json")
    return json.loads((folder / "plan.vroom.json").read_text())


def test_vrooms_breaks_come_in_any_order_and_its_steps_have_distances(tmp_path):
    breaks = [{"id": 7, "time_windows": [[400, 500]]}, {"id": 8, "time_windows": [[0, 0]]}]
    steps = answer(rw.read(vroom_day(breaks=breaks)), tmp_path)["routes"][0]["steps"]
    assert [step["id"] for step in steps if step["type"] == "break"] == [8, 7]
    assert [step["distance"] for step in steps if step["type"] != "break"] == [0, 1200, 2500]


def test_vrooms_answer_is_in_metres(tmp_path):
    day = rw.read(ORDERS.encode(), distances=reply(1500 - 1500 * np.eye(3)), speed=30)
    assert answer(day, tmp_path)["summary"]["distance"] == 4500


def test_a_folder_of_vrooms_days_is_learned_from_without_its_other_json(tmp_path):
    for name in ("monday", "tuesday"):
        (tmp_path / f"{name}.json").write_text(json.dumps(vroom_day()))
    answer(rw.read(vroom_day()), tmp_path)
    assert len(rw.learn(tmp_path, insertions=100, iterations=1, threads=1).trained_on) == 2


NAMES = ["a\r\nb", "name", "route", "=1+1", "007", "_x000D_", "'x", "🚚" * 20, "a\x1b[31m", "a\tb"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("name", NAMES)
def test_a_plan_reads_back_whatever_the_names(tmp_path, suffix, name):
    places = [rw.Depot("Yard", 0, 0), rw.Customer(name, 1, 1), rw.Customer("Mill", 2, 1)]
    day = rw.Instance(places, [rw.Vehicle("Bike"), rw.Vehicle(name)])
    rw.check(day, [[2, 1]], [name]).write(path := tmp_path / f"plan.{suffix}")
    plan = rw.read_plan(path, day)
    assert (plan.routes, plan.schedules[0].vehicle.name) == ([[2, 1]], name)
    if suffix == "xlsx":
        titles = openpyxl.load_workbook(path).sheetnames
        assert max(len(title.encode("utf-16-le")) for title in titles) <= 2 * 31


@pytest.mark.parametrize("command", ["solve", "inspect"])
@pytest.mark.parametrize(("x", "status"), [("1", 0), ("far", 2)])
def test_a_name_sends_no_escape_code_to_the_terminal(file, run, command, x, status):
    orders = file(f"name,x,y,demand,\x1b[2Jodd\nDepot,0,0,0,1\n\x1b[31mKiosk,{x},1,9,1\n")
    done = run(command, orders, "--capacity", 5, status=status)
    assert "\x1b" not in done.stdout + done.stderr


def test_a_route_is_cut_where_it_crosses_the_antimeridian(table, tmp_path):
    day = table("name,lat,lon\nDepot,-16,179\nShop,-18,-179\n", speed=40)
    rw.solve(day, work=WORK).write(tmp_path / "plan.geojson")
    route = json.loads((tmp_path / "plan.geojson").read_text())["features"][1]["geometry"]
    assert route["coordinates"] == [
        [[179, -16], [180, -17]],
        [[-180, -17], [-179, -18], [-180, -17]],
        [[180, -17], [179, -16]],
    ]
