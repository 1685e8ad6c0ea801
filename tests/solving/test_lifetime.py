"""Inside another program, plans are freed, and the process may exit during a solve."""

import gc
import subprocess
import sys
import weakref

import pytest

import routewright as rw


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
