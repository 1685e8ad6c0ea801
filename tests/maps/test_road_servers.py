"""What a server of roads can get wrong, and what is said without any."""

import json
import sys
import threading
from urllib.parse import parse_qs, urlsplit

import pytest

import routewright as rw
from routewright.maps import server
from tests.support.maps import serving, town_day

GOOD = {
    "code": "Ok",
    "distances": [[0, 2000], [3000, 0]],
    "durations": [[0, 120], [240, 0]],
    "sources": [{"distance": 3}, {"distance": 0}],
}


def replying(*replies, seen=None):
    """Each is a status and a body. The last is repeated."""
    left = list(replies)

    def answer(request):
        status, body = left.pop(0) if len(left) > 1 else left[0]
        content = (body if isinstance(body, str) else json.dumps(body)).encode()
        if seen is not None:
            seen.append(request.path)
        request.send_response(status)
        request.send_header("Content-Length", str(len(content)))
        request.end_headers()
        request.wfile.write(content)

    return serving(answer)


def test_a_busy_server_is_asked_again():
    with replying((503, ""), (200, GOOD), seen=(seen := [])) as address:
        day = town_day(f"{address}/osrm/?key=k", (0, 0))
    assert (day.distances.tolist(), day.times.tolist()) == ([[0, 2], [3, 0]], [[0, 2], [4, 0]])
    asked = urlsplit(seen[1])
    assert asked.path == "/osrm/table/v1/car/30.020000,0.500000;30.000000,0.500000"
    assert parse_qs(asked.query)["key"] == ["k"]


@pytest.mark.parametrize(
    ("status", "body", "message"),
    [
        (500, "oops", "answered 500"),
        (403, "", "answered 403"),
        (503, "", "answered 503"),
        (200, "<html>", "something else than OSRM's reply"),
        (200, json.dumps(GOOD)[:60], "something else than OSRM's reply"),
        (200, [], "something else than OSRM's reply"),
        (400, {"code": "NoSegment", "message": "\x1b[2Jno road"}, r"'NoSegment'.*\\x1b\[2Jno road"),
        (400, {"code": "TooBig"}, "refuses even a request for 2 points"),
        (200, {"code": "Ok", "durations": GOOD["durations"]}, "lacks 'distances'"),
        (200, GOOD | {"durations": [[0, 120]]}, "is not whole"),
        (200, GOOD | {"distances": [[0, "far"], [1, 0]]}, "is not whole"),
        (200, GOOD | {"distances": [[0, -900], [1, 0]]}, "is not whole"),
        (200, GOOD | {"fallback_speed_cells": [[0, 1]]}, "is not whole"),
        (200, GOOD | {"sources": []}, "is not whole"),
    ],
)
def test_a_faulty_reply_gives_no_plan(status, body, message):
    with replying((status, body)) as address, pytest.raises(rw.InputError, match=message) as error:
        town_day(address.replace("//", "//me:secret@"), (0, 0))
    assert "the OSRM server at 127.0.0.1" in str(error.value)


def test_a_cell_without_a_road_is_not_made_up():
    reply = GOOD | {"durations": [[0, None], [240, 0]]}
    with replying((200, reply)) as address, pytest.warns(UserWarning, match="island.*Shop 1"):
        day = town_day(address, (0, 0))
    assert list(rw.solve(day, work=0).unserved) == [1]


def test_a_server_that_stalls_breaks_off_or_has_gone_is_named(monkeypatch):
    def break_off(request):
        request.wfile.write(b'HTTP/1.1 200 OK\r\nContent-Length: 900\r\n\r\n{"code"')

    with serving(break_off) as address, pytest.raises(rw.InputError, match="broke off"):
        town_day(address, (0, 0))
    monkeypatch.setattr(server, "_TIME_OUTS", (60, 0.05))
    given_up = threading.Event()
    with serving(lambda _: given_up.wait()) as address:
        with pytest.raises(rw.InputError, match="in time"):
            town_day(address, (0, 0))
        given_up.set()
    with pytest.raises(rw.InputError, match="cannot be reached"):
        town_day(address, (0, 0))


def test_each_profile_needs_its_own_server(run, file):
    file("name,lat,lon\nDepot,0.5,30\nShop,0.6,30\n")
    file("name,profile,distance cost\nVan,car,1\nBike,bicycle,0.1\n", "fleet.csv")
    ask = ["solve", "day.csv", "--vehicles", "fleet.csv", "--work", 100_000, "--json"]
    shorter = GOOD | {"distances": [[0, 700], [700, 0]]}
    with replying((200, GOOD)) as car, replying((200, shorter)) as bicycle:
        assert "name a server for each" in run(*ask, "--roads", car, status=2).stderr
        done = run(*ask, "--roads", f"car={car}", "--roads", f"bicycle={bicycle}")
    plan = json.loads(done.stdout)
    assert plan["distance"] == 1.4
    assert "drawn as straight lines" in plan["notes"][-1]


@pytest.mark.parametrize(
    ("orders", "message"),
    [
        ("name,address\nDepot,1 High St\nShop,2 Low St\n", "addresses are not looked up"),
        ("name,address,lat,lon\nDepot,a,0.5,30\nShop,b,,\n", "row 3.*addresses are not looked up"),
        ("name,x,y\nDepot,0,0\nShop,3,4\n", "roads need latitudes and longitudes"),
        ("name,lat,lon\nDepot,0.5,30\nShop,0.6,30\n", "none.osm.pbf: cannot be read"),
    ],
)
def test_what_cannot_be_put_on_roads_is_refused(table, orders, message):
    with pytest.raises(rw.InputError, match=message):
        table(orders, roads="none.osm.pbf")


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="the extra can be installed here")
def test_an_extract_needs_a_newer_python(file):
    with pytest.raises(
        rw.InputError, match=r"need the extra 'roads' and Python 3\.12; this is 3\.11"
    ):
        town_day(file("", "area.osm.pbf"), (0, 0))


def asking_to_wait(header, seen):
    def answer(request):
        seen.append(request.path)
        request.send_response(429 if len(seen) == 1 else 200)
        request.send_header("Retry-After", header)
        request.end_headers()
        request.wfile.write(json.dumps(GOOD).encode())

    return serving(answer)


@pytest.mark.parametrize(("header", "waits"), [("7", [7]), ("soon", [])])
def test_a_server_is_given_the_time_that_it_asks_for(monkeypatch, header, waits):
    slept = []
    monkeypatch.setattr("time.sleep", slept.append)
    with asking_to_wait(header, []) as address:
        assert town_day(address, (0, 0)).distances[0, 1] == 2
    assert slept == waits


def test_a_server_that_asks_for_an_hour_is_not_asked_again():
    seen = []
    with asking_to_wait("3600", seen) as address, pytest.raises(rw.InputError, match="3,600 s"):
        town_day(address, (0, 0))
    assert len(seen) == 1


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "127.1"])
@pytest.mark.parametrize("variable", ["http_proxy", "ALL_PROXY"])
def test_loopback_is_never_sent_to_a_proxy(monkeypatch, host, variable):
    with replying((502, ""), seen=(seen := [])) as proxy, replying((200, GOOD)) as address:
        monkeypatch.setenv(variable, proxy)
        monkeypatch.setenv("no_proxy", "other.invalid")
        assert town_day(address.replace("127.0.0.1", host), (0, 0)).distances[0, 1] == 2
    assert seen == []


def test_a_truck_on_one_server_is_told_whose_roads_it_gets():
    with replying((200, GOOD)) as address, pytest.warns(UserWarning, match="its own profile"):
        town_day(address, (0, 0), fleet=[rw.Vehicle(profile="truck")])
