"""An instance's arrays, rounding and printed form."""

import math
import pickle

import numpy as np
import pytest

import routewright as rw
from tests.support.oracles import random_plain


@pytest.mark.parametrize(
    ("rounding", "arc"),
    [("exact", math.sqrt(13)), ("dimacs", 3.6), ("round", 4), ("thousandths", 3.606)],
)
def test_rounding_applies_to_distance_and_time(rounding, arc):
    def plan(closes):
        windows = [(0, 99), (0, closes)]
        instance = rw.Instance.from_arrays([(0, 0), (2, 3)], windows=windows, rounding=rounding)
        return rw.solve(instance, "INSERT(0)")

    assert plan(arc).distance == pytest.approx(2 * arc)
    assert plan(arc - 1e-5).unserved == [1]


def test_instances_and_plans_pickle_and_print():
    plan = rw.solve(random_plain(1, 8), work=1_000_000)
    assert pickle.loads(pickle.dumps(plan)) == plan
    assert repr(plan.instance) == "<Instance: 8 customers, unlimited vehicles, road matrix>"
    assert repr(plan).startswith(f"<Plan: {len(plan.routes)} routes, distance")


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"coordinates": [(0, 0), (1, math.nan)]}, "row 1: y must be a number"),
        ({"coordinates": [(0, 0), (1,)]}, "rows of equal length"),
        ({"coordinates": np.eye(2), "demands": [0, -1]}, "row 1: demand must be at least 0"),
        ({"coordinates": np.eye(2), "demands": [0, 1, 2]}, "2 places need 2 rows"),
        ({"coordinates": np.eye(2), "windows": [(0, 9), (5, 4)]}, "closes at 4, before it opens"),
        ({"distances": np.ones((2, 3))}, "distances is 2 x 3"),
        ({"distances": [[0, -1], [1, 0]]}, r"distances\[0, 1\] is -1"),
        ({"distances": np.broadcast_to(1.0, (9000, 9000))}, "over the limit of 5,000"),
        ({"coordinates": np.broadcast_to(1.0, (10**8, 2))}, "over the limit of 50,000"),
    ],
)
def test_bad_arrays_are_named(arrays, message):
    with pytest.raises(rw.InputError, match=message):
        rw.Instance.from_arrays(**arrays)
