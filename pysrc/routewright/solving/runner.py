"""Runs batches of terms, on this machine's threads."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from routewright import _native
from routewright.model.problems import Solvable, problem_of
from routewright.model.waves import Replay


class Run(NamedTuple):
    """One run. `problem` is an index into the runner's problems."""

    problem: int
    term: str
    target: int | None
    seed: int
    limits: "_native.Limits"


class Measure(NamedTuple):
    """What a run achieved and spent."""

    missing: float
    routes: int
    cost: float
    insertions: int
    work: int


class Runner(Protocol):
    def run(self, runs: Sequence[Run], patience: float = math.inf) -> list[Measure]:
        """Makes the runs, or raises TimeoutError after `patience` seconds."""
        ...


class LocalRunner:
    def __init__(self, listed: Sequence[Solvable | Replay], threads: int) -> None:
        self._problems = [problem_of(problem).native() for problem in listed]
        self._threads = threads

    def run(self, runs: Sequence[Run], patience: float = math.inf) -> list[Measure]:
        batch = [(self._problems[r.problem], r.term, r.target, r.seed, r.limits) for r in runs]
        threads = max(1, min(self._threads, len(batch)))
        return [Measure(*measure) for measure in _native.run_batch(batch, threads, patience)]
