"""What is missing never means "no limit" while an unexplained column or row could be the limit."""

import re
import shlex

import pytest

import routewright as rw

VANS = "name,{}\nVan 1,{}\nVan 2,{}\n".format


def settled(town, *table, reading, **options):
    """The day, with the options that the error gives for this reading."""
    with pytest.raises(rw.InputError) as error:
        town(*table, **options)
    words = shlex.split(re.search(rf"{reading}, give ([^;\n]*?)(;|\n| \(and)", str(error.value))[1])
    columns = {}
    for pair in words[1::2]:
        columns.setdefault(pair.partition("=")[0], []).append(pair.partition("=")[2])
    return town(*table, columns=columns, **options)


@pytest.mark.parametrize(
    ("rows", "reading", "field", "value"),
    [
        (("ETA", "2026-05-12T09:00:00", "2026-05-12T10:00:00"), "for due", "window", (0, 540)),
        (("due,ab", "12:00,9:00", "12:00,"), "for ready", "window", (540, 720)),
        (("window,PM", "8-12,14-16", "8-12,"), "for window 2", "window", ((480, 720), (840, 960))),
        (("von,bis", "800,1530", "930,1130"), "if so", "window", (480, 930)),
        (("Start time,Duration", "9:00,30", "10:00,45"), "exactly then", "window", (540, 540)),
        (("due,Duration", "9:00,0.5", "10:00,1.25"), "for h", "service", 30),
        (("due", 36000, 43200), "for s", "window", (0, 600)),
        (("Status", "Cancelled by customer", "open"), "leave those out", "name", "Florist"),
        (("Status", "Credit stop", "open"), "leave those rows out", "name", "Florist"),
        (("Status", "Wrapped", "open"), "to keep them", "name", "Bakery"),
        (("Meals served,Amount", "2,12.50", "1,3", VANS("capacity", 9, 9)), "served'", "demand", 2),
        (("Labour minutes", "12", "7"), "for service", "service", 12),
        (
            ("Grade", "Nurse", "", VANS("Level", "Nurse", "Aide")),
            "for skills",
            "skills",
            ("Nurse",),
        ),
        (("skills", "cold", "", VANS("Body", "cold", "dry")), "for skills", "skills", ("cold",)),
        (("Needs lift", "yes", "no", VANS("Lift", "yes", "no")), "for skills", "skills", ("lift",)),
        (("Tour", "Van 2", "", VANS("count", 1, 1)), "may come", "vehicles", ("Van 2",)),
        (("Qty ordered", 3, 1, VANS("capacity", 9, 9)), "'Qty ordered'", "demand", 3),
        (("No. of rolls", 3, 1, VANS("capacity", 9, 9)), "rolls'", "demand", 3),
        (("Dry,Wet", "3,4", "1,1", VANS("capacity", 9, 9)), "for their sum", "demand", 7),
        (
            ("weight,Rolls", "3,4", "1,1", VANS("max weight,max pallets", "9,9", "9,9")),
            "'Rolls'",
            "demand",
            (3, 4),
        ),
        (("demand,qty", "3,4", "1,1"), "for 'qty'", "demand", 4),
        (
            ("weight,volume", "8,1", "8,1", VANS("capacity", 9, 9)),
            "with 'volume'",
            "demand",
            (8, 1),
        ),
        (("window", "2:00-4:00", "9:00-11:00"), "for the afternoon", "window", (840, 960)),
        (("window", "2:00-4:00", "9:00-11:00"), "for the night", "window", (120, 240)),
        (("due", "8.50", "9.00"), "is 08:50", "window", (0, 530)),
        (("due", "8.50", "9.00"), "is 08:30", "window", (0, 510)),
        (("ready,due", "800,1200", "900,1130"), "after midnight", "window", (800, 1200)),
        (("State", "cancelled", "open"), "leave those out", "name", "Florist"),
        (("State", "cancelled twice", "open"), "leave those rows out", "name", "Florist"),
    ],
)
def test_the_option_in_a_doubt_gives_that_reading(town, rows, reading, field, value):
    assert getattr(settled(town, *rows, reading=reading).places[1], field) == value


@pytest.mark.parametrize(
    ("orders", "fleet", "reading", "field", "value"),
    [
        (("demand", 1, 1), VANS("Number", 101, 102), "own number", "count", 1),
        (("demand", 1, 1), VANS("Status", "lent", "ok"), "rows out", "count", 0),
        (("weight (t)", 2, 1), VANS("payload", 3500, 7000), "for kg", "capacity", 3.5),
        (("weight (kg)", 600, 800), VANS("payload", 3.5, 7), "for t", "capacity", 3500),
        (("demand", 1, 1), VANS("Beginn", "7:00", "8:00"), "for shift end", "shift", (0, 420)),
        (("demand", 1, 1), VANS("Zeit", "7-15", "8-16"), "for shift", "shift", (420, 900)),
        (("demand", 1, 1), VANS("Max drops a day", 9, 8), "for max stops", "max_stops", 9),
        (("demand", 1, 1), VANS("active", "", "no"), "to keep them", "count", 1),
    ],
)
def test_the_option_in_a_doubt_about_the_fleet_does_too(town, orders, fleet, reading, field, value):
    assert getattr(settled(town, *orders, fleet, reading=reading).vehicles[0], field) == value


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Postcode,Phone,Customer code", "3511,030 5550 123,4711"),
        ("Last updated,Order date", "2026-05-11 17:03,2026-05-11"),
        ("Remark,Paid", "Ring twice,yes"),
    ],
)
def test_a_column_that_can_be_no_rule_is_a_detail_without_a_note(town, headings, cells):
    day = town(headings, cells, cells, VANS("capacity", 9, 9))
    assert (day.notes, list(day.places[1].details)) == ((), headings.split(","))


@pytest.mark.parametrize(
    ("fleet", "message"),
    [
        ("name,capacity,status\nVan,7,ok\nBus,7,ok\n,,no\n", "row 4: has no name"),
        ("name,capacity\nVan,7\nBus,\nCar,7\n", r"row 3 \(Bus\)"),
        ("name,max weight,max pallets\nVan,7,1\nBus,7,-\n", "max pallets is empty; write a number"),
        ("name,shift\nVan,8-16\nBus,8-16\nchecked by Jo,\n", r"row 4 \(checked by Jo\): has none"),
        ("name,capacity\nVan,#REF!\n", "#REF! is a spreadsheet's error"),
    ],
)
def test_no_row_becomes_a_vehicle_without_limits(town, fleet, message):
    with pytest.raises(rw.InputError, match=message):
        town("weight,pallets", "3,1", "4,1", fleet.replace("capacity", "max weight"))


def test_a_vehicle_may_be_said_to_have_no_limit(town):
    day = town("demand", 3, 4, VANS("capacity", 7, "unlimited") + "Fleet total,7\n")
    assert [vehicle.capacity for vehicle in day.vehicles] == [7, float("inf")]


@pytest.mark.parametrize(
    "orders",
    [
        "Van capacity,10\nname,x,y,demand\nDepot,0,0,\nMill,3,4,9\n",
        "name,x,y,demand,Truck capacity\nDepot,0,0,,10\nMill,3,4,9,\n",
    ],
)
def test_a_capacity_among_the_orders_is_not_passed_over(table, orders):
    with pytest.raises(rw.InputError, match="give it as --capacity"):
        table(orders)
    assert table(orders, capacity=10).vehicles[0].capacity == 10


def test_one_error_has_the_faults_of_every_table_and_a_few_rows_of_each(table):
    orders = "name,x,y,demand,due\nDepot,0,0,,\n" + "".join(
        f"c{n},1,1,many,9:00\n" for n in range(9)
    )
    with pytest.raises(rw.InputError) as error:
        table(orders + "Mill,1,1,2,9:75\n", "name,capacity\nVan,7 lorries\n")
    lines = str(error.value).splitlines()
    assert lines[0] == "5 things need settling:"
    assert lines[3].endswith("row 5 (c2): demand: 'many' is not a number (and 6 more rows)")
    assert "'9:75' is not a time of day" in lines[4] and "vehicles.csv, row 2" in lines[5]


@pytest.mark.parametrize(
    ("matrix", "cell", "unit", "value"),
    [("times", 420, "s", 7), ("times", 0.1, "h", 6), ("distances", 6500, "m", 6.5)],
)
def test_a_matrix_that_cannot_be_in_minutes_or_km_needs_its_unit(town, matrix, cell, unit, value):
    given = {matrix: f"0,{cell},{cell}\n{cell},0,{cell}\n{cell},{cell},0\n"}
    with pytest.raises(rw.InputError, match=f"--matrix-units {matrix}={unit};"):
        town("due", "12:00", "12:00", **given)
    day = town("due", "12:00", "12:00", matrix_units={matrix: unit}, **given)
    assert getattr(day, matrix)[0, 1] == pytest.approx(value)


def test_kilometres_beside_clock_times_need_a_speed_and_metres_take_one_in_km_an_hour(table):
    orders, chart = "name,due\nDepot,\nMill,9:00\n", "{},Depot,Mill\nDepot,0,{d}\nMill,{d},0\n"
    with pytest.raises(rw.InputError, match="has clock times and km; give a speed"):
        table(orders, distances=chart.format("km", d=15))
    [route] = rw.solve(table(orders, distances=chart.format("m", d=15000), speed=30)).schedules
    assert route.end - route.departure == pytest.approx(60)


def test_a_payload_may_limit_the_sum_of_amounts_that_have_their_own_limits(town):
    fleet = "name,Payload kg,Max frozen kg\nVan,500,450\n"
    day = settled(town, "Chilled kg,Frozen kg", "400,400", "50,60", fleet, reading="if so")
    assert (day.places[1].demand, day.vehicles[0].capacity) == ((800, 400), (500, 450))


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (("demand", 1, 1, VANS("Day off", "Wed", "Thu")), {}, "'Day off' has days off"),
        (("Avoid", "12:00-13:00", ""), {}, "sounds like time off"),
        (("Opening hours,due", "14-18,10:00", ","), {}, "no time that suits all"),
        (("Weight,Unit", "400,kg", "2,t"), {}, "'Unit' has several units"),
        (("demand", 1, 1, VANS("day,shift", "Mon,7-11", "Mon,")), {}, "has a day but no shift"),
        (("demand", 1, 1), {"traffic": "from,to,speed,Applies\n7:00,9:00,0.5,Sat"}, "holds days"),
        (("Box", 1, 1), {"columns": {"demand": "Box", "ignore": "Box"}}, "both demand and ignore"),
        (("due", "9:00", ""), {"times": "0,4:30,4:30\n4:30,0,1\n4:30,1,0"}, "look like seconds"),
        (("demand", 1, 1), {"distances": "Von,Nach,km\nDepot,Bakery,3"}, "--columns from=HEADING"),
    ],
)
def test_other_tables_that_could_be_misread_are_refused(town, rows, options, message):
    with pytest.raises(rw.InputError, match=message):
        town(*rows, **options)


@pytest.mark.parametrize(("point", "message"), [("0,0", "at 0, 0"), ("5.1,52.1", "swapped")])
def test_a_place_that_was_not_found_or_is_swapped_is_refused(table, point, message):
    with pytest.raises(rw.InputError, match=f"row 4 .*far from all others.*{message}"):
        table(f"name,lat,lon\nDepot,52,5\nMill,52.1,5\nInn,{point}\nBar,52,5.1\n", speed=30)


def test_the_skills_of_a_list_of_vehicles_are_looked_for_too(town):
    with pytest.raises(rw.InputError, match="'Grade' names skills of the vehicles"):
        town("Grade", "nurse", "", vehicles=[rw.Vehicle(skills="Nurse")])


@pytest.mark.parametrize("heading", ["Leave with neighbour", "Leave at door", "Sign off"])
def test_a_wish_of_the_customer_cancels_no_order(town, heading):
    assert len(town(heading, "yes", "no").customers) == 2


@pytest.mark.parametrize("heading", ["Holiday delivery", "Free cancellation", "Lift available"])
def test_a_heading_that_only_sounds_like_absence_is_asked_about(town, heading):
    assert len(settled(town, heading, "yes", "no", reading="if not").customers) == 2
    assert settled(town, heading, "yes", "no", reading="its row out").places[1].name == "Florist"


@pytest.mark.parametrize(
    ("heading", "cell", "reading"),
    [
        *((it, "no", "if not") for it in ("Tail lift available", "Fridge working", "Roll off")),
        ("Works holidays", "no", "if not"),
        ("Absence", "back by noon", "if not"),
        *(("Status", it, "keep them") for it in ("repaired", "back from holiday", "drop off only")),
    ],
)
def test_no_vehicle_stays_at_home_for_a_part_of_a_heading_or_a_cell(town, heading, cell, reading):
    day = settled(town, "demand", 1, 1, VANS(heading, cell, "yes"), reading=reading)
    assert [vehicle.count for vehicle in day.vehicles] == [1, 1]


def test_an_unknown_word_does_not_undo_a_roster(town):
    with pytest.raises(rw.InputError, match=r"\(Van 2\): Tue: 'course' is not known"):
        town("demand", 1, 1, VANS("Mon,Tue", "x,", "x,course"), date="Tuesday")


@pytest.mark.parametrize("heading", ["Doors", "Batch size", "Fuel"])
def test_an_order_may_be_for_what_is_only_a_fact_about_a_vehicle(town, heading):
    day = settled(town, heading, 3, 4, reading=f"that is '{heading}'", capacity=5)
    assert day.places[1].demand == 3


def test_a_tank_may_be_the_capacity(town):
    day = settled(town, "demand", 3, 4, VANS("Tank", 9, 8), reading="that is 'Tank'")
    assert day.vehicles[0].capacity == 9


def test_the_end_of_a_break_is_not_passed_over(town):
    times = "11:00,12:30,12:30,30"
    with pytest.raises(rw.InputError, match="either break to or break end"):
        town("demand", 1, 1, VANS("break from,break to,break end,break length", times, times))
