"""What firms bring in their tables: rosters, weekdays, own amounts, legs, and Python's forms."""

import datetime as dt
import math

import numpy as np
import pandas as pd
import pytest

import routewright as rw
from tests.support.texts import CORDEAU, ENDS, POINTS, ROSTER

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    ("heading", "yes", "no"),
    [
        ("available", "yes", "no"),
        ("Status", "Active", "Workshop"),
        ("In service", "x", ""),
        ("On leave", "N", "Y"),
        ("Absence", "", "Sick"),
        ("Verfügbar", "ja", "nein"),
        ("shift", "7-15", "OFF"),
    ],
)
def test_a_vehicle_that_is_not_available_stays_at_home(town, heading, yes, no):
    day = town("demand", 1, 1, f"name,fixed cost,{heading}\nCheap,1,{no}\nDear,9,{yes}\n")
    assert [route.vehicle.name for route in rw.solve(day, work=0).schedules] == ["Dear"]


def test_a_number_of_available_vehicles_is_a_count(town):
    assert town("demand", 1, 1, "name,available\nVan,3\nBus,0\n").vehicles[0].count == 3


@pytest.mark.parametrize(
    ("date", "shifts"),
    [
        ("2026-10-14", {"Anna": 480, "Ben": 420, "Cy": 360}),
        ("2026-10-15", {"Anna": 540, "Cy": 360}),
    ],
)
def test_the_fleet_is_that_of_the_orders_date(town, date, shifts):
    for day in (town("date", date, date, ROSTER), town("demand", 1, 1, ROSTER, date=date)):
        assert {vehicle.name: vehicle.shift[0] for vehicle in day.vehicles} == shifts


def test_a_fleet_with_dates_needs_the_day_and_an_order_may_name_who_is_off(town):
    with pytest.raises(rw.InputError, match=r"vehicles\.csv: holds 5 dates.*give --date"):
        town("demand", 1, 1, ROSTER)
    day = town("vehicles", "Ben", "", ROSTER, date="2026-10-15")
    assert rw.solve(day, work=0).unserved == [1]


@pytest.mark.parametrize("date", ["mon", "Monday", "2026-10-12", dt.date(2026, 10, 19)])
def test_an_order_is_in_each_of_its_weekdays(table, date):
    rows = ["Mill,MON", 'Inn,"Mon, Wed"', "Farm,Tue/Thu", "Shop,weekdays", "Bar,Sat-Mon"]
    day = table("name,day,x,y\nDepot,,0,0\n" + "".join(f"{it},1,1\n" for it in rows), date=date)
    assert [place.name for place in day.places[1:]] == ["Mill", "Inn", "Shop", "Bar"]


@pytest.mark.parametrize(
    "cell",
    ["14 Oct 2026", '"October 14, 2026"', "Wed 14-Oct-26", "14th October 2026", "14.10.26", 46309],
)
def test_a_date_in_any_spelling(town, cell):
    assert len(town("date", cell, "2026-10-15", date="2026-10-14").customers) == 1


def test_day_and_month_are_told_apart_by_an_option(town):
    with pytest.raises(rw.InputError, match="for 2026-02-01, give --date-order dmy"):
        town("date", "01/02/2026", "02/01/2026", date="2026-02-01")
    names = [
        town("date", "01/02/2026", "02/01/2026", date="2026-02-01", date_order=it).places[1].name
        for it in ("dmy", "mdy")
    ]
    assert names == ["Bakery", "Florist"]
    with pytest.raises(rw.InputError, match="'soon' is no date or weekday"):
        town("date", "2026-10-14", "soon", date="2026-10-14")


def test_a_due_date_lasts_all_day_and_all_tables_share_one_zone(town):
    assert town("due date", "2026-10-14", "2026-10-15").places[2].window == (0, 2880)
    fleet = "name,shift start\nVan,2026-10-14T08:00:00Z\n"
    assert town("due", "2026-10-14T12:00+02:00", "", fleet).vehicles[0].shift[0] == 600


@pytest.mark.parametrize(
    ("date", "periods"),
    [("Fri", [(420, 540, 0.5), (1080, 1440, 0.9)]), ("2026-10-17", [(1080, 1440, 0.9)])],
)
def test_traffic_may_differ_by_weekday(town, date, periods):
    traffic = "days,from,to,speed\nMon-Fri,7:00,9:00,50%\n,18:00,00:00,0.9\n"
    assert list(town("due", "9:00", "", traffic=traffic, date=date).traffic) == periods
    with pytest.raises(rw.InputError, match="give --date"):
        town("due", "9:00", "", traffic=traffic)
    with pytest.raises(rw.InputError, match=r"has no traffic for .* but for werktags"):
        town("due", "9:00", "", traffic=traffic.replace("Mon-Fri", "werktags"), date=date)


def test_amounts_meet_by_their_own_names(town):
    fleet = "name,Max cages,Frozen capacity (t),Chilled kg,Tare kg\nVan,8,0.5,900,2100\n"
    day = town("Chilled kg,Frozen kg,Cages", "300,100,2", "50,,1", fleet)
    assert (day.places[1].demand, day.units.load) == ((300, 100, 2), ("kg", "kg", "cages"))
    assert day.vehicles[0].capacity == (900, 500, 8)
    assert town("Gewicht (kg)", 5, 6, "name,capacity (t)\nVan,1").vehicles[0].capacity == 1000


@pytest.mark.parametrize(
    ("headings", "cells", "pause"),
    [
        ("break start,break end", "12:00,12:45", ((720, 720), 45)),
        ("Lunch", "12:00-12:30", ((720, 720), 30)),
        ("break start,break length", "12:00,30", ((720, 720), 30)),
        ("break window,break length", "11:30-13:30,30", ((690, 780), 30)),
        ("break from,break to,break length", "11:30,13:30,30", ((690, 810), 30)),
    ],
)
def test_a_break_in_any_form(town, headings, cells, pause):
    [van] = town("due", "9:00", "", f"name,{headings}\nVan,{cells}").vehicles
    assert (van.breaks, van.shift) == ((rw.Break(*pause),), None)


@pytest.mark.parametrize(
    ("headings", "cells", "windows"),
    [
        ("pickup window,delivery window", "22:00-23:30,00:15-02:00", (1455, 1560)),
        (
            "pickup date,delivery date,delivery window",
            "2026-05-12,2026-05-13,14:00-16:00",
            (2280, 2400),
        ),
        ("pickup window,delivery window", "16:00-18:00,08:00-10:00", (1920, 2040)),
        ("date,delivery date,delivery window", "Fri,Mon,8:00-9:00", (4800, 4860)),
        ("pickup latest,delivery deadline", "09:00,12:00", (0, 720)),
    ],
)
def test_each_end_of_a_shipment_has_its_own_times(table, headings, cells, windows):
    day = table(f"Delivery ID,{ENDS},{headings}\nA7,{POINTS},{cells}\n", speed=30, depot="52,5")
    assert (day.places[2].name, day.places[2].window) == ("A7 delivery", windows)
    assert rw.solve(day, work=10**5).routes == [[1, 2]]


def test_a_shipment_may_start_at_a_warehouse_and_state_its_amount_twice(table):
    headings = f"pickup name,drop name,{ENDS},pickup weight,delivery weight"
    day = table(f"{headings}\nWarehouse,Inn,{POINTS},3,3\n", speed=30, depot="52,5")
    assert (day.places[1].pickup, day.places[1].deliver_to, list(day.depots)) == (3, "Inn", [0])


def test_types_are_found_under_any_heading_and_a_depots_number_marks_none(town):
    day = town("weight,order_type,depot", "3,Pickup,1", "2,Delivery,1")
    assert [(it.pickup, it.demand) for it in day.customers.values()] == [(3, 0), (0, 2)]


LEGS = "from,to,distance (m),minutes\nDepot,Mill,1200,3\nMill,Depot,1500,4\nDepot,Inn,9,9\n"


def test_a_matrix_as_rows_of_from_and_to(table):
    orders = "name\nDepot\nMill\nMill\n"
    for legs in (
        LEGS,
        pd.DataFrame(
            [row.split(",") for row in LEGS.split("\n")[1:3]],
            columns=LEGS.split("\n")[0].split(","),
        ),
    ):
        day = rw.read(orders.encode(), distances=legs.encode() if legs is LEGS else legs)
        assert day.distances.tolist() == [[0, 1200, 1200], [1500, 0, 0], [1500, 0, 0]]
        assert (day.times[1, 0], day.units.distance) == (4, "m")
    half = table(orders, distances="origin,destination,km\nMill,Depot,7\n")
    assert half.distances[0, 1] == 7


@pytest.mark.parametrize(
    ("legs", "message"),
    [
        (LEGS, "has no row from 'Mill' to 'Inn'"),
        (LEGS + "Depot,Mill,1,1\n", "row 5: an earlier row has other figures"),
        (LEGS.replace("Inn", "Bar"), "has no row between 'Inn' and"),
    ],
)
def test_a_way_that_is_missing_or_given_twice_is_refused(table, legs, message):
    with pytest.raises(rw.InputError, match=message):
        table("name\nDepot\nMill\nInn\n", distances=legs)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", "Булочная,Цветочный магазин"),
        ("cp1253", "Ξενοδοχείο Ερμής,Σχολείο"),
        ("cp1250", "Sklep spożywczy,Hotel Wrocław"),
        ("cp932", "佐藤商店,鈴木花店の大阪支店"),
        ("cp1252", "Panadería García,Farmacia Muñoz"),
    ],
)
def test_a_few_names_in_a_code_page_are_recognised_among_many_plain_ones(encoding, names):
    names = [*names.split(","), *(f"Shop {number}" for number in range(300))]
    orders = "name,x,y\nDepot,0,0\n" + "".join(f"{name},1.5,2\n" for name in names)
    assert [place.name for place in rw.read(orders.encode(encoding)).places[1:]] == names


def test_columns_and_records_are_read_as_a_table_is():
    columns = {
        "name": ["Depot", "Mill", "Inn"],
        "x": np.array([0, 3, 6]),
        "y": (0, 4, 8),
        "demand": pd.Series([None, 2, 3]),
        "window": [None, (10, 20), [(1, 2), (5, 9)]],
        "skills": [[], ["cold", "lift"], None],
    }
    mill = rw.Customer("Mill", 3, 4, demand=2, window=(10, 20), skills=["cold", "lift"])
    places = (
        rw.Depot("Depot", 0, 0),
        mill,
        rw.Customer("Inn", 6, 8, demand=3, window=[(1, 2), (5, 9)]),
    )
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    for source in (columns, records):
        day = rw.read(source, vehicles=[{"name": "Van", "capacity": 5}])
        assert (day.places, day.vehicles) == (places, (rw.Vehicle("Van", count=1, capacity=5),))
    with pytest.raises(rw.InputError, match="has columns of 2 and 3 values"):
        rw.read(columns | {"x": [1, 2]})
    with pytest.raises(rw.InputError, match=r"the records, row 1 \(Mill\): x: 'far'"):
        rw.read([records[0], records[1] | {"x": "far"}])


def test_arrays_may_have_a_capacity_for_each_vehicle():
    points = [(0, 0), (1, 0), (0, 1)]
    day = rw.Instance.from_arrays(points, demands=[0, 8, 3], capacity=[3, 8])
    served = {it.vehicle.name: it.stops[0].customer for it in rw.solve(day, work=10**5).schedules}
    assert served == {"vehicle 0": 2, "vehicle 1": 1}
    demands = [(0, 0), (8, 1), (3, 1)]
    for capacity, count in (([9, 2], 1), ([(9, 2), (4, 1)], 2)):
        fleet = rw.Instance.from_arrays(points, demands=demands, capacity=capacity).vehicles
        assert (len(fleet), fleet[0].capacity) == (count, (9, 2))
    with pytest.raises(rw.InputError, match="2 capacities for 3 vehicles"):
        rw.Instance.from_arrays(points, demands=[0, 8, 3], capacity=[3, 8], vehicles=3)


def test_a_plan_and_an_answer_as_dataframes(table):
    day = table(
        "name,x,y,demand,ready,tel\nDepot,0,0,,,\n=Mill,3,4,2,8:00,007\nInn,1,1,9,,\n", capacity=5
    )
    frame = rw.solve(day, work=0).to_dataframe()
    assert frame["name"].tolist() == ["Depot", "=Mill", "Depot", "Inn"]
    assert frame.loc[1, ["route", "place", "start", "deliver", "tel"]].tolist() == [
        1,
        1,
        480,
        2,
        "007",
    ]
    assert frame["route"].isna().tolist() == [False, False, False, True]
    assert rw.solve(table("name,x,y\nDepot,0,0\n")).to_dataframe().empty
    jobs = rw.solve(
        rw.GeneralisedAssignment([[1, 9], [9, 1]], [[1, 1], [1, 1]], [2, 2]), work=10**5
    )
    assert jobs.to_dataframe().to_dict("list") == {"task": [1, 2], "resource": [1, 2]}
    bins = rw.solve(rw.BinPacking([6, 6, 4], 10), work=10**5).to_dataframe()
    assert (sorted(bins["task"]), bins["resource"].nunique()) == ([0, 1, 2], 2)


def test_cordeaus_files_with_several_depots(file):
    day = rw.read(file(CORDEAU, "p01"))
    assert [(it.start_depot, it.max_duration) for it in day.vehicles] == [
        ("3", math.inf),
        ("4", 50),
    ]
    assert rw.solve(day, work=10**5).distance == 4
    head, rows = CORDEAU.split("\n")[1:3], CORDEAU.split("\n")[3:-1]
    timed = rw.read(file("\n".join(["6 1 2 2", *head, *(f"{it} 3 99" for it in rows)]), "pr01.txt"))
    assert {place.window for place in timed.places} == {(3, 99)}
    for text, message in ((CORDEAU[:-15], "is it cut off"), ("1" + CORDEAU[1:], "type 1")):
        with pytest.raises(rw.InputError, match=f"line 1: .*{message}"):
            rw.read(file(text, "p01"))


def test_an_assignment_may_start_with_its_count_and_a_whole_vrplib_file_may_lack_demands(file):
    jobs = "2 3\n4 1 3\n2 5 6\n3 2 2\n2 2 1\n3 3\n"
    assert rw.solve(rw.read(file(f" 1\n{jobs}", "gap.txt")), work=10**5).cost == 9
    with pytest.raises(rw.InputError, match="holds 2 problems"):
        rw.read(file(f"2\n{jobs}{jobs}", "gap.txt"))
    calls = "DIMENSION: 2\nCAPACITY: 9\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"
    assert len(rw.read(file(calls + "EOF\n", "calls.vrp")).customers) == 1
    with pytest.raises(rw.InputError, match="has no DEMAND_SECTION"):
        rw.read(file(calls, "calls.vrp"))


def test_a_roster_may_have_a_column_for_each_weekday(town):
    fleet = "Carer,Mon,Tue,Wed\nAnna,07:00-11:00,OFF,09:00-13:00\nBen,,08:00-16:00,08:00-12:00\n"
    days = [town("Mon,Tue,Wed", "x,,x", ",x,x", fleet, date=it) for it in ("Mon", "2026-10-14")]
    assert [len(day.customers) for day in days] == [1, 2]
    shifts = [{vehicle.name: vehicle.shift for vehicle in day.vehicles} for day in days]
    assert shifts == [{"Anna": (420, 660)}, {"Anna": (540, 780), "Ben": (480, 720)}]


def test_a_row_for_one_date_takes_the_place_of_the_usual_one(town):
    fleet = "name,date,available\nAnna,Mon-Fri,yes\nAnna,2026-10-14,no\n"
    days = (town("demand", 1, 1, fleet, date=f"2026-10-{day}") for day in (13, 14))
    assert [day.vehicles[0].count for day in days] == [1, 0]


def test_columns_of_yes_and_no_give_the_skills_that_orders_need(town):
    day = town("requires,cancelled", "Hoist,N", "Hoist,Y", "name,Hoist\nAnna,N\nBen,Y\n")
    assert [it.skills for it in (*day.customers.values(), *day.vehicles)] == [
        ("Hoist",),
        (),
        ("Hoist",),
    ]


def test_an_export_may_have_subtotals_a_footer_a_column_of_units_and_no_window_as_zeros(table):
    orders = "name,x,y,weight,UoM,from,to\nDepot,0,0,,,6:00,18:00\nMill,3,4,2,T,00:00,00:00\n"
    orders += "Subtotal North,,,2,,,\nInn,1,1,1,t,,\nTotal,,,9,,,\nPrinted by Jo,,,,,,\n"
    day = table(orders, "name,capacity (kg)\nVan,3500\n")
    assert day.places[1:] == (
        rw.Customer("Mill", 3, 4, demand=2),
        rw.Customer("Inn", 1, 1, demand=1),
    )
    assert day.vehicles[0].capacity == 3.5


def test_a_clock_time_is_on_the_day_of_its_shipments_pickup(table):
    rows = "".join(f"{day},{POINTS},2026-10-{day} 09:00,12:00\n" for day in (14, 15))
    day = table(f"id,{ENDS},pickup ready,delivery due\n{rows}", speed=30, depot="52,5")
    assert [day.places[row].window[1] for row in (2, 4)] == [720, 2160]


def test_what_pandas_and_numpy_hold_is_not_misread():
    frame = pd.DataFrame({"name": ["Depot", "Mill"], "x": [0, 3], "y": [0, 4]})
    frame["demand"] = np.array([0, 0.1], dtype="float32")
    assert rw.read(frame).places[1].demand == 0.1
    columns = frame[["name", "x"]].to_dict() | {"y": frame["y"][::-1], "skills": "cold"}
    assert rw.read(columns).places[1] == rw.Customer("Mill", 3, 4, skills="cold")
    fleet = [{"name": "Van", "days": ["Mon", "Wed"]}, {"name": "Bus"}]
    assert len(rw.read(frame, vehicles=fleet, date="2026-10-14").vehicles) == 2
    for matrix in (np.ones((2, 2), dtype="m8[s]"), np.ma.masked_equal(np.eye(2), 0)):
        with pytest.raises(rw.InputError, match="must hold plain numbers"):
            rw.read(frame, times=matrix)


@pytest.mark.parametrize(
    ("headings", "cells", "window"),
    [
        ("Window,Due date", "08:00-10:00,2026-10-14", (480, 600)),
        ("Closes,Due date", "10:00,2026-10-14", (0, 600)),
        ("Time slot,Due date", "08:00-10:00,2026-10-14", (480, 600)),
        ("Opening hours,Deliver by", "07:00-18:00,10:00", (420, 600)),
        ("Opening hours,Delivery window", '"7-12, 14-18",11-15', ((660, 720), (840, 900))),
        ("window,open,close", "08:00-10:00,07:00,18:00", (480, 600)),
        ("window,ready,due", "08:00-10:00,14:00,18:00", ((480, 600), (840, 1080))),
    ],
)
def test_columns_of_times_all_hold(town, headings, cells, window):
    assert town(headings, cells, cells).places[1].window == window


def test_an_ordinary_export_is_read_without_a_note(table):
    orders = """\
Patient,Lat,Lon,Type,Size,Amount,Payment status,Order value,Priority,Trays,Unload mins
Ann,52.1,5.1,Warehouse,Small,£12.50,Paid,12.50,High,2,5
Depot,52,5,,,,,,,,
Bob,52.2,5.1,Home,Large,£3,Unpaid,3,Low,1,7
"""
    fleet = """\
Courier,Vehicle type,Depot,Tray capacity,Start,Finish,MOT date,Fuel capacity (l),Mileage
Al,Van,Oxford,30,07:00,15:00,2027-01-01,70,81000
Jo,Van,Oxford,20,08:00,16:00,2027-01-05,70,5000
"""
    day = table(orders, fleet, speed=30)
    assert (list(day.depots), day.notes) == ([1], ())
    assert day.places[0] == rw.Customer("Ann", 5.1, 52.1, demand=2, service=5, priority=2)
    assert day.vehicles[0] == rw.Vehicle("Van (Al)", count=1, capacity=30, shift=(420, 900))
