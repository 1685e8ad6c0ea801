"""The paper's point: a new rule changes only push and pull, and the learner adapts the algorithm.

The rule: goods are no longer loaded at the depot, but picked up at one stop and left at another.
Both terms are learned from nothing, with the same effort. It takes under a minute.
"""

import math
from dataclasses import replace
from statistics import fmean

import routewright as rw

SOLVE = {"seconds": 0.01}


def in_pairs(day: rw.Instance) -> rw.Instance:
    """Every other customer sends goods to the next, who can take them from then on."""
    depot, *customers = day.places
    places = [replace(depot, window=(0, math.inf))]
    for sender, receiver in zip(customers[::2], customers[1::2], strict=True):
        places += [
            replace(sender, demand=0, pickup=sender.demand, deliver_to=receiver.name),
            replace(receiver, demand=0, window=(0, sender.windows[-1][1] + 240)),
        ]
    return day.replace(places=places)


if __name__ == "__main__":
    deliveries = [rw.generate(100, "mixed", seed) for seed in range(42)]
    pairs = [in_pairs(day) for day in deliveries]
    job = {"iterations": 20, "settings": rw.Settings(warm_start=False), **SOLVE}
    results = {"deliveries": rw.learn(deliveries[:12], **job), "pairs": rw.learn(pairs[:12], **job)}
    print("Mean distance on 30 unseen days, at equal work:")
    for name, result in results.items():
        costs = [
            fmean(rw.solve(day, result).cost for day in days[12:]) for days in (deliveries, pairs)
        ]
        print(f"  learned on {name}: {costs[0]:.1f} for deliveries, {costs[1]:.1f} for pairs")
        print(f"    {result.term}")
