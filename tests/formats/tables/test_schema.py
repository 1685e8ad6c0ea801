"""A firm settles its doubts once, and keeps that as a schema."""

import re
import shlex
import tomllib
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

import routewright as rw
from tests.conftest import FIXTURES
from tests.support.strategies import damaged

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ORDERS = """\
Kunde;Breite;Länge;Gewicht (t);von;bis;Bereich;Lohn
Depot;52.09;5.10;;;;;
Mühle;52.12;5.04;1.250;800;1200;Kühl;geheim
Hof;52.06;5.16;2;930;1130;;geheim
"""
FLEET = "name;payload;Aufbau\nRot;3500;Kühl\nBlau;3500;\n"
SAID = ["name=Kunde", "lat=Breite", "lon=Länge", "ready=von", "due=bis", "ignore=Lohn"]
# Saved by release 0.4.0 from the two tables above.
SCHEMA = FIXTURES / "schema-1.toml"


@pytest.fixture
def read(file):
    def read(orders=ORDERS, fleet=FLEET, schema=SCHEMA, **options):
        vehicles = fleet and file(fleet, "fleet.csv")
        return rw.read(file(orders), vehicles=vehicles, speed=30, schema=schema, **options)

    return read


def test_one_error_lists_all_doubts_and_its_options_settle_them(run, file, read, tmp_path):
    file(ORDERS), file(FLEET, "fleet.csv")
    words = ["inspect", "day.csv", "--vehicles", "fleet.csv", *(f"--columns={it}" for it in SAID)]
    doubts = re.findall(r"(?m)^- (.*)", run(*words, "--out", "firm.toml", status=2).stderr)
    assert len(doubts) == 4 and not (tmp_path / "firm.toml").exists()
    for reading in ("clock times such as 830 for 08:30", "skills", "kg", "the fraction"):
        [fix] = re.findall(rf"for {reading}, give (.*?)(?:;|$| \(and)", "\n".join(doubts), re.M)
        words += shlex.split(fix)
    run(*words, "--out", "firm.toml")
    day = read(schema=tmp_path / "firm.toml")
    assert day.places[1] == rw.Customer(
        "Mühle", 5.04, 52.12, demand=1.25, window=(480, 720), skills="Kühl"
    )
    assert day.vehicles[0] == rw.Vehicle("Rot", count=1, capacity=3.5, skills="Kühl")
    assert (day, day.notes, day.places[1].details) == (read(), (), None)


def test_it_is_toml_that_says_what_each_column_is():
    columns = tomllib.loads(SCHEMA.read_text("utf-8"))["orders"]["columns"]
    assert (columns["Gewicht (t)"], columns["von"]) == ("demand (t)", "ready (hhmm)")


def test_with_a_schema_no_row_changes_how_the_others_are_read(read):
    day = read(ORDERS + "Inn;52.1;5.1;1;1000;1400;;\n")
    assert [place.window for place in day.places[1:]] == [(480, 720), (570, 690), (600, 840)]
    with pytest.raises(rw.InputError, match=r"row 5 \(Inn\): von: 570 is not a time of day"):
        read(ORDERS + "Inn;52.1;5.1;1;570;1400;;\n")


def test_columns_may_move_and_unused_ones_may_go(read):
    rows = [row.split(";")[-2::-1] for row in ORDERS.replace("Kunde", "KUNDE").splitlines()]
    assert read("Montag\n" + "\n".join(map(";".join, rows))).places == read().places


def test_one_schema_serves_csv_workbooks_and_records(read, file, tmp_path):
    headings, *rows = (row.split(";") for row in ORDERS.replace("1.250", "1.25").splitlines())
    book = openpyxl.Workbook()
    for row in (headings, *rows):
        book.active.append(row)
    book.save(tmp_path / "day.xlsx")
    for source in (tmp_path / "day.xlsx", [dict(zip(headings, row, strict=True)) for row in rows]):
        day = rw.read(source, vehicles=file(FLEET), speed=30, schema=SCHEMA)
        assert day.places == read().places


@pytest.mark.parametrize(
    ("orders", "fleet", "message"),
    [
        (ORDERS.replace("Lohn", "Paletten"), FLEET, "row 1: the column 'Paletten' is not in the"),
        (
            ORDERS.replace("(t)", "(kg)"),
            FLEET,
            r"has no column 'Gewicht \(t\)', the schema's demand",
        ),
        (ORDERS, FLEET.replace("payload", "Last"), r"fleet\.csv, row 1: has no column 'payload'"),
        (ORDERS, None, "the schema has a table of vehicles, but none is given"),
        (ORDERS.replace(";2;", ";2,5;"), FLEET, "1.250 could be a fraction or over a thousand"),
        (ORDERS.replace("Depot", "Hof 1"), FLEET, "no depot"),
        ("a;b\n1;2\n", FLEET, "has no heading row with 'Kunde'"),
    ],
)
def test_a_file_that_no_longer_fits_says_where(read, orders, fleet, message):
    with pytest.raises(rw.InputError, match=message):
        read(orders, fleet)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"demand (t)"', '"demnad (t)"', r"column 'Gewicht \(t\)': unknown field .*demand"),
        ('"demand (t)"', '"service (t)"', "'t' is not a known unit of time"),
        ("decimal", "decimals", "unknown field `decimals` - at `orders`"),
        ("clock = true", "clock = 1", "Expected `bool`"),
        ("[orders]", "[orders", "line 1[0-9]"),
        ("version = 1", "version = 2", "upgrade routewright"),
        ('"km"', '"h"', "units: 'h' is not a known unit of distance"),
        ('"due (hhmm)"', '"ready (hhmm)"', "'von' and 'bis' are both the ready"),
        ('"capacity (kg)"', '"capacity cold (kg)"', "no demand has that label"),
    ],
)
def test_a_fault_in_the_schema_is_named(read, file, old, new, message):
    with pytest.raises(rw.InputError, match=message):
        read(schema=file(SCHEMA.read_text("utf-8").replace(old, new), "firm.toml"))


def test_a_person_can_edit_it(read, file):
    text = SCHEMA.read_text("utf-8").replace('"ignore"', '"detail"').replace('(t)"\n', '(kg)"\n')
    mill = read(schema=file(text, "firm.toml")).places[1]
    assert (mill.demand, mill.details) == (1.25, {"Lohn": "geheim"})
    assert read(schema=file(text, "firm.toml")).vehicles[0].capacity == 3500


def test_it_keeps_the_sheets_the_depot_and_a_matrixs_unit(schema_of, tmp_path):
    sheets = {
        "Old": [["name", "demand"], ["Yard"], ["Inn", 9]],
        "New": [["name", "demand"], ["Mill", 2], ["Yard"]],
        "Vans": [["name", "capacity"], ["Van", 4]],
        "Trucks": [["name", "capacity"], ["Truck", 9]],
        "Times": [[None, "Yard", "Mill"], ["Yard", 0, 2], ["Mill", 2, 0]],
    }
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(path := tmp_path / "day.xlsx")
    said = "--sheet New --vehicles-sheet Trucks --depot Yard --matrix-units times=h"
    day = rw.read(path, schema=schema_of(path, *said.split()))
    assert (list(day.depots), day.vehicles[0].name, day.units.time) == ([1], "Truck", "h")


def test_every_command_takes_it(run, file):
    file(ORDERS), file(FLEET, "fleet.csv")
    day = ["day.csv", "--vehicles", "fleet.csv", "--speed", 30, "--schema", SCHEMA]
    assert "Mühle" in run("solve", *day, "--work", 0, "--out", "plan.json").stdout
    run("check", *day, "plan.json")
    assert "day" in run("bench", *day, "--work", 0, "--json").stdout


def test_an_edited_schema_is_not_replaced_unasked(run, file, tmp_path):
    file("name,x,y\nDepot,0,0\n")
    for _ in range(2):
        run("inspect", "day.csv", "--out", "firm.toml")
    with (tmp_path / "firm.toml").open("a") as schema:
        schema.write("# Ask Jo before you change this.\n")
    assert "would be lost" in run("inspect", "day.csv", "--out", "firm.toml", status=2).stderr
    run("inspect", "day.csv", "--out", "firm.toml", "--overwrite")


FIELDS = "name,id,customer id,type,is depot,x,latitude,demand,pickup,ready,due,window,service,"
FIELDS += "skills,vehicles,preferred,prize,priority,deliver to,pair,max ride,release,date,status,"
FIELDS += "detail,count,available,capacity,shift,break from,break length,speed,height,start x"
MEANINGS = st.builds(
    "{}{}{}{}".format,
    st.sampled_from(FIELDS.split(",")),
    st.sampled_from(["", "", " 2", " cold", " for Rot"]),
    st.sampled_from(["", "", "", " at pickup", " at delivery"]),
    st.sampled_from(
        ["", "", " (t)", " (h)", " (hhmm)", " (h.mm 12h)", " (serial)", " (km)", " ()"]
    ),
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(draws=st.data())
def test_a_damaged_schema_is_applied_or_refused(read, tmp_path, draws):
    text = SCHEMA.read_text("utf-8")
    if draws.draw(st.booleans()):
        text = draws.draw(damaged(text))
    else:
        lines = st.sampled_from(re.findall(r'(?m)^\S.* = "[a-z (]+\)?"$', text)[3:])
        for line in draws.draw(st.lists(lines, min_size=1, max_size=3)):
            text = text.replace(line, f'{line.partition(" = ")[0]} = "{draws.draw(MEANINGS)}"')
    (schema := tmp_path / "firm.toml").write_text(text, "utf-8", "replace")
    with suppress(rw.InputError):
        assert rw.solve(read(schema=schema), work=20_000).feasible


@pytest.mark.parametrize(
    ("heading", "then", "now", "outcome"),
    [
        ("status", "open", "cancelled", 1),
        ("status", "open", "Credit stop", "it is not known what credit stop means"),
        ("Lieferdatum", "2026-10-14", "2026-10-15", "'Lieferdatum' now holds several days"),
        ("slot", "", "8:00-9:00", "the column 'slot' is not in the schema"),
    ],
)
def test_a_column_that_said_nothing_that_day_is_not_lost(
    schema_of, file, heading, then, now, outcome
):
    orders = f"name,x,y,{heading}\nDepot,0,0,\nMill,3,4,{then}\nInn,1,1,{{}}\n".format
    schema = schema_of(file(orders(then)))
    if isinstance(outcome, int):
        assert len(rw.read(file(orders(now)), schema=schema).customers) == outcome
    else:
        with pytest.raises(rw.InputError, match=outcome):
            rw.read(file(orders(now)), schema=schema)
