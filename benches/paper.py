"""The paper's experiments, on Solomon's instances under `dimacs` rounding.

Usage: python benches/paper.py [--repeats 3] [PART ...]

Everything learned is kept in results/paper, so the command resumes. Every figure is measured on
seeds that the learner has not used.
"""

import argparse
import functools
import json
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, pstdev
from typing import Any, NamedTuple

import routewright as rw
from paper_terms import TERMS
from routewright.benchmark.published import best_known
from routewright.benchmark.sets import load
from routewright.goal import thread_count

RESULTS = Path("results/paper")
FRESH_SEEDS = range(1001, 1011)
FIRST_SIX, LAST_SIX = "R10[1-6]", "R10[7-9],R11?"
Row = tuple[object, ...]


class Measured(NamedTuple):
    """Means over instances and seeds; `deviation` is that of the routes between seeds."""

    routes: float
    distance: float
    insertions: float
    deviation: float


@functools.cache
def instances(selection: str) -> list[rw.Instance]:
    return [case.instance for case in load([f"solomon:{selection}"], rounding="dimacs")]


def known_routes(instance: rw.Instance) -> int:
    """The paper's E_opt, which it tells the search."""
    return int(best_known("solomon", instance.name, "fleet", "exact").routes)


def measure(term: str, objective: Any, selection: str = "R1", told: bool = False) -> Measured:
    file = RESULTS / "measured.json"
    known = json.loads(file.read_text()) if file.exists() else {}
    if (key := f"{term} {objective} {selection} {told}") not in known:

        def run(seed: int) -> tuple[float, ...]:
            targets = [(i, known_routes(i) if told else None) for i in instances(selection)]
            plans = [
                rw.solve(i, term, objective=objective, seed=seed, target_routes=t)
                for i, t in targets
            ]
            if any(plan.interrupted for plan in plans):
                raise KeyboardInterrupt
            figures = [(len(plan.routes), plan.distance, plan.insertions) for plan in plans]
            return tuple(map(fmean, zip(*figures, strict=True)))

        with ThreadPoolExecutor(thread_count(None)) as pool:
            columns = list(zip(*pool.map(run, FRESH_SEEDS), strict=True))
        known[key] = [*map(fmean, columns), pstdev(columns[0])]
        file.with_suffix(".tmp").write_text(json.dumps(known))
        file.with_suffix(".tmp").replace(file)
    return Measured(*known[key])


@dataclass(frozen=True)
class Experiment:
    """`pool` is one of the paper's, or "default"."""

    pool: str = "al2"
    iterations: int = 20
    insertions: int = 50_000
    training: str = "R1"
    objective: Any = "fleet"
    told: bool = True

    def result(self, seed: int) -> rw.LearnResult:
        name = "-".join(map(str, [*vars(self).values(), seed])).replace("?", "_")
        if not (file := RESULTS / f"{name}.json").exists():
            training = instances(self.training)
            result = rw.learn(
                training,
                objective=self.objective,
                insertions=self.insertions,
                grammar="paper",
                iterations=self.iterations,
                settings=None if self.pool == "default" else self.pool,
                target_routes=list(map(known_routes, training)) if self.told else None,
                seed=seed,
                checkpoint=file.with_suffix(".checkpoint"),
            )
            if result.interrupted:
                raise KeyboardInterrupt
            result.save(file)
        return rw.LearnResult.load(file)

    def spread(self, repeats: int, test: str = "R1") -> Row:
        """E(v), sigma(v) and E(sigma) of section 4.3, in routes; then the mean distance."""
        terms = (str(self.result(seed).term) for seed in range(1, repeats + 1))
        runs = [measure(term, self.objective, test, self.told) for term in terms]
        routes, deviations = [run.routes for run in runs], [run.deviation for run in runs]
        figures = (f"{x:.3f}" for x in (fmean(routes), pstdev(routes), fmean(deviations)))
        return *figures, f"{fmean(run.distance for run in runs):.1f}"

    def best_of_five(self) -> Row:
        """The learner's own final evaluation picks the best run, and fresh seeds score it."""
        results = sorted((self.result(seed) for seed in range(1, 6)), key=lambda r: r.score.value)
        runs = [measure(str(result.term), self.objective, told=self.told) for result in results]
        mean = Measured(*map(fmean, zip(*runs, strict=True)))
        best = min(runs, key=lambda run: run.distance if self.objective == "distance" else run)
        return (
            self.objective,
            *cells(runs[0]),
            *cells(mean)[:2],
            " / ".join(cells(best)[:2]),
            f"`{results[0].term}`",
        )


def cells(measured: Measured) -> tuple[str, ...]:
    return (
        f"{measured.routes:.2f}",
        f"{measured.distance:.1f}",
        f"{measured.insertions / 1000:.1f}K",
    )


def terms_table(_: int) -> Iterator[Row]:
    yield (
        "term",
        "paper's distance",
        "ours",
        "paper's insertions",
        "ours",
        "fleet: paper's routes",
        "ours",
        "our insertions",
    )
    for name, term, distance, insertions, routes in TERMS:
        _, our_distance, spent = cells(measure(term, "distance"))
        our_routes, _, fleet_spent = cells(measure(term, "fleet", told=True))
        yield (
            name or f"`{term}`",
            distance,
            our_distance,
            insertions,
            spent,
            routes,
            our_routes,
            fleet_spent,
        )


def learned_table(pool: str, iterations: int, told: bool) -> Iterator[Row]:
    yield (
        "objective",
        "routes",
        "distance",
        "insertions",
        "mean routes",
        "mean distance",
        "best on fresh seeds",
        "the learner's pick",
    )
    yield Experiment(pool, iterations, objective="distance", told=False).best_of_five()
    yield Experiment(pool, iterations, told=told).best_of_five()


def spread_table(rows: Iterable[tuple[object, Experiment, str]], repeats: int) -> Iterator[Row]:
    yield "setting", "E(v)", "sigma(v)", "E(sigma)", "distance"
    yield from ((name, *experiment.spread(repeats, test)) for name, experiment, test in rows)


CLASSES = ("R1", "C1", "RC1")
POOL_SIZES = {"al2": 30, "ap0": 50, "ap1": 15, "ap2": 20}
SPLITS = [
    ("R1", "R1"),
    (FIRST_SIX, "R1"),
    ("R1", LAST_SIX),
    (FIRST_SIX, LAST_SIX),
    (LAST_SIX, LAST_SIX),
]
SPREADS = {
    "2": [(n, Experiment(iterations=n), "R1") for n in (10, 20, 30, 40, 50)],
    "3": [
        (f"{p}, {n}", Experiment(p, n), "R1")
        for p in ("al2", "am2", "ag2", "ai2")
        for n in (20, 40)
    ],
    "4": [(f"{pool}, {n}", Experiment(pool, n), "R1") for pool, n in POOL_SIZES.items()],
    "5a": [(f"rc{n}", Experiment(training=a), b) for n, (a, b) in enumerate(SPLITS, 1)],
    "5b": [(f"{a} on {b}", Experiment(training=a), b) for a in CLASSES for b in CLASSES],
}
GOALS = [
    (f"{k}K", Experiment(iterations=40, insertions=1000 * k), "R1") for k in (50, 200, 600, 1200)
]
PARTS = {
    "terms": terms_table,
    "learned": lambda _: learned_table("default", 10, told=False),
    **{name: functools.partial(spread_table, rows) for name, rows in SPREADS.items()},
    "6-7": lambda _: learned_table("al2", 40, told=True),
    "8": lambda _: spread_table(GOALS, 1),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--repeats", type=int, default=3, help="learning runs for Tables 2 to 5")
    options = parser.parse_args()
    RESULTS.mkdir(parents=True, exist_ok=True)
    for part in options.parts or PARTS:
        print(f"\n## {part}\n")
        for number, row in enumerate(PARTS[part](options.repeats)):
            print(f"| {' | '.join(map(str, row))} |", flush=True)
            print("|---" * len(row) + "|\n" if number == 0 else "", end="")


if __name__ == "__main__":
    main()
