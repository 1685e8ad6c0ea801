"""Waves in tables, in plans' files and on the command line."""

import csv
import json

import openpyxl
import pytest

import routewright as rw

HEADING = "name,lat,lon,window,ordered at,address\n"
ORDERS = """Depot,52.09,5.10,07:00-18:00,,
Bakery,52.12,5.04,08:00-09:00,07:10,Mill Lane 1
Florist,52.02,5.22,08:00-13:00,07:30,=Dock Road 2
Hotel,52.02,5.23,10:00-11:00,09:45,Dock Road 9
Kiosk,52.15,5.10,12:00-15:00,11:20,Square 3
"""
DAY = ("today.csv", "--waves", "08:00,10:00,12:00", "--speed", 30, "--vehicles", 1)
QUICK = ("--work", 2_000_000)


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "today.csv").write_text(HEADING + ORDERS)
    (tmp_path / "past").mkdir()
    for name, hotel in (("monday", "5.231"), ("tuesday", "5.225")):
        (tmp_path / f"past/{name}.csv").write_text(HEADING + ORDERS.replace("5.23", hotel))


def test_a_table_says_when_orders_came_in_only_where_there_are_waves(table):
    day = table(HEADING + ORDERS, speed=30, waves="12:00, 8am;10:00")
    assert (day.waves, day.customers[3].release) == ((480, 600, 720), 585)
    assert table(HEADING + ORDERS, speed=30, waves=[480, "10:00"]).waves == (480, 600)
    assert table(HEADING + ORDERS, speed=30).customers[3].release is None
    with pytest.raises(rw.InputError, match=r"orders\.csv: waves: .*noonish"):
        table(HEADING + ORDERS, speed=30, waves="08:00,noonish")


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "json"])
def test_a_day_is_dispatched_wave_by_wave_through_files(run, suffix):
    sent, names = [], []
    for now in ("08:00", "10:00", "12:00"):
        file = f"{now[:2]}.{suffix}"
        options = ("--now", now, "--history", "past", *sent, "--out", file, "--json")
        plan = json.loads(run("dispatch", *DAY, *QUICK, *options).stdout)
        names.append([sorted(stop["name"] for stop in route["stops"]) for route in plan["routes"]])
        assert plan["unserved"] == []
        sent += ["--sent", file]
    assert names == [[["Bakery"]], [["Florist", "Hotel"]], [["Kiosk"]]]


def test_every_output_says_what_waits_and_until_when(run, tmp_path):
    outputs = ("--out", "w.xlsx", "--out", "w.csv", "--out", "w.geojson", "--report", "w.html")
    printed = run("dispatch", *DAY, *QUICK, "--now", "8:00", "--history", "past", *outputs).stdout
    assert ["Florist", "12:00"] in [line.split() for line in printed.splitlines()]
    assert "3 waiting, 0 unserved" in printed
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    assert book.sheetnames == ["Routes", "1 vehicle", "Waiting"]
    florist = {cell.value for cell in book["Waiting"][2]}
    assert {"Florist", "=Dock Road 2", "waits, until 12:00 at most"} <= florist
    with (tmp_path / "w.csv").open(encoding="utf-8-sig") as file:
        notes = {row["name"]: row["note"] for row in csv.DictReader(file)}
    assert notes["Hotel"] == "waits, until 10:00 at most"
    features = json.loads((tmp_path / "w.geojson").read_text())["features"]
    assert [each["properties"]["kind"] for each in features].count("waiting") == 3
    assert "Until 12:00 at most: 2 orders" in (tmp_path / "w.html").read_text()


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "json"])
@pytest.mark.parametrize("command", ["replay", "solve"])
def test_a_whole_day_reads_back_with_its_departures(run, command, suffix):
    made = json.loads(run(command, *DAY, *QUICK, "--out", f"day.{suffix}", "--json").stdout)
    checked = json.loads(run("check", DAY[0], f"day.{suffix}", *DAY[1:], "--json").stdout)
    assert checked["routes"] == made["routes"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*DAY, "--now", "09:00"), "no wave leaves at 09:00; they leave at 08:00, 10:00 and 12:00"),
        ((*DAY, "--now", "08:00", "--out", "w.sol"), "w.sol: this format has no waves"),
        ((*DAY, "--now", "10:00", "--sent", "gone.xlsx"), "gone.xlsx"),
        (("today.csv", "--speed", 30, "--now", "08:00"), "today has no waves"),
    ],
)
def test_a_fault_in_the_command_is_named(run, arguments, message):
    assert message in run("dispatch", *arguments, status=2).stderr
