"""The same interpreter and learner on a second problem: bin packing with conflicts.

With --json, it prints the learned result instead; the shipped term for packing is that.
"""

import itertools
import random
import sys
import tempfile
from pathlib import Path

import routewright as rw

BINS = 20


def packing(seed: int) -> rw.BinPacking:
    """Each of BINS full bins is cut in three, so no packing has fewer."""
    rng, items = random.Random(seed), []
    for number in range(BINS):
        first, second = 350 + int(130 * rng.random()), 250 + int(30 * rng.random())
        items += [(size, number) for size in (first, second, 1000 - first - second)]
    pairs = itertools.combinations(enumerate(items), 2)
    conflicts = [(a, b) for (a, x), (b, y) in pairs if x[1] != y[1] and rng.random() < 0.1]
    return rw.BinPacking([size for size, _ in items], 1000, conflicts, name=f"triplets-{seed}")


def first_fit_decreasing(problem: rw.BinPacking) -> int:
    bins: list[list[int]] = []
    clashes = {frozenset(pair) for pair in problem.conflicts}
    for item in sorted(range(len(problem.sizes)), key=lambda item: -problem.sizes[item]):
        for held in bins:
            room = problem.capacity - sum(problem.sizes[other] for other in held)
            if problem.sizes[item] <= room and all({item, other} not in clashes for other in held):
                held.append(item)
                break
        else:
            bins.append([item])
    return len(bins)


if __name__ == "__main__":
    settings = rw.Settings(warm_start=False)
    training = [packing(seed) for seed in range(12)]
    result = rw.learn(training, seconds=0.01, iterations=30, settings=settings)
    if "--json" in sys.argv:
        with tempfile.TemporaryDirectory() as folder:
            result.write(file := Path(folder) / "result.json")
            sys.exit(print(file.read_text()))
    unseen = [packing(seed) for seed in range(100, 120)]
    print("learned:", result.term)
    print(f"bins for {len(unseen)} unseen packings, of which the optimum is {BINS * len(unseen)}:")
    print("  first-fit decreasing", sum(map(first_fit_decreasing, unseen)))
    print("  learned term        ", sum(rw.solve(problem, result).cost for problem in unseen))
