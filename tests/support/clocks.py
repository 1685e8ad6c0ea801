"""Stand-ins for the passing of time, so that no test depends on the machine's speed."""

import subprocess
import sys
from types import SimpleNamespace

import routewright as rw
from routewright.learning import learner, loop
from routewright.learning.judging import judge
from routewright.solving.runner import LocalRunner

SIGNALLED = """
import itertools, os, pkgutil, runpy
owner, calls = pkgutil.resolve_name({module!r}), itertools.count(1)
real = getattr(owner, {name!r})
def signalling(*arguments, **options):
    if next(calls) == {call}:
        os.kill(os.getpid(), {sent})
    return real(*arguments, **options)
setattr(owner, {name!r}, signalling)
runpy.run_module("routewright", run_name="__main__")
"""


def signalled(arguments, sent, at, call=1, **options):
    """Runs the command, signals it at that call of the function `at`, and returns its status."""
    module, _, name = at.rpartition(".")
    code = SIGNALLED.format(module=module, name=name, call=call, sent=int(sent))
    return subprocess.run([sys.executable, "-c", code, *map(str, arguments)], **options).returncode


def learn_by_work(monkeypatch, threads):
    """Gives the learner a clock that only the work of its runs moves, and returns that clock."""
    now, run = [1.0], LocalRunner.run

    def timed(runner, batch, patience=float("inf")):
        measures = run(runner, batch)
        works = [measure.work for measure in measures]
        seconds = max(sum(works) / threads, *works, 0) / rw.WORK_PER_SECOND
        now[0] += max(min(seconds, patience), 0)
        if seconds > patience:
            raise TimeoutError
        return measures

    monkeypatch.setattr(LocalRunner, "run", timed)
    for module in (judge, learner, loop):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: now[0]))
    return lambda: now[0]


def solve_by_work(monkeypatch):
    """Makes `rw.solve` do the work that a time limit stands for."""
    solve = rw.solve

    def by_work(*arguments, time_limit=None, **options):
        if time_limit is not None:
            options["work"] = round(time_limit * rw.WORK_PER_SECOND)
        return solve(*arguments, **options)

    monkeypatch.setattr(rw, "solve", by_work)
