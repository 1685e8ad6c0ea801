"""A sheet with a column of dates holds many days."""

import datetime as dt
import json

import pandas as pd
import pytest

import routewright as rw

MONTH = """Date,name,x,y,demand
,Depot,0,0,
14/10/2026,Bakery,3,4,1
02/10/2026,Bakery,3,4,2
14/10/2026,Inn,0,5,1
15/10/2026,Mill,6,8,1
"""


@pytest.fixture
def month(tmp_path):
    (tmp_path / "october.csv").write_text(MONTH)
    return tmp_path / "october.csv"


def orders(day):
    return {each.name: each.demand for each in day.customers.values()}


@pytest.mark.parametrize("date", ["2026-10-14", "14/10/2026", dt.date(2026, 10, 14)])
def test_one_day_is_taken_by_its_date(month, date):
    day = rw.read(month, date=date)
    assert (orders(day), day.notes) == ({"Bakery": 1, "Inn": 1}, ())


def test_a_workbook_and_a_frame_hold_true_dates(month, tmp_path):
    frame = pd.read_csv(month, parse_dates=["Date"], dayfirst=True)
    frame.to_excel(tmp_path / "october.xlsx", index=False)
    for source in (frame, tmp_path / "october.xlsx"):
        assert orders(rw.read(source, date="2026-10-02")) == {"Bakery": 2}


def test_solve_asks_which_date(month, run):
    with pytest.raises(rw.InputError, match="3 dates, 2026-10-02, 2026-10-14 and 2026-10-15; to"):
        rw.read(month)
    assert "to take one, give --date" in run("solve", month, status=2).stderr
    done = run("solve", month, "--date", "2026-10-15", "--work", 0, "--json")
    assert json.loads(done.stdout)["distance"] == 20


def test_bench_and_learn_take_every_day(month, run):
    done = run("bench", month, "--work", 1000, "--json")
    assert [f"october 2026-10-{day}" in done.stdout for day in ("02", "14", "15")] == [True] * 3
    assert "3 training days" in rw.learn(month, insertions=50, iterations=1).verdict


def test_a_depot_on_every_date_counts_once_and_labels_will_do(tmp_path):
    rows = ["Mon,Depot,0,0", "Mon,Inn,0,5", "Tue,Depot,1,0", "Tue,Mill,1,2", "Wed,Inn,0,5"]
    (tmp_path / "week.csv").write_text("\n".join(["Tag,name,x,y", *rows]))
    day = rw.read(tmp_path / "week.csv", date="Tue", columns={"date": "Tag"})
    assert [(place.name, place.x) for place in day.places] == [("Depot", 1), ("Mill", 1)]


def test_ignoring_the_column_gives_one_day(month):
    assert len(rw.read(month, columns={"ignore": "Date"}).customers) == 4


@pytest.mark.parametrize(
    ("text", "date", "message"),
    [
        (MONTH, "2026-10-03", "has no orders for '2026-10-03', but for 2026-10-02"),
        (MONTH + ",Farm,1,1,1", "2026-10-14", r"row 7 \(Farm\): has no date"),
        ("name,x,y\nDepot,0,0\nInn,1,1", "2026-10-14", "has no column of dates"),
        ("date,name,x,y\n,Depot,0,0\n2026-10-13,Inn,1,1", "2026-10-14", "has no orders for"),
    ],
)
def test_no_date_is_guessed(tmp_path, text, date, message):
    (tmp_path / "days.csv").write_text(text)
    with pytest.raises(rw.InputError, match=message):
        rw.read(tmp_path / "days.csv", date=date)
