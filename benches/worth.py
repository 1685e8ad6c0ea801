"""What learning from nothing is worth, on days that the learner has not seen.

Usage: python benches/worth.py [FAMILY ...]

Every search gets the work of 3,000 solves, three times over. A figure is the mean gap to the
default with 32 times the work, with the standard deviation between the three, and then the multiple
of the work that the best hand-written term needs to match it. About 12 minutes.
"""

import math
import sys
from itertools import pairwise
from statistics import fmean

import routewright as rw
from families import FAMILIES, LEARNING_RUNS, Family, by_hand, mean_costs, mean_gap, with_deviation
from rivals import SEARCHES
from routewright.solving.cluster import machines

SOLVES = 3000
MULTIPLES = (1, 2, 4, 8, 16, 32)


def needed(gap: float, curve: list[float]) -> str:
    """The multiple of the work at which this `curve` comes down to this gap."""
    if gap > curve[0]:
        return "under 1 x"
    for multiple, (above, below) in zip(MULTIPLES, pairwise(curve), strict=False):
        if gap >= below:
            return f"{multiple * math.pow(2, (above - gap) / (above - below)):.1f} x"
    return f"over {MULTIPLES[-1]} x"


def row(family: Family) -> list[str]:
    def costs(term: rw.Term | None, multiple: int) -> list[float]:
        return mean_costs(family.unseen, term, multiple * family.seconds, max(32 // multiple, 6))

    def gap(term: rw.Term | None, multiple: int = 1) -> float:
        return mean_gap(costs(term, multiple), yardstick)

    yardstick = costs(None, MULTIPLES[-1])
    curve = [gap(by_hand(family.training, n * family.seconds), n) for n in MULTIPLES]
    default = gap(None)
    cells = [f"{curve[0]:.2f}%", f"{default:.2f}%, {needed(default, curve)}"]
    with machines(None, None) as available:
        runner = available.runner(family.training)
        for search in SEARCHES.values():
            terms = (search(family.job(SOLVES, seed), runner) for seed in LEARNING_RUNS)
            gaps = list(map(gap, terms))
            cells.append(f"{with_deviation(gaps)}, {needed(fmean(gaps), curve)}")
    return cells


if __name__ == "__main__":
    print(f"| family | by hand | default | {' | '.join(SEARCHES)} |")
    print(f"|{'---|' * (3 + len(SEARCHES))}")
    for name in sys.argv[1:] or FAMILIES:
        print(f"| {name} | {' | '.join(row(FAMILIES[name]()))} |", flush=True)
