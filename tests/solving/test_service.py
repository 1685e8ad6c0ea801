"""The package inside another program: stopping, progress, plain data, memory and the exit."""

import datetime as dt
import gc
import io
import json
import logging
import pickle
import subprocess
import sys
import threading
import weakref
from itertools import pairwise
from pathlib import Path

import pytest
import requests

import routewright as rw
from tests.support.mixes import random_mix

ROOT = Path(__file__).parents[2]
WORK = 30_000_000
REQUEST = {
    "vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "description": "van"}],
    "jobs": [{"id": 11, "location_index": 1}, {"id": 12, "location_index": 2}],
    "matrices": {"car": {"durations": [[0, 100, 200], [110, 0, 150], [200, 160, 0]]}},
}


@pytest.mark.parametrize("options", [{}, {"threads": 2}, {"earliest_finish": True}])
def test_another_thread_stops_a_solve_which_returns_its_best_plan(options):
    stop = threading.Event()
    plan = rw.solve(
        rw.generate(200), time_limit=600, stop=stop, on_progress=lambda _: stop.set(), **options
    )
    assert (plan.interrupted, plan.unserved, plan.feasible) == (True, [], True)


def test_a_day_with_waves_and_another_problem_can_be_stopped_too():
    (stop := threading.Event()).set()
    for problem in (rw.generate(60, waves=3), rw.BinPacking([3, 4, 5, 6] * 30, capacity=11)):
        assert rw.solve(problem, time_limit=600, stop=stop).interrupted


@pytest.mark.parametrize("term", [None, "DO(INSERT(0),LOOP(3000,LNS(10,4,INSERT(0))))"])
def test_watching_changes_nothing_and_the_trace_falls_to_the_plans_cost(term):
    day, seen = rw.generate(150), []
    day = day.replace(places=[*day.places, rw.Customer("too heavy", 1, 1, demand=1e9)])
    plan = rw.solve(day, term, work=5 * WORK, stop=threading.Event(), on_progress=seen.append)
    assert plan == rw.solve(day, term, work=5 * WORK)
    *found, last = plan.trace
    assert seen[-1] == last == (last.seconds, plan.work, 1, len(plan.routes), plan.cost)
    assert found[-1][2:] == pytest.approx(last[2:])
    assert len(found) > 3
    assert all(a.seconds <= b.seconds and a.cost > b.cost for a, b in pairwise(found))


def test_an_error_in_a_callback_ends_the_solve_and_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        rw.solve(rw.generate(100), time_limit=600, on_progress=lambda _: 1 / 0)
    with pytest.raises(rw.InputError, match="stop must be a"):
        rw.solve(rw.generate(5), stop=True)


def test_a_request_is_read_from_a_dict_bytes_or_an_open_file(tmp_path):
    (path := tmp_path / "data.json").write_text(text := json.dumps(REQUEST))
    with path.open("rb") as file:
        sources = [REQUEST, text.encode(), io.StringIO(text), io.BytesIO(text.encode()), file]
        day = rw.read(path)
        assert [rw.read(source) for source in sources] == [day] * 5
    plan = rw.solve(day, work=WORK)
    for kind, suffix in (("json", "json"), ("vroom", "vroom.json")):
        plan.write(path := tmp_path / f"plan.{suffix}")
        assert plan.to_dict(kind) == json.loads(path.read_text())
        assert rw.read_plan(plan.to_dict(kind), day).routes == plan.routes
    assert rw.solve(day, initial=plan.to_dict(), work=0).routes == plan.routes


def test_tables_and_matrices_in_memory_but_no_file_that_they_name():
    orders, matrix = b"name,demand\nDepot,0\nA,1\n", io.StringIO("0,5\n7,0\n")
    day = rw.read(orders, vehicles=b"name,capacity\nvan,3\n", distances=matrix)
    assert rw.solve(day, work=WORK).distance == 12
    with pytest.raises(rw.InputError, match="names files, but is not a file itself"):
        rw.read(orders, vehicles=b"name,capacity,distances\nvan,3,secret.csv\n")
    with pytest.raises(rw.InputError, match="cannot be read"):
        rw.read({"vehicles": {1, 2}})


@pytest.mark.parametrize("seed", range(40))
def test_an_instance_is_saved_whole(tmp_path, seed):
    day = random_mix(seed, 8).replace(rule=None, notes=["a note"], day=dt.date(2026, 1, 2))
    day.write(tmp_path / "day.json")
    for back in (rw.read(tmp_path / "day.json"), rw.read(day.to_dict())):
        assert (back, back.notes, back.units) == (day, day.notes, day.units)


def test_a_saved_instance_keeps_its_rounding_traffic_details_and_vrooms_ids():
    day = rw.generate(9, waves=2, one_way=True).replace(rounding="dimacs", traffic=[(9, 90, 0.5)])
    day = day.replace(places=[rw.Depot("d", 1, 2, details={"tel": "007"}), *day.places[1:]])
    back = rw.read(day.to_dict())
    assert (back, back.places[0].details) == (day, {"tel": "007"})
    first, second = rw.read(REQUEST), rw.read(rw.read(REQUEST).to_dict())
    assert rw.solve(first, work=9).to_dict("vroom") == rw.solve(second, work=9).to_dict("vroom")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 99}, "upgrade routewright"),
        ({"roads": "http://127.0.0.1:9"}, "has roads, which a file cannot give"),
        ({"places": [{"kind": "depot", "name": "d", "colour": 1}]}, r"places\[0\]: unknown field"),
        ({"places": 3}, "is damaged"),
    ],
)
def test_a_damaged_instance_is_refused(change, cause):
    with pytest.raises(rw.InputError, match=cause):
        rw.read(rw.generate(3).to_dict() | change)


def test_a_rule_is_not_lost_in_silence():
    with pytest.raises(rw.InputError, match="a rule is code"):
        rw.generate(3).replace(rule=lambda *_: True).to_dict()


@pytest.mark.parametrize("options", [{}, {"pairs": True}, {"waves": 2}])
def test_an_instance_is_freed_without_a_collection(options):
    gc.disable()
    try:
        plan = rw.solve(day := rw.generate(20, **options), work=1000)
        assert plan.instance is day
        plan.to_dict(), day.waves or plan.quote(rw.Customer("new", 1, 1))
        alive = [weakref.ref(day), weakref.ref(plan), weakref.ref(vars(day)["_core"])]
        del day, plan
        assert [each() for each in alive] == [None] * 3
    finally:
        gc.enable()


def test_the_owner_of_a_rule_is_freed():
    class Planner:
        def __init__(self):
            self.plan = rw.solve(rw.generate(5).replace(rule=self.allows), work=1000)
            gc.collect()
            assert self.plan.quote(rw.Customer("new", 1, 1))

        def allows(self, route, vehicle):
            return True

    planner = weakref.ref(Planner())
    gc.collect()
    assert planner() is None


def test_a_solve_is_logged_and_its_trace_is_pickled(caplog):
    with caplog.at_level(logging.INFO, "routewright"):
        plan = rw.solve(rw.generate(5), work=1000)
    assert repr(plan) in caplog.text
    assert pickle.loads(pickle.dumps(plan)).trace == plan.trace


EXITING = """
import atexit, threading
atexit.register(lambda: print(len(rw.solve(day, work=100_000).routes) > 0))
import routewright as rw
day, begun = rw.generate(60).replace(rule={rule}), threading.Event()
def solve():
    while True:
        rw.solve(day, time_limit={seconds}, on_progress=lambda _: begun.set())
threading.Thread(target=solve, daemon=True).start()
begun.wait()
class Slow:
    def __del__(self, sleep=__import__("time").sleep):
        sleep(0.1)
slow = Slow()
"""


@pytest.mark.parametrize("rule", ["None", "lambda *_: True"])
@pytest.mark.parametrize("seconds", [0.005, 600])
def test_a_process_may_exit_while_a_thread_is_solving(rule, seconds):
    command = [sys.executable, "-c", EXITING.format(rule=rule, seconds=seconds)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, "True", "")


def test_the_example_service_answers_vrooms_requests():
    command = [sys.executable, ROOT / "examples/service.py", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            (client := requests.Session()).trust_env = False
            address = server.stdout.readline().strip()
            answer = client.post(address, json=REQUEST, timeout=60).json()
            refusal = client.post(address, json=REQUEST | {"matrices": {}}, timeout=60)
        finally:
            server.terminate()
    assert [step.get("id") for step in answer["routes"][0]["steps"]] == [None, 11, 12, None]
    assert (answer["code"], answer["summary"]["cost"]) == (0, 450)
    assert (refusal.status_code, refusal.json()["code"]) == (400, 2)


def test_a_notebook_shows_names_as_text():
    day = rw.Instance([rw.Depot("Yard", 0, 0), rw.Customer("<b>Mill", 3, 4)], [rw.Vehicle("<i>")])
    page = rw.solve(day, work=1000)._repr_html_()
    assert "<svg" in page or "&lt;svg" in page
    assert "Mill" in page
    assert not any(tag in page for tag in ("<b>Mill", "<i>"))
    assert "LNS" in rw.Term.parse("DO(INSERT(3),LNS(10,4,INSERT(0)))")._repr_html_()
