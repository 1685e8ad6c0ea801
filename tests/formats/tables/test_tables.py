"""Orders, vehicles and road matrices from spreadsheets."""

import csv
import datetime as dt
import io
import json
import math

import numpy as np
import openpyxl
import pandas as pd
import pytest

import routewright as rw
from tests.support.texts import EUROPE, ORDERS, ROWS

NAMES = ["Depot", "Öl & Co", "=Sum, Inc", "0042"]
MATRIX = [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, math.inf], [9, 1.5, 2, 0]]


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="orders.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return saved


@pytest.fixture
def clean(saved):
    return rw.read(saved(ORDERS, "clean.csv"))


def test_a_clean_table_has_its_names_and_clock_times(clean):
    assert [place.name for place in clean.places] == NAMES
    assert clean.places[1] == rw.Customer("Öl & Co", 4.5, 6, demand=4, window=(480, 510), service=5)


@pytest.mark.filterwarnings("ignore:.*is not Unicode")
@pytest.mark.parametrize(
    "content",
    [
        ORDERS.encode("utf-8-sig"),
        EUROPE.encode("cp1252"),
        "".join("\t".join(row) + "\r\n" for row in ROWS).encode("utf-16"),
        "sep=|\n" + "".join("|".join(row) + "\n" for row in ROWS),
        ORDERS.replace("\n", "\n,,,\n\n"),
        ORDERS.replace("\n", ",,\n"),
        ORDERS + "Total,10.5,22,12,,,15\n",
        ORDERS.replace("Ö", "O\u0308"),
        ORDERS.replace("4.5", '"4,5"'),
        ORDERS.replace(",4,", " , 4 ,"),
        ORDERS.replace("ready,due,service", "Ready Time,TW_END,Service time (min)"),
        ORDERS.replace("08:30", "8:30 AM").replace("13:00", "1 pm").replace("09:30", "09:30:00"),
        ORDERS.replace(",5\n", ",0:05\n"),
        ORDERS.replace("service", "service [s]").replace(",5\n", ",300\n"),
        ORDERS.replace(",08:", ",2026-03-02T08:").replace(",13:", ",02.03.2026 13:"),
        ORDERS.replace(",08:", ",02/03/2026 08:"),
        ORDERS.replace("ready,due", "window")
        .replace(":00,0", ":00-0")
        .replace("0,1", "0-1")
        .replace("17:00-0", "17:00,0"),
        "".join(",".join(f'"{cell}"' for cell in row[::-1]) + "\n" for row in ROWS),
    ],
    ids=range(18),
)
def test_a_table_as_people_save_it_is_the_same(saved, clean, content):
    assert rw.read(saved(content)).places == clean.places


def test_a_workbook_and_a_dataframe_are_the_same(tmp_path, clean):
    book = openpyxl.Workbook()
    book.active.append(["Monday's orders"])
    book.active.append(ROWS[0])
    for name, x, y, demand, ready, due, service in ROWS[1:]:
        times = [dt.time.fromisoformat(time) for time in (ready, due)]
        book.active.append([name, float(x), int(y), demand or None, *times, int(service)])
    book.active["A5"].data_type = "s"
    book.active["A6"].value, book.active["A6"].number_format = 42, "0000"
    book.save(tmp_path / "orders.xlsx")
    assert rw.read(tmp_path / "orders.xlsx").places == clean.places
    assert rw.read(pd.read_csv(io.StringIO(ORDERS))).places == clean.places


def test_date_times_run_over_midnight_and_across_zones(saved):
    text = "name,x,y,from,to\nD,0,0,2026-03-01 22:00+01:00,2026-03-02T01:00Z\n"
    instance = rw.read(saved(text))
    assert (instance.day, instance.places[0].window) == (dt.date(2026, 3, 1), (1320, 1560))


def test_unknown_headings_are_noted_and_can_be_mapped(saved, clean):
    file = saved(ORDERS.replace("demand", "Kisten"))
    with pytest.warns(UserWarning, match="'Kisten' is not used"):
        rw.read(file)
    assert rw.read(file, columns={"demand": "Kisten"}).places == clean.places


def test_a_guessed_code_page_is_noted_and_can_be_named(saved):
    file = saved("name,x,y\nDepot,0,0\nŁódź,0,0\n".encode("cp1250"))
    with pytest.warns(UserWarning, match="is read as Windows-1250"):
        assert rw.read(file).places[1].name == "Łódź"
    assert rw.read(file, encoding="cp1252").places[1].name == "£ódŸ"


@pytest.mark.parametrize(
    ("cell", "other", "options", "value"),
    [
        ("1.234", "2,5", {}, 1234),
        ("1.234", "2.5", {}, 1.234),
        ("1,234", "2", {"decimal": ","}, 1.234),
        ("1,234.5", "2", {}, 1234.5),
        ("1 234,5", "2", {}, 1234.5),
        ("1.234.567", "2", {}, 1234567),
        ("0,125", "2", {}, 0.125),
    ],
)
def test_the_table_as_a_whole_tells_the_decimal_mark(saved, cell, other, options, value):
    assert rw.read(saved(f"name;x;y\nD;{cell};{other}\n"), **options).places[0].x == value


def test_the_depot_is_found_wherever_it_stands(saved):
    text = "id,type,x,y\n7,shop,1,0\n8,Depot,0,0\n"
    assert list(rw.read(saved(text)).depots) == [1]
    assert list(rw.read(saved(text), depot="7").depots) == [0]


def test_two_orders_of_one_customer_are_told_apart_by_id(saved):
    places = rw.read(saved("id,name,x,y\n0,Depot,0,0\n1,Ada,1,1\n2,Ada,1,1\n")).places
    assert [place.name for place in places] == ["Depot", "Ada (1)", "Ada (2)"]


def test_only_a_depot_is_an_empty_plan(saved):
    assert rw.solve(rw.read(saved("name,x,y\nDepot,0,0\n"))).routes == []


def test_latitudes_need_a_speed_in_kilometres_an_hour(saved):
    file = saved("name,lat,lng\nDepot,50,8\nNorth,51,8\n")
    with pytest.raises(rw.InputError, match="give a speed in km/h"):
        rw.read(file)
    [route] = rw.solve(rw.read(file, speed=30), "INSERT(0)").schedules
    assert (route.distance, route.end) == pytest.approx((222.39, 444.78), abs=0.01)


def test_vehicles_come_from_a_table_of_their_own(saved):
    fleet = "Vehicle;Count;Capacity;Shift start;Shift end;Skills;Break from;Break to;Break length\n"
    fleet += "Van;2;7,5;08:00;16:00;cold, lift;11:30;13:00;30\nBike;;2;;;;;;\nTotal;3;17;;;;;;\n"
    van, bike = rw.read(saved(ORDERS), vehicles=saved(fleet, "fleet.csv")).vehicles
    rules = {"shift": (480, 960), "skills": ["cold", "lift"], "breaks": [rw.Break((690, 780), 30)]}
    assert van == rw.Vehicle("Van", count=2, capacity=7.5, **rules)
    assert bike == rw.Vehicle("Bike", count=1, capacity=2)


def test_skills_match_in_any_case(saved):
    orders, fleet = "name,x,y,skills\nDepot,0,0,\nDairy,1,1,Cold\n", "name,skills\nVan,COLD\n"
    instance = rw.read(saved(orders), vehicles=saved(fleet, "fleet.csv"))
    assert rw.solve(instance, "INSERT(0)").routes == [[1]]


LOUD = ["DEPOT", "ÖL & CO", "=SUM, INC", "0042"]
LABELLED = pd.DataFrame(MATRIX, LOUD, LOUD).iloc[[2, 0, 3, 1], [3, 2, 1, 0]]


def test_a_dataframe_of_roads_is_matched_by_its_labels(saved):
    assert rw.read(saved(ORDERS), distances=LABELLED).distances.tolist() == MATRIX
    with pytest.raises(rw.InputError, match="DataFrame: has no label '0042'"):
        rw.read(saved(ORDERS), distances=LABELLED.rename(columns={"0042": "other"}))


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "0,1,2,3\n4,0,5,6\n7,8,0,\n9,1.5,2,0\n",
        "0;1;2;3\n4;0;5;6\n7;8;0;null\n9;1,5;2;0\n",
        ";0042;Depot;Öl & Co;=Sum, Inc\n0042;0;9;1.5;2\nDepot;3;0;1;2\n"
        "Öl & Co;6;4;0;5\n=Sum, Inc;inf;7;8;0\n",
        pd.DataFrame(MATRIX).to_csv(),
        LABELLED.to_csv(),
        npy(np.array(MATRIX)),
    ],
    ids=range(6),
)
def test_a_road_matrix_in_any_form(saved, content):
    instance = rw.read(saved(ORDERS), distances=saved(content, "roads"))
    assert instance.distances.tolist() == MATRIX
    assert not instance.straight_lines


def test_an_osrm_reply_gives_minutes_and_kilometres_and_null_is_no_road(saved):
    reply = {"code": "Ok", "durations": [[0, 120], [None, 0]], "distances": [[0, 1500], [None, 0]]}
    instance = rw.read(saved("name\nDepot\nIsland\n"), times=saved(json.dumps(reply), "table.json"))
    assert (instance.times[0, 1], instance.distances[0, 1]) == (2, 1.5)
    assert rw.solve(instance, "INSERT(0)").reasons == {1: "no road leads there and back"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0,1\n1,0\n", "is 2 x 2, but 4 places need 4 x 4"),
        ("0,1,2,3\n4,0,-5,6\n7,8,0,1\n9,1,2,0\n", "row 2: a value must be at least 0"),
        ("0,1,2,3\n4,0,5,6\n7,8,0,1\n9,1", "row 4: has 2 cells"),
        (pd.DataFrame(MATRIX, columns=list("abcd")).to_csv(), "no label 'Depot'"),
        (npy(np.zeros((4, 4)))[:-9], "cut-off"),
        (
            npy(np.zeros((4, 4))).replace(b"(4, 4), }" + b" " * 12, b"(9999999, 9999999), }"),
            "shape",
        ),
        (npy(np.full((4, 4), np.nan)), r"distances\[0, 1\] is nan"),
        ('{"code": "NoTable"}', "OSRM answered 'NoTable'"),
        ('{"durations": [[0]]}', "has no distances"),
    ],
    ids=range(9),
)
def test_a_faulty_matrix_is_named(saved, content, message):
    with pytest.raises(rw.InputError, match=f"roads.*{message}"):
        rw.read(saved(ORDERS), distances=saved(content, "roads"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            ORDERS.replace("08:30", "07:30"),
            r"row 3 \(Öl & Co\): window closes at 07:30, before it opens at 08:00",
        ),
        (ORDERS.replace("4.5", "NaN"), "row 3 .* x: 'NaN' is not a number"),
        (ORDERS.replace("4.5", ""), "row 3 .* x is empty"),
        (ORDERS.replace("12,3", "12,-3"), "row 5 .* demand must be at least 0"),
        ("id,x,y\n0,0,0\n7,1,1\n7,2,2\n", "row 4 .* the same id as row 3: 7"),
        (ORDERS.replace("09:30", "930"), "row 5 .* stands among clock times"),
        (ORDERS.replace("09:30", "09:75"), "row 5 .* not a time of day"),
        (ORDERS.replace("4.5", "4,5"), "row 3: has 8 cells"),
        (ORDERS[:-12], "row 5: .* cut off"),
        (ORDERS[:95], "line 4: .* cut off"),
        (ORDERS.replace("Depot,0,0,,", "Bob,0,0,2,"), "row 2 .* add a row named Depot"),
        (ORDERS.replace("service", "qty"), "row 1: 'demand' and 'qty' could each be"),
        (ORDERS.split("\n")[0], "no rows under its heading"),
        ("name;x;y\nD;1.234;5\n", "row 2 .* could be a fraction or over a thousand"),
        ("x,y,from,to\n0,0,01/02/2026 8:00,02/02/2026 8:00\n", "row 2: .* day/month or month/day"),
        ("name,lat,lon\nD,120,8\n", "row 2 .* latitude must be at most 90"),
        ("x,y\n" + "1,2\n" * 60_000, "limit of 50,000"),
        (ORDERS.replace("12,3", "12,#N/A"), "row 5 .* demand: #N/A is a spreadsheet's error"),
        (ORDERS.replace("0042", "é").encode() + b"\xe9", "line 6: .* name its encoding"),
        (b"PK\x03\x04 and no more", "damaged or locked workbook"),
    ],
    ids=range(20),
)
def test_a_fault_is_named_with_its_file_and_row(saved, content, message):
    with pytest.raises(rw.InputError, match=f"orders.csv.*{message}"):
        rw.read(saved(content))


def test_exports_keep_names_as_text(clean, tmp_path):
    plan = rw.solve(clean.replace(vehicles=[rw.Vehicle(capacity=4)]), "INSERT(0)")
    for suffix in ("csv", "json", "geojson"):
        plan.write(tmp_path / f"plan.{suffix}")
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    by_name = {row["name"]: row for row in rows}
    assert set(by_name) == {"Depot", "Öl & Co", "'=Sum, Inc", "'0042"}
    assert by_name["'0042"]["arrival"] == "08:15"
    assert by_name["'=Sum, Inc"]["note"] == "unserved: needs 5, the largest vehicle carries 4"

    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    points = {f["properties"].get("name"): f["geometry"]["coordinates"] for f in features}
    assert [points[name] for name in NAMES] == [[0, 0], [4.5, 6], [-3, 4], [9, 12]]
    assert rw.read_plan(tmp_path / "plan.json", plan.instance).schedules == plan.schedules
