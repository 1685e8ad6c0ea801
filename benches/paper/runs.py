"""Learns and measures for the tables. All is kept in results/paper, so nothing is repeated."""

import functools
import json
import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from statistics import fmean, pstdev
from typing import Any, NamedTuple

import routewright as rw
from benches.runner import WORKING
from routewright.benchmark.published import best_known
from routewright.formats.files import write_text
from routewright.learning.checkpoint import Checkpoint
from routewright.learning.job import Job
from routewright.learning.learner import run_job
from routewright.solving.budget import Budget, resource_target, thread_count
from routewright.solving.runner import LocalRunner, Measure, Run
from routewright.sources.sets import load

FOLDER = WORKING / "paper"
FRESH_SEEDS = range(1001, 1011)
# The paper trains on all instances of a class.
_DEFAULT = rw.Settings(warm_start=False, validation_share=0)


class Measured(NamedTuple):
    """Means over instances and seeds; `deviation` is that of the routes between seeds."""

    routes: float
    distance: float
    insertions: float
    deviation: float


@functools.cache
def instances(selection: str) -> tuple[rw.Instance, ...]:
    return tuple(case.instance for case in load([f"solomon:{selection}"], rounding="dimacs"))


def target_routes(instance: rw.Instance, objective: str) -> int | None:
    """The paper's E_opt, which it tells the search."""
    best = best_known("solomon", instance.name, "fleet", "exact")
    return int(best.routes) if objective == "fleet" else None


def measure(term: str, objective: Any, selection: str = "R1", goal: int | None = None) -> Measured:
    """Runs a term with fresh seeds. One that fills its budget gets `goal` insertions."""

    def run(seed: int) -> tuple[float, ...]:
        plans = [
            rw.solve(i, term, objective=objective, seed=seed, target_routes=target, insertions=goal)
            for i in instances(selection)
            for target in [target_routes(i, objective)]
        ]
        figures = [(len(plan.routes), plan.distance, plan.insertions) for plan in plans]
        return tuple(map(fmean, zip(*figures, strict=True)))

    file = FOLDER / "measured.json"
    known = json.loads(file.read_text()) if file.exists() else {}
    if (key := f"{term} {objective} {selection}") not in known:
        with ThreadPoolExecutor(thread_count(None)) as pool:
            columns = list(zip(*pool.map(run, FRESH_SEEDS), strict=True))
        known[key] = [*map(fmean, columns), pstdev(columns[0])]
        FOLDER.mkdir(parents=True, exist_ok=True)
        write_text(file, json.dumps(known))
    return Measured(*known[key])


def with_a_limit(term: str) -> tuple[float, ...]:
    """With only E_opt vehicles: the customers that are left out, the routes if all of those count
    as one more, and the routes once plain insertion has served them."""

    def run(instance: rw.Instance, seed: int) -> tuple[int, int, int]:
        target = target_routes(instance, "fleet")
        options = {"objective": "fleet", "target_routes": target, "seed": seed}
        limited = instance.replace(vehicles=[replace(instance.vehicles[0], count=target)])
        part = rw.solve(limited, term, **options)
        whole = rw.solve(instance, "INSERT(3)", initial=rw.check(instance, part.routes), **options)
        return len(part.unserved), len(part.routes) + bool(part.unserved), len(whole.routes)

    runs = [run(instance, seed) for instance in instances("R1") for seed in FRESH_SEEDS]
    return tuple(map(fmean, zip(*runs, strict=True)))


@functools.cache
class Remembering:
    """One runner for each selection. Experiments with the same seed start alike, and a run always
    gives the same measure, so they share those runs."""

    def __init__(self, selection: str) -> None:
        self._runner = LocalRunner(instances(selection), thread_count(None))
        self._known: dict[Run, Measure] = {}

    def run(self, runs: Sequence[Run], patience: float = math.inf) -> list[Measure]:
        new = [run for run in runs if run not in self._known]
        self._known.update(zip(new, self._runner.run(new, patience), strict=True))
        return [self._known[run] for run in runs]


@dataclass(frozen=True)
class Experiment:
    """Learning from nothing, for so many iterations or so much work.

    `pool` is one of the paper's, or "default".
    """

    pool: str = "al2"
    iterations: int | None = 20
    work: int | None = None
    insertions: int = 50_000
    training: str = "R1"
    objective: Any = "fleet"
    grammar: Any = "paper"

    def result(self, seed: int) -> rw.LearnResult:
        name = "-".join(map(str, [*vars(self).values(), seed])).replace("?", "_")
        if not (file := FOLDER / f"{name}.json").exists():
            FOLDER.mkdir(parents=True, exist_ok=True)
            job, saved = self._job(seed), file.with_suffix(".checkpoint")
            result = run_job(job, Remembering(self.training), Checkpoint(saved, job))
            if result.interrupted:
                raise KeyboardInterrupt
            result.write(file)
            saved.unlink()
        return rw.LearnResult.read(file)

    def measured(self, seed: int, test: str = "R1") -> Measured:
        goal = self.insertions if self.grammar == "full" else None
        return measure(str(self.result(seed).term), self.objective, test, goal)

    def _job(self, seed: int) -> Job:
        training, goal = instances(self.training), self.objective
        return Job(
            problems=training,
            targets=tuple(resource_target(goal, target_routes(i, goal)) for i in training),
            objective=goal,
            budget=Budget(self.insertions),
            grammar=self.grammar,
            settings=_DEFAULT if self.pool == "default" else rw.Settings.named(self.pool),
            seed=seed,
            iterations=self.iterations,
            total_work=self.work,
        )
