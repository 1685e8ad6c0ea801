"""Depots, repeated customers, labelled matrices, and the account that `inspect` gives of them."""

import json
import os

import numpy as np
import pandas as pd
import pytest

import routewright as rw

CUSTOMERS = "customer,lat,lon\nBaker,50.10,8.60\nFlorist,50.12,8.65\n"
NAMES = "name,demand\nDepot,\nMill,1\nFarm,1\n"
WHOLE = [[0, 12, 9], [12, 0, 5], [9, 5, 0]]


def test_a_guessed_depot_is_announced(table):
    assert "so it is row 2, 'Baker'" in table(CUSTOMERS, speed=30).notes[0]
    assert table(CUSTOMERS, speed=30, depot="Baker").notes == ()


@pytest.mark.parametrize("depot", ["50.2,8.5", "50.2, 8.5", (50.2, 8.5), "lat,lon\n50.2,8.5\n"])
def test_a_depot_from_coordinates_or_a_file(table, depot):
    day = table(CUSTOMERS, speed=30, depot=depot)
    assert (day.depots, len(day.customers), day.notes) == ({0: rw.Depot("Depot", 8.5, 50.2)}, 2, ())


def test_a_depot_that_only_the_matrix_has(table):
    chart = ",Mill,Yard,Farm\nMill,0,12,5\nYard,12,0,9\nFarm,5,9,0\n"
    orders = "name,demand\nMill,1\nFarm,1\n"
    assert table(orders, depot="Yard", distances=chart).distances.tolist() == WHOLE
    with pytest.raises(rw.InputError, match="has no label 'Yart'"):
        table(orders, depot="Yart", distances=chart)


def test_a_wide_matrix_may_end_its_rows_in_empty_cells(table):
    count = 700
    rows = [
        ["0" if i == j else "1" if i == j + 1 or j == i + 2 else "" for j in range(count)]
        for i in range(count)
    ]
    orders = "name\nDepot\n" + "".join(f"c{n}\n" for n in range(1, count))
    day = table(orders, distances="\n".join(map(",".join, rows)))
    assert np.isfinite(day.distances).sum() == 3 * count - 3


def test_a_faulty_depot_is_pointed_out(table):
    with pytest.raises(rw.InputError, match="give its latitude, or its x, first"):
        table(CUSTOMERS, speed=30, depot="8.5,50.2")
    with pytest.raises(rw.InputError, match=r"no file, no pair of coordinates.*'yard\.csv'"):
        table(CUSTOMERS, speed=30, depot="yard.csv")
    with pytest.raises(rw.InputError, match=r"row 2 \(Depot\): is a depot already"):
        table("name,x,y\nDepot,0,0\n", depot="1,1")


def test_several_orders_for_one_customer_share_a_row_of_the_matrix(table):
    chart = ",Farm,Depot,Mill,Inn\nFarm,0,9,5,1\nDepot,9,0,12,1\nMill,5,12,0,1\nInn,1,1,1,0\n"
    for orders in (NAMES + "Mill,2\n", NAMES + "Mill,2\nMill,3\n"):
        day = table(orders, distances=chart)
        assert [place.name for place in day.places[1:4]] == ["Mill", "Farm", "Mill (2)"]
        assert rw.solve(day, "INSERT(1)").distance == 26


def test_vehicles_of_one_type_are_told_apart_by_their_ids(town):
    day = town("demand", 1, 1, "vehicle_id,vehicle_type\nV1,van\nV2,van")
    assert [vehicle.name for vehicle in day.vehicles] == ["van (V1)", "van (V2)"]


def test_a_fleets_columns_can_be_mapped(town):
    columns = {"capacity": "zul. Last", "shift start": "Beginn", "weight": "Gewicht"}
    day = town("Gewicht (kg)", 600, 600, "name,zul. Last (t),Beginn\nRot,0.8,7:00", columns=columns)
    assert day.vehicles == (rw.Vehicle("Rot", count=1, capacity=800, shift=(420, float("inf"))),)
    with pytest.raises(rw.InputError, match="no column 'Last' in a table of vehicles"):
        town("demand", 1, 1, columns={"capacity": "Last"})


@pytest.mark.parametrize(
    ("rows", "is_noted"),
    [
        ("11.5751,48.1374 11.4321,48.1402", True),
        ("0.1234,0.9 0.77,0.25", False),
        ("40,50 45,68", False),
    ],
)
def test_degrees_under_x_and_y_are_noted(table, rows, is_noted):
    depot, mill = rows.split()
    assert bool(table(f"name,x,y\nDepot,{depot}\nMill,{mill}\n").notes) == is_noted


@pytest.mark.parametrize(
    "chart",
    [
        ",Depot,Mill,Farm\nDepot,0,,\nMill,12,0,\nFarm,9,5,0\n",
        ",Depot,Mill,Farm\nDepot,,12,9\nMill,,,5\nFarm,,,\n",
        ",Depot,Mill,Farm\nDepot,-,-,-\nMill,12,-,-\nFarm,9,5,-\n",
        ",Farm,Depot,Mill\nFarm\nDepot,9\nMill,5,12\n",
        "0\n12,0\n9,5,0\n",
        "0,12,9\n0,0,5\n0,0,0\n",
    ],
)
def test_one_triangle_is_mirrored(table, chart):
    day = table(NAMES, distances=chart)
    assert (day.distances.tolist(), "one triangle" in day.notes[0]) == (WHOLE, True)


def test_a_triangle_that_says_no_road_is_not_mirrored(table):
    day = table(NAMES, distances="0,12,9\nnull,0,5\ninf,inf,0\n")
    assert (np.isinf(day.distances).sum(), day.notes) == (3, ())


def test_a_triangle_in_an_array_is_mirrored_too(tmp_path):
    half = np.where(np.tri(3), WHOLE, np.nan)
    with pytest.warns(UserWarning, match="one triangle"):
        day = rw.read(pd.DataFrame({"name": ["Depot", "Mill", "Farm"]}), distances=half)
    assert day.distances.tolist() == WHOLE


@pytest.mark.parametrize("names", ["4100.0 4250.0 77.0", "4100 4250 0077"])
def test_a_code_is_the_same_label_however_it_was_saved(table, names):
    chart = "code,77,4100,4250\n77,0,9,5\n4100,9,0,12\n4250,5,12,0\n"
    day = table("name\n" + names.replace(" ", "\n"), distances=chart, depot="4100")
    assert day.distances.tolist() == WHOLE


def osrm(*points, **more):
    waypoints = [{"location": point} for point in points]
    durations = [[0, 600, 60], [600, 0, 540], [60, 540, 0]]
    reply = {"sources": waypoints, "destinations": waypoints, "durations": durations}
    return json.dumps(reply | more) + "\n"


def test_an_osrm_replys_locations_are_checked(town):
    depot, bakery, florist = [5.1001, 52.09], [5.04, 52.1201], [5.16, 52.06]
    day = town("demand", 1, 1, times=osrm(depot, bakery, florist))
    assert (day.times[0, 1], day.notes) == (10, ())
    day = town("demand", 1, 1, times=osrm(depot, florist, bakery))
    assert day.times[0, 1] == 1
    assert "another order" in day.notes[0]
    with pytest.raises(rw.InputError, match="no road for 1 cell, and estimated"):
        town("demand", 1, 1, times=osrm(depot, bakery, florist, fallback_speed_cells=[[0, 1]]))
    with pytest.raises(rw.InputError, match="not those of the places: the nearest to Florist"):
        town("demand", 1, 1, times=osrm(depot, bakery, [6, 53]))


@pytest.mark.parametrize("longitude", [None, float("nan"), float("inf")])
def test_an_osrm_location_that_is_no_number_is_refused(town, longitude):
    with pytest.raises(rw.InputError, match="waypoint 2 lacks a number"):
        town("demand", 1, 1, times=osrm([5.1, 52.09], [longitude, 52.12], [5.16, 52.06]))


@pytest.mark.parametrize("content", ["," * 5_000_000, '"a",' * 1_000_000, "\n" * 2_000_000])
def test_a_table_past_the_limits_is_refused(table, content):
    with pytest.raises(rw.InputError, match=r"more (columns|lines) than the limit"):
        table("name,x,y\nDepot,0,0" + content)


def test_an_error_has_the_files_own_row(table):
    with pytest.raises(rw.InputError, match=r"orders.csv, row 3 \(Mill\): unknown vehicle 'Bus'"):
        table("name,x,y,vehicles\nDepot,0,0,\nMill,1,1,Bus\n")


def test_inspect_shows_what_was_understood(town, run):
    town("weight (t),Phone", "0.8,0301", "1.9,0302", "name,count,capacity (kg)\nTruck,2,1000")
    printed = run("inspect", "orders.csv", "--vehicles", "vehicles.csv")
    lines = [" ".join(line.split()) for line in printed.stdout.splitlines()]
    assert {
        "weight (t) demand t 0.8",
        "Phone not used; travels with the plan 0301",
        "capacity (kg) capacity kg 1000",
        "depot: Depot at 52.09, 5.1",
        "weight (t) t 2.7 0 1.9 1 2",
        "weight (t): there is more to deliver than the whole fleet carries",
    } <= set(lines)
    assert "give a speed" in printed.stderr
    assert json.loads(run("inspect", "examples:mixed-100-1", "--json").stdout)["loads"][0]["demand"]


def test_every_note_reaches_the_report_and_the_json(table, run, tmp_path):
    table(CUSTOMERS.replace("Florist", "北京"), speed=30)
    options = ("--speed", 30, "--work", 9, "--json", "--out", "plan.json", "--report", "plan.html")
    done = run("solve", "orders.csv", *options, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    printed, told = json.loads(done.stdout), [line[6:] for line in done.stderr.splitlines()]
    assert printed == json.loads((tmp_path / "plan.json").read_text("utf-8"))
    assert (printed["notes"], len(told)) == (told, 2)
    assert printed["routes"][0]["stops"][0]["name"] == "北京"
    assert "nothing marks a depot" in (tmp_path / "plan.html").read_text("utf-8")


def test_vehicles_start_and_end_at_their_own_coordinates(tmp_path):
    (tmp_path / "jobs.csv").write_text("name,x,y\nBoiler,10,3\nSink,-10,4\n")
    fleet = "driver,home x,home y,end x,end y\nAnna,10,0,,\nBen,-10,0,-10,9\n"
    (tmp_path / "fleet.csv").write_text(fleet)
    day = rw.read(tmp_path / "jobs.csv", vehicles=tmp_path / "fleet.csv")
    plan = rw.solve(day, work=100_000)
    assert (plan.routes, plan.distance, day.notes) == ([[0], [1]], 6 + 9, ())
    (tmp_path / "fleet.csv").write_text("driver,start lat,start lon\nAnna,52,5\n")
    with pytest.raises(rw.InputError, match=r"row 2 \(Anna\): its start needs x and y"):
        rw.read(tmp_path / "jobs.csv", vehicles=tmp_path / "fleet.csv")
