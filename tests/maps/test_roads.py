"""Real roads, with the real OSRM. `make test` runs these on Python 3.12."""

import contextlib
import importlib.util
import json
import os
import pickle
import random
import signal
import socket
import subprocess
import warnings
from pathlib import Path

import numpy as np
import pytest

import routewright as rw
from tests.conftest import need
from tests.support.clocks import signalled
from tests.support.maps import BLOCK, at, length_of, town_day, town_map
from tests.support.pages import ROOT, run_page

WORK = 2_000_000


@pytest.fixture(scope="module", autouse=True)
def cache(tmp_path_factory):
    need(importlib.util.find_spec("osrm"), "the extra `roads`, on Python 3.12 or later")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder := tmp_path_factory.mktemp("cache")))
        yield folder


@pytest.fixture(scope="module")
def extract(tmp_path_factory):
    (path := tmp_path_factory.mktemp("map") / "town.osm").write_text(town_map())
    return path


@pytest.fixture
def country(data):
    return data / "osm" / "liechtenstein.osm.pbf"


def country_orders(count):
    rng = random.Random(1)
    points = ((rng.uniform(47.13, 47.145), rng.uniform(9.515, 9.525)) for _ in range(count))
    rows = (f"Shop {n},{lat:.5f},{lon:.5f},1\n" for n, (lat, lon) in enumerate(points, 1))
    return "name,lat,lon,demand\nDepot,47.165,9.509,\n" + "".join(rows)


@contextlib.contextmanager
def real_server(cache, extract, *limits):
    """OSRM's own, on the graph that has been prepared for a car."""
    from routewright.maps.cache import key_of

    (graph,) = cache.glob(f"**/{key_of(extract)}/car-*/map.osrm.cells")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    program = Path(importlib.util.find_spec("osrm").origin).parent / "bin" / "osrm-routed"
    command = [program, graph.with_suffix(""), "-a", "MLD", "-i", "127.0.0.1", "-p", str(port)]
    env = os.environ | {"DISABLE_ACCESS_LOGGING": "1"}
    with subprocess.Popen(
        [*command, *limits], stdout=subprocess.PIPE, text=True, env=env
    ) as server:
        try:
            assert any("waiting for requests" in line for line in server.stdout)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def test_the_matrices_follow_the_streets(extract):
    day = town_day(extract, (0, 3), (3, 1), (3, 1))
    blocks = [[0, 5, 2, 2], [5, 0, 7, 7], [2, 7, 0, 0], [2, 7, 0, 0]]
    assert day.distances == pytest.approx(BLOCK * np.array(blocks), rel=0.01)
    assert 15 < 60 * day.distances[0, 1] / day.times[0, 1] < 30
    assert (day.units.distance, day.units.time) == ("km", "min")
    assert pickle.loads(pickle.dumps(day)) == day


@pytest.mark.parametrize(
    ("profile", "blocks"),
    [
        ("car", 3),
        ("bicycle", 3),
        ("foot", 3),
        ("truck 2.9m 12t", 3),
        ("truck 3.5m 9t", 7),
        ("truck", 9),
    ],
)
def test_each_type_of_vehicle_takes_the_bridges_that_it_may(extract, profile, blocks):
    day = town_day(extract, (3, 2), fleet=[rw.Vehicle("own", profile=profile), rw.Vehicle("van")])
    assert rw.check(day, [[1]], ["own"]).distance == pytest.approx(2 * blocks * BLOCK, rel=0.01)
    assert rw.check(day, [[1]], ["van"]).distance == pytest.approx(6 * BLOCK, rel=0.01)


def test_a_fleets_table_says_what_each_vehicle_is(extract, table):
    orders = "name,lon,lat\nDepot,{},{}\nShop,{},{}\n".format(*at(2, 2), *at(3, 2))
    fleet = "name,profile,height (cm),gross weight\nVan,,,\nBike,bike,,\nLorry,,350,18000 kg\n"
    day = table(orders, fleet, roads=extract)
    lengths = [rw.check(day, [[1]], [name]).distance for name in ("Van", "Bike", "Lorry")]
    assert lengths == pytest.approx([10 * BLOCK, 2 * BLOCK, 14 * BLOCK], rel=0.01)


def test_one_command_gives_a_plan_whose_shapes_are_as_long_as_its_routes(country, run, file):
    folder = file(country_orders(120)).parent
    outputs = ["--out", "plan.geojson", "--out", "plan.json", "--report", "plan.html"]
    run("solve", "day.csv", "--roads", country, "--capacity", 110, "--work", 30_000_000, *outputs)
    shapes = json.loads((folder / "plan.geojson").read_text("utf-8"))
    lines = [each for each in shapes["features"] if each["geometry"]["type"] == "LineString"]
    assert (len(lines), shapes["attribution"]) == (2, "© OpenStreetMap contributors")
    for line in lines:
        length = length_of(line["geometry"]["coordinates"])
        assert length == pytest.approx(line["properties"]["distance"], rel=0.005)
    page = (folder / "plan.html").read_text("utf-8")
    assert 'class="local"' in page and "OpenStreetMap contributors" in page
    run("report", "plan.json", "--out", "again.html")
    assert (folder / "again.html").read_text("utf-8") == page
    assert str(country.parent) not in page + (folder / "plan.json").read_text("utf-8")
    assert "prepar" not in run("check", "day.csv", "plan.json", "--roads", country).stderr


def test_a_server_with_small_limits_gives_the_same_as_the_extract(country, cache, table, tmp_path):
    day = table(country_orders(40), roads=country)
    plan = rw.solve(day, work=WORK)
    plan.write(tmp_path / "own.geojson")
    with real_server(
        cache, country, "--max-table-size", "7", "--max-viaroute-size", "5"
    ) as address:
        served = table(country_orders(40), roads=address)
        rw.check(served, plan.routes).write(tmp_path / "served.geojson")
    assert served.distances == pytest.approx(day.distances, abs=1e-3)
    assert served.times == pytest.approx(day.times, abs=1e-2)
    own, served = (
        json.loads((tmp_path / f"{name}.geojson").read_text("utf-8"))["features"][1]["geometry"]
        for name in ("own", "served")
    )
    assert length_of(served["coordinates"]) == pytest.approx(length_of(own["coordinates"]))


def test_a_server_takes_a_day_beyond_its_usual_limit(country, cache, table):
    day = table(country_orders(450), roads=country)
    with real_server(cache, country) as address:
        served = table(country_orders(450), roads=address)
    assert served.distances == pytest.approx(day.distances, abs=1e-3)


def test_a_stop_beside_the_road_is_named_with_its_distance(extract):
    with pytest.warns(UserWarning, match=r"nearest road for car: Shop 2 \(0.6 km away\)"):
        day = town_day(extract, (0, 0), (-0.5, 3))
    assert "Shop 2" in day.notes[0]


def test_a_stop_off_the_map_is_refused_with_its_distance(extract):
    with pytest.raises(rw.InputError, match=r"Shop 2 \(55\d.\d km away\).*take a larger map"):
        town_day(extract, (0, 0), (0, 505))


def test_a_stop_on_an_island_is_named(extract):
    with pytest.warns(UserWarning, match=r"on an island.*Shop 2 \(15.6 km away\)"):
        day = town_day(extract, (0, 0), (16, 0))
    assert list(rw.solve(day, work=WORK).unserved) == [2]


def test_swapped_coordinates_get_a_hint(country, table):
    with pytest.raises(rw.InputError, match="latitude and longitude seem to be swapped"):
        table(country_orders(3).replace("lat,lon", "lon,lat"), roads=country)


def test_a_quote_and_a_changed_day_fetch_their_roads(extract):
    plan = rw.solve(town_day(extract, (0, 0)), work=WORK)
    kiosk = rw.Customer("Kiosk", *at(3, 1))
    quote = plan.quote(kiosk)
    assert quote.cost == pytest.approx(4 * BLOCK, rel=0.01)
    longer = plan.instance.replace(places=[*plan.instance.places, kiosk])
    assert quote.plan.instance.distances == pytest.approx(longer.distances)
    with pytest.raises(rw.InputError, match=r"Far \(.* km away"):
        plan.quote(rw.Customer("Far", *at(0, 300)))


def test_learn_dispatch_and_quote_take_roads(extract, run, file):
    rows = [f"Shop {n},{x},{y},8:{n}0" for n in range(6) for x, y in [at(n, 5 - n)]]
    depot = "name,lon,lat,ordered\nDepot,{},{},\n".format(*at(2, 0))
    file(depot + "\n".join(rows))
    day = ["day.csv", "--roads", extract]
    run("learn", *day, "--seconds", 0.002, "--iterations", 1, "--out", "term.json")
    sent = run("dispatch", *day, "--waves", "9:00", "--now", "9:00", "--out", "plan.json", "--json")
    assert all("shape" in route for route in json.loads(sent.stdout)["routes"])
    file(depot + "\n".join([*rows, "Kiosk,{},{},8:00".format(*at(0, 0))]))
    (quote,) = json.loads(run("quote", *day, "plan.json", "--json").stdout)["quotes"]
    assert quote["cost"] / BLOCK == pytest.approx(round(quote["cost"] / BLOCK), abs=0.05)


def test_vrooms_json_needs_no_matrices(extract, file):
    vehicle = {"id": 1, "start": at(2, 0), "end": at(2, 0), "profile": "truck"}
    path = file(
        json.dumps({"vehicles": [vehicle], "jobs": [{"id": 7, "location": at(3, 2)}]}), "v.json"
    )
    rw.solve(rw.read(path, roads=extract), work=WORK).write(out := path.with_name("a.vroom.json"))
    summary = json.loads(out.read_text("utf-8"))["summary"]
    assert summary["distance"] == pytest.approx(18_000 * BLOCK, rel=0.01)
    assert 15 < 3.6 * summary["distance"] / summary["duration"] < 30


def test_a_killed_preparation_leaves_nothing_that_is_trusted(country, run, file, tmp_path):
    file(country_orders(3))
    env = os.environ | {"XDG_CACHE_HOME": str(cache := tmp_path / "cache")}
    asked = ["solve", "day.csv", "--roads", str(country), "--time-limit", "0.01"]
    assert signalled(asked, signal.SIGKILL, "subprocess.run", call=2, cwd=tmp_path, env=env) == -9
    assert any(cache.glob("**/map.osrm.*"))
    assert "prepared the map" in run(*asked, env=env).stderr


def test_a_changed_extract_is_prepared_anew(tmp_path):
    (path := tmp_path / "town.osm").write_text(town_map())
    before = town_day(path, (3, 0)).distances[0, 1]
    path.write_text(town_map().replace('k="maxheight" v="3"', 'k="access" v="no"'))
    assert town_day(path, (3, 0)).distances[0, 1] == pytest.approx(9 * before, rel=0.01)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.osm.pbf", "no map", "a.osm.pbf: OSRM cannot make roads for car of it"),
        ("a.osm", '<osm version="0.6"></osm>', "a.osm: OSRM cannot make roads"),
        ("a.csv", "", "must be an OpenStreetMap extract"),
    ],
)
def test_what_is_no_map_is_refused(file, name, content, message):
    with pytest.raises(rw.InputError, match=message):
        town_day(file(content, name), (0, 0))


def test_a_plan_is_still_written_when_its_map_has_gone(tmp_path):
    (path := tmp_path / "town.osm").write_text(town_map())
    plan = rw.solve(town_day(path, (0, 0)), work=WORK)
    path.unlink()
    with warnings.catch_warnings(action="ignore"):
        plan.write(tmp_path / "plan.html")
    assert "drawn as straight lines" in (tmp_path / "plan.html").read_text("utf-8")


def test_the_tutorial_prints_what_it_shows(country, tmp_path, monkeypatch):
    (tmp_path / "map.osm.pbf").symlink_to(country)
    run_page(ROOT / "docs/tutorial.md", tmp_path, monkeypatch)


@pytest.mark.parametrize(
    ("sign", "barred", "allowed"),
    [
        ('k="maxweight:hgv" v="7.5"', "truck 2m 12t", "truck 2m 7t"),
        ('k="maxweightrating" v="7.5"', "truck 2m 12t", "truck 2m 7t"),
        ('k="maxwidth" v="2.3"', "truck 2m 12t", "truck 2m 12t 2.2m wide"),
        ('k="maxlength" v="10"', "truck 2m 40t", "truck 2m 40t 9m long"),
    ],
)
def test_a_truck_keeps_off_a_bridge_that_is_signed_against_it(tmp_path, sign, barred, allowed):
    (path := tmp_path / "town.osm").write_text(town_map().replace('k="maxheight" v="3"', sign))
    fleet = [rw.Vehicle(profile, profile=profile) for profile in (barred, allowed)]
    day = town_day(path, (3, 0), fleet=fleet)
    lengths = [rw.check(day, [[1]], [vehicle.name]).distance for vehicle in fleet]
    assert lengths == pytest.approx([22 * BLOCK, 2 * BLOCK], rel=0.01)
