"""Prints answers that must be the same to the bit on every machine.

Usage: python tests/answers.py [SCAN], where SCAN is the one that this machine must take.
"""

import sys

import routewright as rw
from routewright import _native
from routewright.rng import Rng

WORK = 15_000_000
DAYS = (
    {"windows": "none"},
    {"windows": "tight", "one_way": True},
    {"layout": "towns", "sizes": True, "fixed_cost": 100, "shifts": True},
    {"pairs": True, "skills": True},
    {"reloads": True, "late_cost": 0.5},
    {"prizes": True, "per_address": 5},
)


def answers():
    for seed, kind in enumerate(DAYS):
        for objective in ("distance", "fleet"):
            plan = rw.solve(rw.generate(70, seed=seed, **kind), objective=objective, work=WORK)
            yield plan.cost.hex(), plan.work, plan.routes
    plan = rw.replay(rw.generate(60, waves=3), work=WORK)
    yield plan.cost.hex(), plan.work, plan.routes
    rng = Rng("answers")
    costs, loads = ([[rng.between(1, 50) for _ in range(40)] for _ in range(4)] for _ in "cl")
    answer = rw.solve(rw.GeneralisedAssignment(costs, loads, [200] * 4), work=WORK)
    yield answer.cost.hex(), answer.work, answer.choices


if __name__ == "__main__":
    assert sys.argv[1:] in ([], [_native.SCAN]), f"the scan is {_native.SCAN}"
    for each in answers():
        print(*each)
