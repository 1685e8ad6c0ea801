"""A table that could mean two different days is refused, and the way out that it names works."""

import json

import pytest

import routewright as rw

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PLACES = "Depot,0,0\nMill,30,40,{}\nFarm,50,0,{}\n"


def test_degrees_under_x_and_y_are_not_driven_as_kilometres(table):
    rows = "Depot,5.1021,52.0907,\nMill,5.0412,52.1234,9:00\nFarm,5.1633,52.0611,9:30\n"
    with pytest.raises(rw.InputError, match="look like degrees"):
        table(f"name,x,y,due\n{rows}")
    assert not table(f"name,x (km),y (km),due\n{rows}", speed=30).geographic


def test_a_capacity_is_not_dropped_because_the_demands_have_an_unknown_heading(table):
    orders = "name,x,y,Kisten\n" + PLACES.format(4, 5)
    with pytest.raises(rw.InputError, match="--columns demand=Kisten"):
        table(orders, capacity=6)
    assert (
        len(rw.solve(table(orders, capacity=6, columns={"demand": "Kisten"}), work=0).routes) == 2
    )
    assert (
        len(rw.solve(table(orders, capacity=6, columns={"ignore": "Kisten"}), work=0).routes) == 1
    )


def test_loads_are_not_unlimited_because_the_capacity_has_an_unknown_heading(table):
    orders, fleet = "name,x,y,demand\n" + PLACES.format(4, 5), "name,count,Nutzlast\nVan,2,6\n"
    with pytest.raises(rw.InputError, match="--columns capacity=Nutzlast"):
        table(orders, fleet)
    assert len(rw.solve(table(orders, fleet, columns={"capacity": "Nutzlast"}), work=0).routes) == 2


@pytest.mark.parametrize("heading", ["closed for lunch", "do not deliver", "blackout"])
def test_time_off_is_not_taken_for_the_window(town, heading):
    with pytest.raises(rw.InputError, match="sounds like time off"):
        town(heading, "12:00-13:00", "12:30-13:30")


def test_times_such_as_800_need_their_meaning(town):
    with pytest.raises(rw.InputError, match="800 could be two times of day"):
        town("ready,due", "800,1200", "900,1130")
    assert town("due (hhmm)", 1200, 1130).places[1].windows[-1][1] == 720
    assert town("due (min)", 1200, 1130).places[1].windows[-1][1] == 1200


def test_tons_beside_pounds_are_not_taken_for_tonnes(town):
    with pytest.raises(rw.InputError, match="may be short tons"):
        town("weight (lb)", 900, 1100, "name,capacity (tons)\nVan,1\n")


def test_a_depot_with_swapped_numbers_is_refused(table):
    orders = "name,lat,lon\nMill,52.1,5.0\nFarm,52.0,5.1\n"
    with pytest.raises(rw.InputError, match="numbers swapped"):
        table(orders, speed=30, depot=(5.05, 52.05))


def test_a_customer_named_total_is_not_dropped_from_shipments(table):
    headings = "name,pickup x,pickup y,delivery x,delivery y\n"
    day = table(f"{headings}Mill,1,2,3,4\nFarm,5,6,7,8\nTotal,2,9,4,1\n", depot=(0, 0))
    assert len(day.customers) == 6


def test_a_saved_reply_with_estimated_cells_is_refused(file):
    reply = {"code": "Ok", "durations": [[0, 60], [60, 0]], "fallback_speed_cells": [[0, 1]]}
    with pytest.raises(rw.InputError, match="without fallback_speed"):
        rw.read(file("name\nDepot\nMill\n"), times=file(json.dumps(reply), "osrm.json"))


def test_a_matrix_in_an_unknown_unit_is_refused(table):
    with pytest.raises(rw.InputError, match="not a known unit"):
        table(
            "name\nDepot\nMill\n", distances="Distance (leagues),Depot,Mill\nDepot,0,4\nMill,4,0\n"
        )


def test_a_customer_named_total_is_served_even_if_its_demand_is_the_sum(table):
    orders = "name,x,y,demand\nDepot,1,1,\nShell,3,4,2\nEsso,5,0,3\nTotal,{},5\n"
    counts = [len(table(orders.format(place)).customers) for place in ("7,7", ",", "9,5")]
    assert counts == [3, 2, 2]


@pytest.mark.parametrize("row", ["Total Fitness,0,5,1", "Total,0,5,1"])
def test_a_last_customer_named_total_may_lie_on_an_axis(table, row):
    assert len(table(f"name,x,y,demand\nDepot,1,1,\nMill,1,2,1\n{row}\n").customers) == 2


def test_a_name_that_starts_with_total_is_a_total_only_beside_a_sum(table):
    orders = "name,x,y,demand\nDepot,1,1,\nMill,1,2,1\nInn,2,2,1\n"
    assert len(table(orders + "Total North,,,2\n").customers) == 2
    with pytest.raises(rw.InputError, match=r"Total Fitness\): x is empty"):
        table(orders + "Total Fitness,,,7\n")
    fleets = (f"name,capacity\nVan,5\nBus,5\nTotal Logistics,{it}\n" for it in (7, 10))
    assert [len(table(orders, fleet).vehicles) for fleet in fleets] == [3, 2]
