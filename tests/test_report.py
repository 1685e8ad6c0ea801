"""The HTML page, in a real browser."""

import json
import shutil

import pytest
from playwright.sync_api import sync_playwright

import routewright as rw
from conftest import need

TRICKY = "<img src=x onerror=alert(1)>Ost</title>"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    need(chromium, "Chromium")
    with sync_playwright() as playwright:
        no_network = ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server"]
        yield playwright.chromium.launch(executable_path=chromium, args=no_network)


@pytest.fixture
def view(browser, tmp_path):
    def view(name):
        page, requests, errors = browser.new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text))
        page.goto((tmp_path / name).as_uri())
        assert (requests, errors) == ([(tmp_path / name).as_uri()], [])
        assert page.evaluate("document.body.scrollWidth <= window.innerWidth")
        return page

    return view


@pytest.fixture
def plan():
    places = [
        rw.Depot("Depot", 0, 0, window=(480, 1000)),
        rw.Customer(TRICKY, 10, 0, window=(480, 495), service=10),
        rw.Customer("Late riser", 10, 10, window=(600, 660), service=10),
        rw.Customer("Piano", -5, 5, demand=99),
    ]
    van = rw.Vehicle(capacity=9, count=1, breaks=[rw.Break((520, 540), 20)])
    return rw.solve(rw.Instance(places, [van], clock=True, name=TRICKY), "DO(INSERT(0),CHAIN(2,1))")


def test_a_plans_page_has_the_map_the_timeline_and_the_reasons(plan, view, tmp_path):
    plan.write(tmp_path / "plan.html")
    page = view("plan.html")
    assert page.locator("img, script").count() == 0
    assert page.locator(".stops td.text").all_inner_texts() == [TRICKY, "Late riser"]
    assert "the largest vehicle carries 9" in page.locator(".unserved").inner_text()
    drawn = [page.locator(f".timeline .{part}").count() for part in ("window", "wait", "break")]
    assert drawn == [2, 1, 1]
    # The route spans a square, and the map is to scale.
    box = page.locator(".map polyline").bounding_box()
    assert box["width"] == pytest.approx(box["height"], abs=8)
    assert "cheapest chain of ejections" in page.locator(".term").inner_text()


def test_every_command_writes_a_page_and_report_joins_their_files(run, view):
    few = ("examples:random", "--first", 15, "--insertions", 300)
    run("solve", "examples:mixed-100-1", "--work", 10**6, "--out", "1.json", "--report", "1.html")
    run("learn", *few, "--iterations", 3, "--out", "2.json", "--report", "2.html")
    run(
        "tune",
        *few,
        "--trials",
        3,
        "--learner-seconds",
        0.005,
        "--out",
        "3.json",
        "--report",
        "3.html",
    )
    run("bench", *few, "--out", "4.json", "--report", "4.html")
    run("report", "1.json", "2.json", "3.json", "4.json")
    titles = [view(f"{number}.html").locator("h1").inner_text() for number in range(1, 5)]
    page = view("report.html")
    assert page.locator("h1").all_inner_texts() == titles
    counts = [page.locator(f".{chart} circle").count() for chart in ("map", "learning", "trials")]
    assert counts == [100, 3, 3]


def test_a_benchmarks_page_has_a_bar_for_each_gap(run, view, data):
    run("bench", "solomon:C2", "--term", "INSERT(0)", "--report", "gaps.html")
    assert view("gaps.html").locator(".gaps rect").count() == 8


def test_a_damaged_result_is_refused(plan, run, tmp_path):
    plan.write(tmp_path / "plan.json")
    document = json.loads((tmp_path / "plan.json").read_text())
    del document["routes"][0]["stops"]
    (tmp_path / "plan.json").write_text(json.dumps(document))
    assert "plan.json: is damaged" in run("report", "plan.json", status=2).stderr


def test_matplotlib_draws_the_same_pictures(plan, days):
    assert plan.plot().lines[0].get_xydata().tolist() == [[0, 0], [10, 0], [10, 10], [0, 0]]
    assert plan.plot_timeline().lines[0].get_xdata().tolist() == [485, plan.schedules[0].end]
    result = rw.learn(days, insertions=200, iterations=3)
    assert result.plot().lines[0].get_ydata().tolist() == [entry.value for entry in result.history]
