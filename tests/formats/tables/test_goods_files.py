"""Pickups, pairs and reloads in tables and in the benchmark formats."""

import pytest

import routewright as rw
from tests.support.texts import LI_LIM, PAIRED, TRIPS


def goods(instance):
    return [(c.demand, c.pickup, c.deliver_to) for c in instance.customers.values()]


@pytest.mark.parametrize(
    "text",
    [
        PAIRED,
        PAIRED.replace("delivery,3,A,", "delivery,-3,A,30").replace("pickup,3,A,30", "pickup,,A,"),
        "name,x,y,delivery,pickup,deliver to,max ride\nDepot,0,0,,,,\nMill,1,0,,3,Bakery,30\n"
        "Bakery,2,0,,,,\nShop,3,0,,2,Depot,\nCafe,4,0,1,,,\n",
    ],
)
def test_a_table_may_state_pickups_and_pairs_in_several_ways(file, text):
    day = rw.read(file(text))
    assert goods(day) == [(0, 3, "Bakery"), (0, 0, None), (0, 2, None), (1, 0, None)]
    assert day.customers[1].max_ride == 30


def test_addresses_and_shipment_numbers_of_deliveries_make_no_pairs(file):
    text = "name,x,y,demand,deliver to,shipment\nDepot,0,0,,,\nA,1,0,2,Main St,S1\nB,2,0,3,B,S1\n"
    assert goods(rw.read(file(text))) == [(2, 0, None), (3, 0, None)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("delivery,3", "delivery,4", r"row 3 \(Mill\): picks up another amount than Bakery gets"),
        (",,1,,", ",,1,A,", "a pair is one pickup and one delivery"),
    ],
)
def test_a_faulty_pair_is_refused(file, old, new, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read(file(PAIRED.replace(old, new)))


def test_tables_have_columns_for_reloads_times_and_costs(file):
    orders = file(
        "name,x,y,demand,due,release,setup,service,service for Bike,reload time\n"
        "Depot,0,0,,18:00,,,,,0:20\nA,10,0,2,17:00,9:30,3,5,8,\n"
    )
    file("0,7\n9,0\n", "lanes.csv")
    fleet = file(
        "name,speed,times,reload depots,max stops,max driving,overtime after,overtime cost\n"
        "Van,30,,Depot,12,4:30,8:00,2\nBike,,lanes.csv,,,,,\n",
        "fleet.csv",
    )
    day = rw.read(orders, vehicles=fleet, speed=60, load_balance=0.5)
    (van, _), order = day.vehicles, day.customers[1]
    assert (order.release, order.setup, order.service_per_type) == (570, 3, {"Bike": 8})
    assert (van.reload_depots, van.max_stops, van.max_driving, van.overtime_after) == (
        ("Depot",),
        12,
        270,
        480,
    )
    assert (day.depots[0].reload_time, day.load_balance) == (20, 0.5)
    ends = [rw.check(day, [[1]], [name]).schedules[0].end for name in ("Van", "Bike")]
    assert ends == [570 + 40 + 8, 570 + 16 + 11]


def test_li_and_lims_format_is_detected(file):
    day = rw.read(file(LI_LIM, "day.txt"))
    assert (goods(day), day.vehicles[0].capacity) == ([(0, 0, None), (0, 5, "1")], 10)
    assert rw.solve(day, "INSERT(0)").routes == [[2, 1]]
    assert len(rw.read(file(LI_LIM, "day.txt"), first=1).customers) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LI_LIM[: LI_LIM.index("2 6 8")], "line 3 .*no stop 2; is the file cut off"),
        (LI_LIM.replace("-5", "-4"), "line 3 .*must cancel the 5 of line 4"),
        (TRIPS[: TRIPS.index("VEHICLES_RELOAD")], "has no VEHICLES_RELOAD_DEPOT_SECTION"),
    ],
)
def test_a_damaged_benchmark_file_is_refused(file, text, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read(file(text, "day.txt"))


def test_pyvrps_sections_give_backhauls_reloads_and_releases(file):
    day = rw.read(file(TRIPS, "day.vrp"))
    assert (goods(day), day.vehicles[0].max_reloads) == ([(4, 1, None), (4, 0, None)], 2)
    [route] = rw.solve(day, work=10**6).schedules
    assert [(stop.customer, stop.start) for stop in route.stops] == [(1, 9), (0, 30), (2, 40)]
