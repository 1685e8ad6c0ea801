"""Another thread may stop a solve, and a callback may follow it."""

import logging
import pickle
import threading
from itertools import pairwise

import pytest

import routewright as rw

WORK = 30_000_000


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


def test_a_solve_is_logged_and_its_trace_is_pickled(caplog):
    with caplog.at_level(logging.INFO, "routewright"):
        plan = rw.solve(rw.generate(5), work=1000)
    assert repr(plan) in caplog.text
    assert pickle.loads(pickle.dumps(plan)).trace == plan.trace
