"""Learning from nothing for long solves, against hand-written terms and the default.

Usage: python benches/long_solves.py [solomon | ortec | leuven ...]

A figure is the mean gap to the best known at equal work, with the standard deviation between three
learning runs. Solomon and ORTEC take 20 minutes each on one thread, and can run side by side.
"""

import sys
from collections.abc import Callable
from typing import NamedTuple

import routewright as rw
from families import (
    FAMILIES,
    FROM_NOTHING,
    LEARNING_RUNS,
    Family,
    by_hand,
    mean_costs,
    mean_gap,
    with_deviation,
)
from routewright.benchmark.published import best_known
from routewright.sources.sets import load


class Trial(NamedTuple):
    family: Family
    best: list[float]
    time_limit: float
    threads: int
    seeds: int


def public(name: str, seconds: float) -> Trial:
    family = FAMILIES[name]()._replace(seconds=seconds)
    best = [best_known(name, day.name, "distance", day.rounding).distance for day in family.unseen]
    return Trial(family, best, time_limit=300, threads=1, seeds=12)


def leuven() -> Trial:
    """One instance of 4,000 customers (Arnold, Gendreau and Sörensen, 2019), on unseen seeds."""
    [case] = load(["arnold:Leuven2"])
    day, best = case.instance, best_known("arnold", "Leuven2", "distance", "round").distance
    return Trial(Family([day], [day], 10), [best], time_limit=90, threads=2, seeds=6)


TRIALS: dict[str, Callable[[], Trial]] = {
    "solomon": lambda: public("solomon", 0.1),
    "ortec": lambda: public("ortec", 0.3),
    "leuven": leuven,
}


def row(trial: Trial) -> str:
    training, unseen, seconds = trial.family

    def gap(term: rw.Term | None) -> float:
        return mean_gap(mean_costs(unseen, term, seconds, trial.seeds), trial.best)

    def learned(seed: int) -> rw.Term:
        options = {"seconds": seconds, "time_limit": trial.time_limit, "settings": FROM_NOTHING}
        found = rw.learn(training, seed=seed, threads=trial.threads, **options)
        print(found.verdict, found.term.pretty(), sep="\n", file=sys.stderr)
        return found.term

    gaps = [gap(learned(seed)) for seed in LEARNING_RUNS]
    others = f"{gap(by_hand(training, seconds)):.2f}% | {gap(None):.2f}%"
    return f"{seconds} s | {trial.time_limit} s | {others} | {with_deviation(gaps)}"


if __name__ == "__main__":
    print(f"| days | a solve | learning | by hand | default | learned |\n|{'---|' * 6}")
    for name in sys.argv[1:] or TRIALS:
        print(f"| {name} | {row(TRIALS[name]())} |", flush=True)
