"""Times that are given beside the orders are read in the right unit, or refused."""

import datetime as dt
import json

import pytest

import routewright as rw

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
# 2027-01-02 00:00 in UTC.
MIDNIGHT = 1_798_848_000
FIVE, SEVEN, EIGHT, NINE, TEN, NIGHT = (MIDNIGHT + 3600 * hour for hour in (5, 7, 8, 9, 10, 20))
PLANE = {"name": ["Depot", "A"], "x": [0, 60], "y": [0, 0]}
GLOBE = {"name": ["Depot", "A"], "lat": [52, 52.2], "lon": [5, 5.1]}
CLOCK = PLANE | {"window": ["07:00-18:00", "07:00-09:00"]}
UNIX = GLOBE | {"ready (s)": [FIVE, EIGHT], "due (s)": [NIGHT, TEN]}
SECONDS = {"ready (s)": [25200, 28800], "due (s)": [64800, 36000]}
BARE_UNIX = PLANE | {"ready": [FIVE, EIGHT], "due": [NIGHT, TEN]}
DATED = PLANE | {"ready": ["2027-01-02 05:00"] * 2}
ZONED = PLANE | {"ready": ["2027-01-02T05:00:00+01:00"] * 2}


def jam(unit, start, end):
    return {f"from{unit}": [start], f"to{unit}": [end], "speed": ["50%"]}


def shift(start, end, unit=""):
    return {"name": ["van"], f"shift start{unit}": [start], f"shift end{unit}": [end]}


@pytest.mark.parametrize(
    ("orders", "vehicles", "minutes"),
    [
        (UNIX, shift(SEVEN, NIGHT, " (unix)"), (420, 1200)),
        (UNIX, shift("2027-01-02T08:00:00+01:00", "2027-01-02T21:00:00+01:00"), (420, 1200)),
        (ZONED, shift(SEVEN, NIGHT, " (unix)"), (480, 1260)),
        (ZONED, shift("08:00", "21:00"), (480, 1260)),
    ],
)
def test_a_shift_is_put_on_the_orders_clock(orders, vehicles, minutes):
    assert rw.read(orders, speed=60, vehicles=vehicles).vehicles[0].shift == minutes


@pytest.mark.parametrize(
    ("orders", "traffic", "period"),
    [
        (CLOCK, jam(" (s)", 25200, 32400), (420, 540)),
        (CLOCK, jam("_seconds", 25200, 32400), (420, 540)),
        (CLOCK, jam("", "25200 s", "540 min"), (420, 540)),
        (CLOCK, jam(" (h)", 7.5, 9.75), (450, 585)),
        (CLOCK, jam(" (h)", "7.30", "9.15"), (450, 555)),
        (CLOCK, jam(" (hhmm)", 700, 900), (420, 540)),
        (CLOCK, jam(" (min)", 700, 900), (700, 900)),
        (CLOCK, "25200s-32400s=0.5", (420, 540)),
        (UNIX, jam(" (s)", SEVEN, NINE), (420, 540)),
        (UNIX, jam("", SEVEN, NINE), (420, 540)),
        (UNIX, jam(" (ms)", 1000 * SEVEN, 1000 * NINE), (420, 540)),
        (UNIX, f"{SEVEN}-{NINE}=0.5", (420, 540)),
        (ZONED, jam("", SEVEN, NINE), (480, 600)),
        (ZONED, jam("", "2027-01-02T07:00:00Z", "2027-01-02T09:00:00Z"), (480, 600)),
        (GLOBE | SECONDS, jam(" (s)", 25200, 32400), (420, 540)),
        (PLANE | SECONDS, jam(" (min)", 420, 540), (25200, 32400)),
        (PLANE | SECONDS, jam("", 25200, 32400), (25200, 32400)),
        (BARE_UNIX, jam("", SEVEN, NINE), (SEVEN, NINE)),
    ],
)
def test_traffic_is_in_the_unit_that_it_names(orders, traffic, period):
    assert rw.read(orders, speed=60, traffic=traffic).traffic == ((*period, 0.5),)


@pytest.mark.parametrize(
    ("orders", "options", "message"),
    [
        (CLOCK, {"traffic": jam("", 0, 32400)}, "write '32400 s' or '32400 min'"),
        (GLOBE | SECONDS, {"traffic": "25200-32400=0.5"}, "could be seconds or minutes"),
        (PLANE | SECONDS, {"traffic": "420-540=0.5"}, "could be seconds or minutes"),
        (CLOCK, {"traffic": jam(" (h)", 7, 9.25)}, "could be 09:25 or 09:15"),
        (PLANE, {"traffic": jam(" (s)", 60, 120)}, "the day names no unit"),
        (BARE_UNIX, {"traffic": "7:00-9:00=0.5"}, "far from the day's times"),
        (UNIX, {"traffic": [(SEVEN, NINE, 0.5)]}, "far from the day's times; give it in min"),
        (UNIX, {"traffic": "7:00-9:00=0.5"}, "could be local or in UTC"),
        (UNIX, {"waves": "7:00,9:00"}, "could be local or in UTC"),
        (UNIX, {"vehicles": shift("08:00", "16:00")}, "could be local or in UTC"),
        (UNIX, {"vehicles": shift(800, 1600, " (hhmm)")}, "could be local or in UTC"),
        (GLOBE | {"ready (unix)": [FIVE, EIGHT], "due": ["20:00"] * 2}, {}, "local or in UTC"),
        (CLOCK, {"vehicles": shift(SEVEN, NIGHT, " (unix)")}, "could be local or in UTC"),
        (UNIX, {"waves": [SEVEN, NINE]}, "far from the day's times"),
        (GLOBE | SECONDS, {"waves": "28800"}, "could be seconds or minutes"),
        (DATED, {"waves": str(SEVEN)}, "name no time zone; write it like 2027-01-02 08:30"),
    ],
)
def test_a_time_in_a_doubtful_unit_is_refused(orders, options, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read(orders, speed=60, **options)


@pytest.mark.parametrize(
    ("unit", "scale"), [(" (s)", 1), ("_s", 1), (" (ms)", 1000), (" (unix)", 1)]
)
def test_unix_times_are_dates_and_times(unit, scale):
    times = {
        f"ready{unit}": [scale * FIVE, scale * EIGHT],
        f"due{unit}": [None, scale * (TEN + 30)],
    }
    day = rw.read(GLOBE | times, speed=60, waves=f"{SEVEN},{NINE}")
    assert (day.day, day.places[1].window) == (dt.date(2027, 1, 2), (480, 600.5))
    assert (day.waves, rw.read(day.to_dict()).utc_offset) == ((420, 540), 0)


def test_unix_times_that_set_no_rule_give_the_day_no_clock():
    day = rw.read(GLOBE | {"created (s)": [FIVE, EIGHT]}, speed=60)
    assert (day.clock, day.places[1].details) == (False, {"created (s)": str(EIGHT)})


def test_news_in_unix_seconds_are_read_from_text_and_refused_as_minutes(tmp_path):
    day = rw.read(UNIX, speed=60)
    plan = rw.solve(day, work=0)
    (progress := tmp_path / "news.csv").write_text(f"route,stop,leaves\n1,A,{NINE}\n")
    for text in (progress.read_text(), "route,stop,leaves (s)\n1,A,32400\n"):
        progress.write_text(text)
        late = rw.solve(day, initial=plan, now=485, progress=progress, work=0)
        assert late.schedules[0].stops[0].departure == 540
    for news in ({"now": SEVEN}, {"now": 485, "progress": {1: ("A", NINE)}}):
        with pytest.raises(rw.InputError, match="far from the day's times"):
            rw.solve(day, initial=plan, work=0, **news)
    with pytest.raises(rw.InputError, match="far from the day's times"):
        plan.quote(rw.Customer("B", 5, 52.1), windows=[(SEVEN, NINE)])


def test_now_in_unix_seconds_with_a_saved_schema(tmp_path, run, schema_of):
    orders = f"name,lat,lon,ready (s)\nDepot,52,5,{FIVE}\nA,52.2,5.1,{EIGHT}\n"
    (path := tmp_path / "orders.csv").write_text(orders)
    rw.solve(rw.read(path, speed=60), work=0).write(tmp_path / "plan.csv")
    options = ("--schema", schema_of(path, "--speed", 60), "--speed", 60, "--work", 0, "--json")
    done = run("solve", path, *options, "--initial", "plan.csv", "--now", SEVEN)
    assert json.loads(done.stdout)["past"]["now"] == 420
