"""routewright beside PyVRP, OR-Tools and VROOM: one thread each, and every plan checked.

Usage: python benches/peers.py [--jobs 2] [CONTEST ...]

Each run is appended to results/peers.jsonl, so the command resumes; delete that file to start anew.
The solvers take turns on each instance, so a slow spell of the machine hits them alike.
"""

import argparse
import json
import multiprocessing
import time
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

import peer_tables
from routewright.benchmark.published import RICH_SETS, best_known
from routewright.model.plan import required_unserved
from routewright.sources.sets import Case, load
from solvers import SOLVERS, pyvrp_accepts

RESULTS = Path("results/peers.jsonl")
Run = dict[str, Any]


@dataclass(frozen=True)
class Contest:
    source: str
    seconds: dict[str, tuple[float, ...]]
    objective: str = "distance"


SHORT = {"routewright": (0.1, 1, 10), "PyVRP": (1, 10)}
THIRTIETH = {"routewright": (0.033, 0.1, 0.33, 1)}
EVEN = {"routewright": (10,), "PyVRP": (10,)}
CONTESTS = {
    "solomon": Contest("solomon", SHORT | THIRTIETH | {"OR-Tools": (1,), "VROOM": (1,)}),
    "solomon-fleet": Contest("solomon", SHORT, "fleet"),
    "ortec": Contest("ortec", SHORT | {"routewright": (0.033, 0.33, 1)}),
    "homberger-1000": Contest("homberger-1000", {"routewright": (1, 10), "PyVRP": (60,)}),
    "homberger-200-fleet": Contest("homberger-200", {"routewright": (5,), "PyVRP": (5,)}, "fleet"),
    **{name: Contest(name, EVEN) for name in ("cvrp", *RICH_SETS)},
    **{name: Contest(name, EVEN | {"routewright": (2, 10)}) for name in ("mtvrptwr", "vrpb")},
}


def planned(name: str) -> Iterator[tuple[Case, Run]]:
    contest = CONTESTS[name]
    for case in load([contest.source], contest.objective):
        best = best_known(case.set, case.instance.name, contest.objective, case.instance.rounding)
        known = {"contest": name, "objective": contest.objective, "set": case.set}
        known |= {"instance": case.instance.name, "best": best}
        for solver, limits in contest.seconds.items():
            for seconds in limits:
                for seed in (1, 2, 3) if solver == "routewright" and seconds <= 1 else (1,):
                    yield case, known | {"solver": solver, "seconds": seconds, "seed": seed}


def perform(case: Case, run: Run, answer: Connection) -> None:
    warnings.simplefilter("ignore")
    search = SOLVERS[run["solver"]](case, run["objective"])
    started = time.perf_counter()
    plan = search(run["seconds"], run["seed"])
    found: Run = {"took": time.perf_counter() - started}
    if plan and plan.feasible and not required_unserved(plan):
        found |= {"routes": len(plan.routes), "cost": plan.cost}
        if run["solver"] == "routewright" and case.set in RICH_SETS:
            found["pyvrp_accepts"] = pyvrp_accepts(case, plan)
    answer.send(found)


def finished(todo: list[tuple[Case, Run]], jobs: int) -> Iterator[Run]:
    """Each run has a process of its own, which is killed if it overstays. It then has no cost."""
    context, live = multiprocessing.get_context("fork"), {}
    while todo or live:
        while todo and len(live) < jobs:
            (case, run), (inbox, outbox) = todo.pop(0), context.Pipe(duplex=False)
            process = context.Process(target=perform, args=(case, run, outbox))
            process.start()
            outbox.close()
            live[inbox] = process, run, time.monotonic() + 1.5 * run["seconds"] + 10
        ready = wait(list(live), timeout=1)
        for inbox, (process, run, deadline) in list(live.items()):
            if inbox in ready or time.monotonic() > deadline:
                # A process that died has printed why, and ends the benchmark here.
                yield run | (inbox.recv() if inbox in ready else {})
                process.kill()
                process.join()
                del live[inbox]


def key(run: Run) -> tuple[object, ...]:
    return tuple(run[field] for field in ("contest", "instance", "solver", "seconds", "seed"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("contests", nargs="*", metavar="CONTEST", help=", ".join(CONTESTS))
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side, one a core")
    options = parser.parse_args()
    import_module("pyvrp_search")  # Once, rather than in every process.

    RESULTS.parent.mkdir(exist_ok=True)
    RESULTS.touch()
    runs = [json.loads(line) for line in RESULTS.read_text().splitlines()]
    done = set(map(key, runs))
    for name in options.contests or CONTESTS:
        todo = [(case, run) for case, run in planned(name) if key(run) not in done]
        for run in finished(todo, options.jobs):
            runs.append(run)
            with RESULTS.open("a") as file:
                print(json.dumps(run), file=file)
    print(peer_tables.markdown(runs))
    peer_tables.draw(runs, RESULTS.with_suffix(".svg"))


if __name__ == "__main__":
    main()
