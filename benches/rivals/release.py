"""Timed solves by any release, in a process of its own. This is the script that it runs."""

import json
import sys

import routewright as rw
from benches.trades import TRADES, day_of

if __name__ == "__main__":
    source, detail, objective, runs = json.load(sys.stdin)
    day = day_of(source, detail) if source in TRADES else rw.read(source, rounding=detail)
    rw.solve(day, objective=objective, work=0)  # Loads the modules, and prepares the day.
    for term, seconds, seed in runs:
        plan = rw.solve(day, term, objective=objective, time_limit=seconds, seed=seed)
        out = [row for row in plan.unserved if day.places[row].prize is None]
        print(json.dumps([len(out), len(plan.routes), plan.cost]))
