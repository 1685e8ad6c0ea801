"""Measures terms on probes. Every run is kept in a file, so that none is repeated."""

import hashlib
import json
import math
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import numpy as np
from kinds import Niche

import routewright as rw
from routewright.choices import Objective
from routewright.learning.job import Job, budget_from
from routewright.learning.judging.judge import Judge
from routewright.solving.budget import resource_target, thread_count
from routewright.solving.features import Features, features
from routewright.solving.runner import LocalRunner
from routewright.sources.sets import Case, load

# The learner draws its seeds from a far larger range.
_FIRST_SEED = 1000


class Probe(NamedTuple):
    source: str
    objective: Objective
    seconds: float


def probes_of(niche: Niche) -> list[Probe]:
    return [Probe(source, niche.objective, niche.seconds) for source in niche.sources]


@cache
def cases_of(source: str, objective: Objective) -> list[Case]:
    return load([source], objective)


@cache
def point_of(probe: Probe) -> Features:
    """The mean over its days."""
    days = (case.instance for case in cases_of(probe.source, probe.objective))
    each = [features(day, probe.seconds * rw.WORK_PER_SECOND) for day in days]
    return Features(*np.mean(each, axis=0).round(2).tolist())


def job_for(probes: list[Probe], settings: rw.Settings, **more: object) -> Job:
    _, objective, seconds = probes[0]
    days = tuple(case.instance for probe in probes for case in cases_of(probe.source, objective))
    targets, budget = (resource_target(objective),) * len(days), budget_from(None, seconds)
    return Job(days, targets, objective, budget, "full", settings, seed=1, **more)


def judge_for(job: Job) -> Judge:
    return Judge(job, LocalRunner(job.problems, thread_count(None)))


@cache
def _judge(probe: Probe) -> Judge:
    return judge_for(job_for([probe], rw.Settings()))


class Bench:
    """A value is the learner's: the cost, in per cent of that of a plain first plan."""

    def __init__(self, file: Path) -> None:
        file.touch()
        self._file, self._known = file, dict(map(json.loads, file.read_text().splitlines()))

    def values(self, probe: Probe, term: str, runs: int, budgets: int = 1) -> list[float]:
        """The first so many runs, which take the probe's days in turn."""
        key = hashlib.sha256(repr((*probe, term, budgets)).encode()).hexdigest()[:16]
        if len(known := self._known.get(key, [])) < runs:
            judge, parsed = _judge(probe), rw.Term.parse(term)
            days = len(judge.job.problems)
            # Days that are alike stand together in a set, so a few runs must leap.
            leap = next(n for n in range(days // 2 + 1, 2 * days + 2) if math.gcd(n, days) == 1)
            blocks = [(leap * run % days, _FIRST_SEED + run) for run in range(len(known), runs)]
            found = judge.try_out([(parsed, block) for block in blocks], budgets)
            self._known[key] = [*known, *(round(100 * value, 3) for value in found)]
            with self._file.open("a") as file:
                print(json.dumps([key, self._known[key]]), file=file)
        return self._known[key][:runs]

    def race(self, probe: Probe, terms: list[str], heats: tuple[int, ...]) -> dict[str, float]:
        """How far each term is behind the winner, on the runs that it had. The winner is first."""
        field, had = list(terms), {}
        for runs in heats:
            had |= dict.fromkeys(field, runs)
            field.sort(key=lambda term: fmean(self.values(probe, term, had[term])))
            field = field[: max(math.ceil(len(field) / 2), 2)]

        def loss(term: str) -> float:
            ours, best = (fmean(self.values(probe, each, had[term])) for each in (term, field[0]))
            return max(ours - best, 0.0)

        return {term: loss(term) for term in sorted(terms, key=lambda t: (-had[t], loss(t)))}
