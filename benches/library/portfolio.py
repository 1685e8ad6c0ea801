"""Grows the library, one term at a time."""

import shlex
import time
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from kinds import Niche
from plan import STAGES, Stage
from probing import Bench, Probe, cases_of, job_for, judge_for, point_of, probes_of

import routewright as rw
from routewright.formats import stored
from routewright.learning import loop
from routewright.learning.checkpoint import Checkpoint

Entry = dict[str, Any]

# The terms are held against what the best of them reached, at the start of the stage, with so many
# times the work.
_YARDSTICK = 4
_NICHES = {(stage.name, niche.name): niche for stage in STAGES for niche in stage.niches}


class Portfolio:
    """Its entries are saved in `folder` as they come, and a new one goes on from there."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._file = folder, folder / "terms.json"
        self._bench = Bench(folder / "runs.jsonl")
        self.entries: list[Entry] = []
        if self._file.exists():
            self.entries = stored.load(self._file, "library")["terms"]

    def grow(self, stage: Stage) -> None:
        earlier = [entry for entry in self.entries if entry["stage"] != stage.name]
        while len(self.entries) - len(earlier) < stage.terms:
            taken = {entry["niche"] for entry in self.entries if entry["stage"] == stage.name}
            vacant = [niche for niche in stage.niches if niche.name not in taken]
            if len(stage.niches) > stage.terms:
                vacant.sort(key=lambda niche: -self._loss(stage, niche, earlier))
            self.entries.append(self._learn(stage, vacant[0]))
            stored.save(self._file, stored.labelled("library", {"terms": self.entries}))
            print(f"{self.entries[-1]['name']}: {self.entries[-1]['took']} s", flush=True)

    def losses(self, stage: Stage, probe: Probe, among: list[Entry]) -> dict[str, float]:
        """Of the terms that were learned nearest to the probe, the best first."""
        rivals = [e for e in among if probe.objective == "distance" or e["objective"] == "fleet"]
        rivals.sort(key=lambda entry: _apart(entry, probe))
        terms = list(dict.fromkeys(entry["term"] for entry in rivals[: stage.entrants]))
        return self._bench.race(probe, terms, stage.heats) if terms else {}

    def _loss(self, stage: Stage, niche: Niche, earlier: list[Entry]) -> float:
        def on(probe: Probe) -> float:
            # In the first stage, there is no term until it has learned one.
            first = self.losses(stage, probe, earlier) or self.losses(stage, probe, self.entries)
            if not first:
                return np.inf
            best, runs = next(iter(self.losses(stage, probe, self.entries))), stage.heats[0]
            yardstick = self._bench.values(probe, next(iter(first)), runs, _YARDSTICK)
            return fmean(self._bench.values(probe, best, runs)) - fmean(yardstick)

        return fmean(map(on, probes_of(niche)))

    def _parents(self, stage: Stage, niche: Niche) -> list[str]:
        """The winners of the niche's probes, then the runners-up."""
        if not stage.parents:
            return []
        ranks = [self.losses(stage, probe, self.entries) for probe in probes_of(niche)]
        in_turn = (term for place in zip(*ranks, strict=False) for term in place)
        return list(dict.fromkeys(in_turn))[: stage.parents]

    def _learn(self, stage: Stage, niche: Niche) -> Entry:
        """As its command does, but without the verdict, which could not change the term."""
        parents, name = self._parents(stage, niche), f"{niche.name}-{stage.name}"
        changes = stage.settings | {"warm_start": False, "validation_share": 0}
        start = tuple(map(rw.Term.parse, parents))
        job = job_for(
            probes_of(niche), rw.Settings(**changes), iterations=stage.iterations, start=start
        )
        judge, file = judge_for(job), Checkpoint(self._folder / f"{name}.json", job)
        state = file.restore(judge)
        started = time.monotonic() - (state.history[-1].seconds if state.history else 0)
        for _ in loop.iterations(judge, state, started):
            file.save(judge, state)
        [term] = loop.finalists(job, state)
        file.path.unlink()
        names = {entry["term"]: entry["name"] for entry in self.entries}
        return {
            "name": name,
            "term": str(term),
            "command": _command(stage, niche, changes, parents),
            "bred_from": [names[parent] for parent in parents],
            "trained_on": [day for source in niche.sources for day in _days(source)],
            "seed": job.seed,
            "objective": niche.objective,
            "niche": niche.name,
            "stage": stage.name,
            "took": round(state.history[-1].seconds),
        }


def _apart(entry: Entry, probe: Probe) -> float:
    """This decides only which terms are measured, so every feature weighs the same."""
    homes = [point_of(home) for home in probes_of(_NICHES[entry["stage"], entry["niche"]])]
    nearest = np.abs(np.subtract(homes, point_of(probe))).sum(axis=1).min()
    return float(nearest) + (entry["objective"] != probe.objective)


def _command(stage: Stage, niche: Niche, changes: dict[str, object], parents: list[str]) -> str:
    words = ["routewright", "learn", *niche.sources, "--objective", niche.objective]
    words += ["--seconds", str(niche.seconds), "--iterations", str(stage.iterations)]
    for name, value in changes.items():
        words += ["--set", f"{name}={str(value).strip('()').replace(' ', '').lower()}"]
    for parent in parents:
        words += ["--start", parent]
    return shlex.join([*words, "--seed", "1"])


def _days(source: str) -> list[str]:
    """Public instances by name, and generated days by their source."""
    cases = cases_of(source, "distance")
    return [f"{case.set}:{case.instance.name}" for case in cases if case.set] or [source]
