"""What learning is worth. Every term gets equal work, on instances that none was trained on.

Usage: python benches/worth.py
"""

from concurrent.futures import ThreadPoolExecutor
from statistics import fmean, stdev
from typing import Any

import routewright as rw
from routewright.benchmark.published import best_known
from routewright.benchmark.sets import load
from routewright.solving.budget import thread_count
from routewright.solving.library import entries

SECONDS = 0.02
STEP = "EITHER(25,TAILS(3,GREEDY(7,30,16)),STRINGS(10,20,50,GREEDY(7,30,16)))"
# The best that we wrote by hand for short budgets.
BY_HAND = f"DO(INSERT(0),RECOMBINE(93,20,ANNEAL(100,600,135,0,{STEP})))"


def report(name: str, term: Any, source: str, seconds: float, seeds: int) -> None:
    cases, work = load([source]), round(seconds * rw.WORK_PER_SECOND)
    known = [best_known(c.set, c.instance.name, "distance", c.instance.rounding) for c in cases]

    def gap(seed: int) -> float:
        costs = (rw.solve(case.instance, term, work=work, seed=seed).cost for case in cases)
        return fmean(100 * (c / best.distance - 1) for c, best in zip(costs, known, strict=True))

    with ThreadPoolExecutor(thread_count(None)) as pool:
        gaps = list(pool.map(gap, range(101, 101 + seeds)))
    print(f"| {name} | {fmean(gaps):.2f}% ± {stdev(gaps) / seeds**0.5:.2f} |", flush=True)


if __name__ == "__main__":
    training = [case.instance for case in load(["solomon:R*[13579]"])]
    cold = rw.Settings(warm_start=False, prune=False)
    at_random = cold.replace(invention_share=1, crossover_share=0, refine_share=0)
    searches: dict[str, dict[str, Any]] = {
        "random search": {"settings": at_random},
        "learned from scratch": {"settings": cold},
        "learned from the hand-written term": {"settings": cold, "start": [BY_HAND]},
    }
    report("hand-written", BY_HAND, "solomon:R*[02468]", SECONDS, 10)
    for name, options in searches.items():
        # Equal time for each search, since their iterations differ in cost.
        result = rw.learn(training, seconds=SECONDS, time_limit=30, **options)
        report(name, result.term, "solomon:R*[02468]", SECONDS, 10)
    shipped = {entry.name: entry.term for entry in entries()}
    for name in ("small", "roads"):
        report(
            f"the shipped term {name}, on ORTEC", shipped[name], "ortec:*-ASYM-[4-9a-f]*", 0.3, 4
        )
