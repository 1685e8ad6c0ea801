"""Clock times as people type them."""

import json

import pytest

import routewright as rw


@pytest.mark.parametrize(
    ("headings", "bakery", "florist"),
    [
        ("ready,due", "8.30,9.30", "14.00,15.30"),
        ("ready,due", "8.3,9.3", "14,15.3"),
        ("ready,due", "8.5,9.5", "14,15.5"),
        ("ready (h),due (h)", "8.5,9.5", "14,15.5"),
        ("ready (min),due (min)", "510,570", "840,930"),
        ("ready,due", "510,570", "840,930"),
        ("ready,due", "0830,0930", "1400,1530"),
        ("ready,due", "830,930", "1400,1530"),
        ("ready,due", "8h30,9h30", "14h,15h30"),
        ("ready,due", "8.30 am,930am", "2 p.m.,3.30PM"),
        ("ready,due", "8:30,9.30", "14,15:30 Uhr"),
        ("ready,due", "0.354166667,0.395833333", "0.583333333,0.645833333"),
        ("ready,due", "46083.354166667,46083.395833333", "46083.583333333,46083.645833333"),
        ("window", "8.30-9.30", "14-15.30"),
        ("window", '"8,30 - 9,30"', '"14 - 15,30"'),
        ("window", "8:30 to 9:30 am", "2-3:30 pm"),
        ("window", "0830\u20130930", "1400\u20131530"),
        ("window", "2026-03-02 08:30-09:30", "2026-03-02 14:00 - 2026-03-02 15:30"),
        ("Delivery slot", "08:30-09:30", "14:00-15:30"),
        ("Lieferzeit", "8.30-9.30 Uhr", "14-15.30 Uhr"),
    ],
)
def test_every_spelling_gives_the_same_windows(town, headings, bakery, florist):
    windows = [place.window for place in town(headings, bakery, florist).places[1:]]
    assert windows == [(510, 570), (840, 930)]


@pytest.mark.parametrize(
    ("cell", "windows"),
    [
        ("8-12", [(480, 720)]),
        ("9-5", [(540, 1020)]),
        ("11-1 pm", [(660, 780)]),
        ("10am-noon", [(600, 720)]),
        ("8-12 & 14-16", [(480, 720), (840, 960)]),
        ("before 10:00", [(0, 600)]),
        ("after 2 pm", [(840, float("inf"))]),
        ("any time", [(0, float("inf"))]),
        ("22:00-02:00", [(1320, 1560)]),
        ("18:00-00:00", [(1080, 1440)]),
        ("10 pm-2 am", [(1320, 1560)]),
    ],
)
def test_a_window_in_one_cell(town, cell, windows):
    assert list(town("window", cell, cell).places[1].windows) == windows


def test_numbers_stay_numbers_where_nothing_says_that_the_day_is_real(table):
    day = table("name,x,y,ready,due\nDepot,0,0,,\nMill,3,4,8,12\n")
    assert (day.places[1].window, day.clock) == ((8, 12), False)
    assert "if they are clock times" in day.notes[0]
    assert table("name,x,y,ready,due\nDepot,0,0,0,230\nMill,3,4,8,12\n").notes == ()


@pytest.mark.parametrize("shift", ["08:00,16:30", "0800,1630", "8h,16h30"])
def test_only_the_fleet_has_clock_times(table, shift):
    fleet = f"name,shift start,shift end\nVan,{shift}"
    day = table("name,x,y\nDepot,0,0\nMill,30,40\n", fleet, speed=50)
    [route] = rw.solve(day, "INSERT(0)").schedules
    assert (day.clock, day.vehicles[0].shift, route.end) == (True, (480, 990), pytest.approx(600))


def test_a_fleets_hours_follow_the_orders_clock(town):
    day = town("window", "08:00-12:00", "", "name,shift start,shift end\nVan,7,15")
    assert day.vehicles[0].shift == (420, 900)


def test_in_a_night_shift_the_early_hours_are_the_next_days(town):
    fleet = "name,shift,break from,break to,break length\nVan,22:00-06:00,02:00,03:00,30"
    day = town("window", "23:00-23:30", "01:00-01:30", fleet)
    assert (day.places[2].window, day.vehicles[0].breaks[0].window) == ((1500, 1530), (1560, 1620))
    assert rw.solve(day, "INSERT(0)").routes == [[1, 2]]


def test_house_numbers_are_no_windows_and_any_column_can_be_ignored(town):
    assert town("House no.", "8-12", "14-16").places[1].details == {"House no.": "8-12"}
    day = town("ages", "8-12", "14-16", columns={"ignore": "ages"})
    assert (day.places[1].window[1], day.notes) == (float("inf"), ())
    with pytest.raises(rw.InputError, match="'slot' and 'hours' could each be the window"):
        town("slot,hours", "8:00-9:00,7:00-18:00", "8:00-9:00,7:00-18:00")


@pytest.mark.parametrize("now", ["14:30", "14.30", "14h30", "1430", "2.30 pm", "870"])
def test_now_in_any_spelling(town, run, now):
    town("window", "08:00-16:00", "08:00-16:00")
    options = ("orders.csv", "--speed", 30, "--work", 1000)
    run("solve", *options, "--first", 0, "--out", "plan.json")
    plan = json.loads(
        run("solve", *options, "--initial", "plan.json", "--now", now, "--json").stdout
    )
    assert plan["routes"][0]["departure"] == 870
