"""The HTML page, in a real browser."""

import json
import math
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

import routewright as rw
from tests.conftest import need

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
    def view(name, **options):
        page, requests, errors = browser.new_page(**options), [], []
        page.on("pageerror", errors.append)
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
        rw.Customer("Late riser", 10, 10, window=(600, 660), demand=2, details={"at": "High St"}),
        rw.Customer("Piano", -5, 5, demand=99),
    ]
    units = rw.Units(distance="km", load="kg")
    van = rw.Vehicle(capacity=9, count=1, breaks=[rw.Break((520, 540), 20)])
    return rw.solve(
        rw.Instance(places, [van], clock=True, name=TRICKY, units=units), "DO(INSERT(0),CHAIN(2,1))"
    )


def test_a_plans_page_has_the_map_the_timeline_and_the_reasons(plan, view, tmp_path):
    plan.write(tmp_path / "plan.html")
    page = view("plan.html")
    assert [page.locator(tag).count() for tag in ("img", "script")] == [0, 1]
    assert page.locator(".stops .name").all_inner_texts() == [TRICKY, "Late riser"]
    assert "the largest vehicle carries 9 kg" in page.locator(".unserved").inner_text()
    assert "2\xa0kg" in page.locator(".stops tr", has_text="High St").inner_text()
    drawn = [page.locator(f".timeline .{part}").count() for part in ("window", "wait", "break")]
    assert drawn == [2, 1, 1]
    assert page.locator(".term").is_hidden()
    page.get_by_text("The algorithm").click()
    assert "cheapest chain of ejections" in page.locator(".term").inner_text()


def route_box(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    return page.locator(".map polyline").evaluate("(line) => line.getBoundingClientRect().toJSON()")


def test_the_map_is_to_scale_and_pans_zooms_and_tells_of_a_stop(plan, view, tmp_path):
    plan.write(tmp_path / "plan.html")
    page = view("plan.html")
    page.locator(".map").scroll_into_view_if_needed()
    # The route spans a square of 10 km.
    box, bar = route_box(page), page.locator(".marks .bar").evaluate("(bar) => bar.getBBox().width")
    length, unit = page.locator(".marks .scale").text_content().split()
    assert (box["width"], unit) == (pytest.approx(box["height"], abs=2), "km")
    assert bar / float(length) == pytest.approx(box["width"] / 10, rel=0.05)
    assert page.locator(".marks .arrows").get_attribute("d").count("M") == 3

    page.mouse.click(box["right"], box["top"])
    assert page.locator(".card").inner_text().splitlines()[:4] == [
        *("Late riser", "Route 1, vehicle: stop 2", "arrives 08:35", "deliver 2\xa0kg")
    ]
    page.mouse.down()
    page.mouse.move(box["right"] - 50, box["top"] + 20)
    page.mouse.up()
    assert route_box(page)["right"] == pytest.approx(box["right"] - 50, abs=1)
    page.get_by_label("zoom in").click()
    assert route_box(page)["width"] == pytest.approx(2 * box["width"], rel=0.02)


def test_a_large_plan_picks_out_a_route_and_prints_a_page_for_each_driver(view, tmp_path):
    plan = rw.solve(rw.generate(400), "INSERT(0)")
    plan.write(tmp_path / "plan.html")
    page = view("plan.html")
    assert page.locator(".stops:visible").count() == 0
    page.locator(".locate").nth(2).click()
    labels = [text.partition(".")[0] for text in page.locator(".marks text").all_text_contents()]
    assert page.locator(".picked path").get_attribute("d").count("M") == len(plan.routes[2])
    assert set(labels[:-1]) <= {str(place + 1) for place in range(len(plan.routes[2]))} > {"1"}
    assert len(labels[:-1]) > 1
    assert page.pdf().count(b"/Type /Page\n") == 1 + len(plan.routes)
    page.emulate_media(media="print")
    assert page.locator(".stops .name:visible").count() == 400


def test_on_a_phone_the_arrival_is_on_screen(plan, view, tmp_path):
    plan.write(tmp_path / "plan.html")
    page = view("plan.html", viewport={"width": 340, "height": 640})
    boxes = [cell.bounding_box() for cell in page.locator(".stops .when, [data-does]").all()]
    assert len(boxes) == 7
    assert max(box["x"] + box["width"] for box in boxes) <= 340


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
    counts = [page.locator(f".{chart} circle").count() for chart in ("learning", "trials")]
    assert (page.locator(".stops .name").count(), counts) == (100, [3, 3])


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


def driver_plan(**details):
    places = [rw.Depot("Yard", 5.1, 52.09), rw.Customer("a&b=#\"'", 5.04, -2.12, details=details)]
    return rw.check(rw.Instance(places, [rw.Vehicle()], geographic=True), [[1]])


def test_a_stop_has_links_that_no_text_can_change(view, tmp_path):
    phones = {
        "Phone": "+31 (0)30 123-4567",
        "Mobile": 'javascript:1" onclick="x',
        "Order": "123456",
    }
    driver_plan(**phones).write(tmp_path / "plan.html")
    links = view("plan.html").locator(".stops a").evaluate_all("(all) => all.map((a) => a.href)")
    assert links == [
        "https://www.google.com/maps/dir/?api=1&destination=-2.120000,5.040000",
        "tel:+31301234567",
    ]


def test_tiles_come_from_the_given_address_and_lie_under_their_places(browser, tmp_path):
    driver_plan().write(tmp_path / "plan.html", tiles="http://127.0.0.1/{z}/{x}/{y}.png")
    page = browser.new_page()
    page.route(is_tile := lambda url: url.endswith(".png"), lambda route: route.abort())
    with page.expect_request(lambda request: is_tile(request.url)):
        page.goto((tmp_path / "plan.html").as_uri())
    depot = route_box(page)
    under = page.locator(".ground image").evaluate_all(
        """(tiles, [x, y]) => tiles.filter((tile) => {
            const box = tile.getBoundingClientRect();
            return box.left <= x && x < box.right && box.top <= y && y < box.bottom;
        }).map((tile) => tile.getAttribute("href"))""",
        [depot["right"] - 1, depot["top"] + 1],
    )
    count = 2 ** (z := int(under[0].split("/")[3]))
    x, y = (180 + 5.1) / 360, 0.5 - math.asinh(math.tan(math.radians(52.09))) / math.tau
    assert under == [f"http://127.0.0.1/{z}/{int(x * count)}/{int(y * count)}.png"]
    assert "OpenStreetMap" in page.locator(".credit").inner_text()


@pytest.mark.parametrize("tiles", ["javascript:{z}{x}{y}", "https://a; b/{z}{x}{y}", "https://a/"])
def test_a_faulty_address_of_tiles_is_refused(tiles, tmp_path):
    with pytest.raises(rw.InputError, match="tiles must be an address such as"):
        driver_plan().write(tmp_path / "plan.html", tiles=tiles)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("cell", "numbers"),
    [
        ("0301234567 / 0612345678", ["0301234567", "0612345678"]),
        ("0301234567 or +31 (0)6 12345678", ["0301234567", "+31612345678"]),
        ("030/123456", ["030123456"]),
        ("0301234567 0612345678", []),
    ],
)
def test_each_phone_number_in_a_cell_is_dialled_by_itself(tmp_path, cell, numbers):
    day = rw.Instance([rw.Depot("Yard", 0, 0), rw.Customer("Inn", 1, 1, details={"phone": cell})])
    rw.solve(day, work=0).write(tmp_path / "plan.html")
    assert re.findall(r'href="tel:([^"]*)"', (tmp_path / "plan.html").read_text("utf-8")) == numbers
