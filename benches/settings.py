"""The study behind the default settings, and whether tuning gains on poor ones.

The study changes one setting at a time. A figure is by how much the learned terms then cost more
on unseen days, in per cent, over four learning runs with the work of 1,500 solves.
`elsewhere` tunes the learner on problems that the defaults were not chosen on.
"""

from dataclasses import replace
from statistics import fmean
from typing import Any

import routewright as rw
from benches.days import FAMILIES, FROM_NOTHING, Family
from benches.rivals.searches import learner
from benches.runner import Lines
from benches.scores import excesses, mean_costs
from routewright.learning.judging.statistics import margin
from routewright.solving.cluster import machines
from routewright.sources.sets import load

SOLVES, LEARNING_RUNS = 1500, (1, 2, 3, 4)
STUDIED = ("solomon", "long", "short", "slots")
CHANGES: list[dict[str, Any]] = [
    {"pool_size": 6},
    {"pool_size": 24},
    {"elites": 1},
    {"elites": 5},
    {"mutation_rates": (1, 2, 3)},
    {"crossover_share": 0},
    {"invention_share": 0.5},
    {"strictness": 0.7},
    {"refine_share": 0.2},
    {"refine_share": 0.8},
    {"rounds": 1},
    {"evaluation": "plain"},
]
# A tiny pool that never tunes a number, and gets nothing new but by deep mutation.
POOR = FROM_NOTHING.replace(
    pool_size=5,
    elites=1,
    mutation_rates=(0.1, 0.1, 4),
    crossover_share=0,
    invention_share=0,
    refine_share=0,
    evaluation="plain",
)
# The instances, and the seconds of work for a solve and for a run of the learner.
ELSEWHERE = {
    "assignment": ("assignment:*100,*10200", 0.005, 5),
    "frequency": ("frequency:CELAR*,graph05", 0.01, 5),
    "rosters": ("rosters:Instance[2-8]", 0.01, 5),
    "waves": ("generated:seeds=1-12,customers=80,waves=4", 0.002, 5),
}


def learned_costs(family: Family, settings: rw.Settings) -> list[float]:
    """Learns several terms, and returns the mean cost of each on the unseen days."""
    with machines(None, None) as available:
        runner = available.runner(family.training)
        jobs = (replace(family.job(SOLVES, seed), settings=settings) for seed in LEARNING_RUNS)
        terms = [learner(job, runner) for job in jobs]
    return [fmean(mean_costs(family.unseen, term, family.seconds, 16)) for term in terms]


def study() -> Lines:
    families = [FAMILIES[name]() for name in STUDIED]
    usual = [learned_costs(family, FROM_NOTHING) for family in families]
    yield "change", *STUDIED, "mean, with its 95% interval"
    for change in CHANGES:
        changed = (learned_costs(family, FROM_NOTHING.replace(**change)) for family in families)
        losses = list(map(excesses, changed, usual))
        every = [loss for runs in losses for loss in runs]
        name = ", ".join(f"{field}={value!r}" for field, value in change.items())
        cells = (f"{fmean(runs):+z.2f}" for runs in losses)
        yield f"`{name}`", *cells, f"{fmean(every):+.2f} ± {margin(every, 0.975):.2f}"


def tuning() -> Lines:
    family = FAMILIES["solomon"]()
    options = {"settings": POOR, "trials": 20, "repeats": 5, "storage": None}
    found = rw.tune(family.training, seconds=family.seconds, **options)
    yield from map(str, (found.verdict, found.best_settings, found.importances))


def elsewhere() -> Lines:
    for name, (source, seconds, learner_seconds) in ELSEWHERE.items():
        problems = [case.problem for case in load([source])]
        options = {"settings": FROM_NOTHING, "trials": 24, "repeats": 6, "presets": False}
        found = rw.tune(
            problems, seconds=seconds, learner_seconds=learner_seconds, storage=None, **options
        )
        yield from map(str, (name, found.verdict, found.best_settings, found.importances))


PARTS = {"study": study, "tuning": tuning, "elsewhere": elsewhere}
