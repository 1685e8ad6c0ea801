"""A unit in a heading or a cell is converted, or refused by name."""

import math

import pytest
from pytest import approx

import routewright as rw


@pytest.mark.parametrize(
    ("heading", "cell", "limit", "given", "demand", "capacity", "unit"),
    [
        ("weight (t)", "0.8", "capacity (kg)", "1000", 0.8, 1, "t"),
        ("Weight [kg]", "800", "Payload in tonnes", "1.5", 800, 1500, "kg"),
        ("weight_lbs", "100", "max_weight_kg", "45.359237", 100, 100, "lb"),
        ("weightKg", "800", "capacity", "1.2 t", 800, 1200, "kg"),
        ("demand", "800kg", "capacity (t)", "2", 800, 2000, "kg"),
        ("kg", "800", "max kg", "900", 800, 900, "kg"),
        ("weight (kg)", "0.8 t", "capacity", "900", 800, 900, "kg"),
        ("volume (l)", "500", "capacity (m³)", "2", 500, 2000, "l"),
        ("volume m3", "2", "max volume (cubic feet)", "1000", 2, 28.316846592, "m³"),
        ("load (100 kg)", "8", "capacity (t)", "1", 8, 10, "x 100 kg"),
        ("pallets", "3", "capacity (pallets)", "8", 3, 8, "pallets"),
        ("demand (trays)", "3", "capacity (tray)", "8", 3, 8, "trays"),
        ("demand (optional)", "3", "capacity", "8", 3, 8, None),
        ("volume", "3", "capacity (pallets)", "8", 3, 8, "pallets"),
    ],
)
def test_amounts_meet_capacities(town, heading, cell, limit, given, demand, capacity, unit):
    day = town(heading, cell, cell, f"name,{limit}\nTruck,{given}")
    assert (day.places[1].demand, day.vehicles[0].capacity) == approx((demand, capacity))
    assert day.units.load == ((unit,) if unit else ())


def test_dimensions_meet_by_name_in_any_order(town):
    fleet = "name,max volume (l),seats,max weight (t)\nTruck,5000,2,1"
    orders = "quantity,weight (kg),volume (m3),pickup volume", "7,800,1,2", "7,900,2,"
    with pytest.raises(rw.InputError, match="if that is 'seats', give --columns 'capacity "):
        town(*orders, fleet)
    day = town(*orders, fleet, columns={"ignore": "seats"})
    assert (day.places[1].demand, day.places[1].pickup) == ((7, 800, 1), (0, 0, 2))
    assert day.vehicles[0].capacity == (math.inf, 1000, 5)
    assert day.notes[0] == "vehicles.csv: no column limits 'quantity'"


def test_a_likely_amount_counts_only_where_the_fleet_limits_it(town):
    assert town("demand,weight_kg", "2,800", "3,900", capacity=9).places[1].demand == 2
    both = town("demand,weight_kg", "2,800", "3,900", "name,capacity,max weight\nVan,9,1000")
    assert (both.places[1].demand, both.vehicles[0].capacity) == ((2, 800), (9, 1000))


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("max duration (h)", "8", "max_duration", 480),
        ("max duration", "7.5 hours", "max_duration", 450),
        ("Max hours", "8", "max_duration", 480),
        ("max_duration_s", "3600", "max_duration", 60),
        ("max driving", "4h30", "max_driving", 270),
        ("max distance (miles)", "10", "max_distance", 16.09344),
        ("range", "2500 m", "max_distance", 2.5),
        ("max km", "120", "max_distance", 120),
        ("speed (mph)", "60", "speed", 1.609344),
        ("speed", "10 m/s", "speed", 0.6),
        ("speed km/h", "30", "speed", 0.5),
        ("speed", "30", "speed", 0.5),
        ("time cost (per hour)", "30", "time_cost", 0.5),
        ("cost per hour", "$30", "time_cost", 0.5),
        ("Hourly rate (EUR)", "30", "time_cost", 0.5),
        ("time cost", "30 €/h", "time_cost", 0.5),
        ("cost per minute", "2", "time_cost", 2),
        ("CostPerKm", "0.4", "distance_cost", 0.4),
        ("costperkm", "0.4", "distance_cost", 0.4),
        ("cost_per_km_usd", "0.4", "distance_cost", 0.4),
        ("max_working_hours", "9", "max_duration", 540),
        ("max duration\uff08h\uff09", "8", "max_duration", 480),
        ("Cost/mile", "£1.609344", "distance_cost", 1),
        ("distance cost (ct/km)", "35", "distance_cost", 0.35),
        ("distance cost (€ per 100 km)", "35", "distance_cost", 0.35),
        ("fixed cost (€/day)", "80", "fixed_cost", 80),
        ("fixed cost", '"USD 1,200.50"', "fixed_cost", 1200.5),
        ("fixed cost", '"20,50 €"', "fixed_cost", 20.5),
    ],
)
def test_a_fleets_figures_are_converted(town, heading, cell, field, value):
    [truck] = town("demand", 1, 1, f"name,{heading}\nTruck,{cell}").vehicles
    assert getattr(truck, field) == approx(value)


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        ("service (s)", "600", 10),
        ("service (secs.)", "600", 10),
        ("Service time in hours", "0.25", 15),
        ("service minutes", "10", 10),
        ("serviceminutes", "10", 10),
        ("service (mm:ss)", "10:30", 10.5),
        ("service (hh:mm)", "1:30", 90),
        ("service (h.mm)", "1.30", 90),
        ("service (min per stop)", "10", 10),
        ("service (estimated)", "10", 10),
        ("service (how long it takes)", "10", 10),
        ("service (h)", "10 min", 10),
        ("service", "90s", 1.5),
        ("service", "10m", 10),
        ("service", "1 h 30 min", 90),
        ("service", "PT10M", 10),
    ],
)
def test_durations_become_minutes(town, heading, cell, minutes):
    assert town(heading, cell, cell).places[1].service == approx(minutes)


@pytest.mark.parametrize(
    ("heading", "cell", "fleet", "message"),
    [
        ("weight (kg)", "8", "name,capacity (m3)\nVan,9", "in m³, cannot be converted.*in kg"),
        ("pallets", "8", "name,capacity (kg)\nVan,9", "in kg, cannot be converted.*in pallets"),
        ("weight (stone)", "8", "name,capacity (kg)\nVan,9", "cannot be converted.*in stone"),
        ("qty (pcs)", "8", "name,capacity (kg)\nVan,9", "in kg, cannot be converted"),
        ("weight (kg)", "8 l", None, r"row 3 \(Bakery\).* l cannot be converted to kg"),
        ("weight (kg per item)", "8", None, "row 1.*'kg per item' is not a known unit"),
        ("demand", "8k", None, "row 3.*'k' is not a known unit"),
        ("service (fortnights)", "8", None, "'fortnights' is not a known unit of time"),
        ("service (km)", "8", None, "'km' is not a known unit of time"),
        ("service (min)", "10:00", None, "could be hours or minutes"),
        ("demand", "8", "name,distance cost (per hour)\nVan,9", "'per hour' is not a known unit"),
        ("prize", "$8", "name,fixed cost\nVan,9 €", r"is in €, but other costs are in \$"),
        ("weight,volume", "8,1", "name,capacity\nVan,9", "unclear how 'capacity' and"),
    ],
)
def test_what_cannot_be_converted_is_refused_by_name(town, heading, cell, fleet, message):
    with pytest.raises(rw.InputError, match=message):
        town(heading, cell, cell, fleet)


def test_one_capacity_for_two_amounts_is_refused(town):
    with pytest.raises(rw.InputError, match="has 1 number for 'weight' and 'volume'"):
        town("weight,volume", "8,1", "8,1", capacity=9)


def test_a_capacity_in_kilograms_is_not_taken_for_the_orders_tonnes(town):
    with pytest.raises(rw.InputError, match="would be in the orders' t; for kg, give 1;"):
        town("weight (t)", 0.8, 0.9, capacity=1000)
    assert town("weight (kg)", 800, 900, capacity=1000).notes == ()


def test_a_bare_duration_that_is_hard_to_believe_is_refused(town):
    with pytest.raises(rw.InputError, match=r"10:00 could be hours or minutes; for hh:mm"):
        town("service", "10:00", "10:00")
    with pytest.raises(rw.InputError, match="8 could be hours or minutes; for h, give"):
        town("service", 5, 5, "name,max duration\nVan,8")
    day = town("service (hh:mm)", "10:00", "", "name,max duration (min)\nVan,8")
    assert (day.places[1].service, day.vehicles[0].max_duration) == (600, 8)
    assert town("service", "0:10", 10, "name,max duration\nVan,480").notes == ()


def test_without_clocks_or_latitudes_the_tables_own_unit_of_time_stays(table):
    orders = "name,x,y,ready (s),due (s),service (min)\nDepot,0,0,,,\nMill,3,4,100,900,2\n"
    day = table(orders)
    assert (day.places[1].window, day.places[1].service, day.units.time) == ((100, 900), 120, "s")


def test_a_matrix_names_its_unit_in_its_corner_or_its_title(town):
    rows = "Depot,Bakery,Florist\nDepot,0,1200,60\nBakery,1200,0,60\nFlorist,60,60,0\n"
    matrices = {"distances": f"Distance (m),{rows}", "times": f"Times in seconds\n,{rows}"}
    day = town("window", "8:00-9:00", "", **matrices)
    assert (day.distances[0, 1], day.times[0, 1]) == approx((1200, 20))
    assert (day.units.distance, day.units.time) == ("m", "min")
    assert town("demand", 1, 1, distances=matrices["distances"]).distances[0, 1] == approx(1.2)


def test_every_output_shows_the_units(town, run, tmp_path):
    day = town("weight (t)", 0.8, 1.9, "name,capacity (kg),fixed cost\nTruck,1000,$20")
    plan = rw.solve(day, "INSERT(0)")
    assert day.units == rw.Units(distance="km", time="min", load=["t"], cost="$")
    assert plan.reasons == {2: "needs 1.9 t, the largest vehicle carries 1 t"}
    assert repr(plan) == "<Plan: 1 route, distance 10.57 km, cost 30.57 $, 1 unserved>"
    for name, text in {
        "csv": ",t,min",
        "json": '"t"',
        "geojson": '"t"',
        "html": "0.8\xa0t",
    }.items():
        plan.write(tmp_path / f"plan.{name}")
        assert text in (tmp_path / f"plan.{name}").read_text("utf-8")
    printed = run("solve", "orders.csv", "--vehicles", "vehicles.csv", "--speed", 30, "--work", 9)
    assert ["0.8 t" in printed.stdout, "1 route, distance" in printed.stdout] == [True, True]
