"""Runs the Rust search without `solve`, to see its own result before any checker has."""

import pytest

from routewright import _native
from routewright.model.core import Core
from routewright.model.plan import plan_from


def searched(problem, term, work, seed=0, target=None, threads=1, initial=()):
    request = {"term": str(term), "target": target, "seed": seed, "threads": threads}
    request |= {"initial": list(initial), "limits": (None, work, None), "listener": lambda _: False}
    return _native.solve(problem, request)


def assert_search_and_checker_agree(day, term, seed, within, target=None):
    core = Core.of(day)
    found = searched(core.problem, term, 3_000_000, seed, target)
    assert plan_from(core, found["contents"]).faults == ()
    # The plan may be cheaper, since it drops a call at a depot that has nothing left to unload.
    assert core.problem.check(found["contents"])[1] == pytest.approx(found["cost"], abs=within)
