"""The paper's other problems: the shipped terms beside a rival, and what learning is worth there.

Usage: python benches/others.py {rivals,worth} [SET ...] [--template FILE] [--jobs 2]

`rivals` runs each instance with three seeds, and the rival once; about 12 minutes. `worth` says how
many times the work other terms need to match the shipped one, on instances that it was not trained
on; about 10 minutes. `--template` adds a term from a file to those.
"""

import argparse
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import other_rivals
import routewright as rw
from families import FROM_NOTHING
from peer_tables import seen_instances
from routewright.benchmark.published import best_known
from routewright.learning.breeding.full.stock import Stock
from routewright.learning.job import Job, budget_from
from routewright.rng import Rng
from routewright.solving.library import default_term
from routewright.sources.sets import Case, load
from worth import MULTIPLES, needed

SEEDS = (1, 2, 3)
# Of the shipped term, in `worth`.
SECONDS_OF_WORK = 0.3


class Contest(NamedTuple):
    seconds: float
    rival: Callable[[Any, float], other_rivals.Choices]
    rival_seconds: float


CONTESTS = {
    "assignment": Contest(5, other_rivals.cp_sat_assignment, 50),
    "frequency": Contest(3, other_rivals.toulbar2_frequencies, 30),
    "rosters": Contest(10, other_rivals.cp_sat_roster, 10),
}


def is_seen(case: Case) -> bool:
    return f"{case.set}:{case.problem.name}" in seen_instances()


def gap(case: Case, answer: rw.Assignment | None) -> float:
    """In per cent; infinite without an answer that keeps every rule."""
    best = best_known(case.set, case.problem.name, "distance", "exact").distance
    return 100 * (answer.cost / best - 1) if answer and answer.feasible else float("inf")


def ours(options: dict[str, Any], entry: tuple[Case, int]) -> float:
    case, seed = entry
    return gap(case, rw.solve(case.problem, seed=seed, **options))


def theirs(contest: Contest, case: Case) -> float:
    choices = contest.rival(case.problem, contest.rival_seconds)
    return gap(case, choices and rw.check(case.problem, choices))


def against_rival(name: str, jobs: int) -> None:
    contest, cases = CONTESTS[name], load([name])
    # toulbar2 can solve only one problem in a process.
    with ProcessPoolExecutor(jobs, max_tasks_per_child=1) as pool:
        own = list(pool.map(partial(ours, {"time_limit": contest.seconds}), product(cases, SEEDS)))
        rival = list(pool.map(partial(theirs, contest), cases))
    rows = [(fmean(own[at * len(SEEDS) :][: len(SEEDS)]), it) for at, it in enumerate(rival)]
    print(f"| `{name}` | ours, {contest.seconds:g} s | rival, {contest.rival_seconds:g} s |")
    print("|---|---|---|")
    for case, row in zip(cases, rows, strict=True):
        show(case.problem.name + " (seen)" * is_seen(case), *row)
    unseen = [row for case, row in zip(cases, rows, strict=True) if not is_seen(case)]
    for label, part in (("mean", rows), ("mean of the unseen", unseen)):
        show(label, *map(fmean, zip(*part, strict=True)))


def show(label: str, *gaps: float) -> None:
    print(f"| {label} |", *(f"{gap:z.2f}% |" for gap in gaps), flush=True)


def untuned(cases: list[Case], seed: int) -> rw.Term:
    """What the learner starts from: every operator that can act, with middling numbers."""
    problems, budget = tuple(case.problem for case in cases), budget_from(None, SECONDS_OF_WORK)
    job = Job(problems, (None,) * len(cases), "distance", budget, "full", FROM_NOTHING, seed)
    return Stock(job, Rng("untuned", seed)).invention()


def worth(name: str, template: Path | None, jobs: int) -> None:
    cases = [case for case in load([name]) if not is_seen(case)]
    others = {
        "the learner's first invention": partial(untuned, cases),
        "routing's default": lambda _: default_term(rw.generate(1), "distance"),
        **({template.name: lambda _: rw.Term.parse(template.read_text())} if template else {}),
    }
    with ProcessPoolExecutor(jobs) as pool:

        def mean_gap(term: Callable[[int], rw.Term | None], multiple: int) -> float:
            work = round(multiple * SECONDS_OF_WORK * rw.WORK_PER_SECOND)
            runs = [
                pool.submit(ours, {"term": term(seed), "work": work}, (case, seed))
                for case, seed in product(cases, SEEDS)
            ]
            return fmean(run.result() for run in runs)

        shipped = mean_gap(lambda _: None, 1)
        print(f"`{name}`: the shipped term has a gap of {shipped:.2f}%")
        for label, term in others.items():
            curve = [mean_gap(term, multiple) for multiple in MULTIPLES]
            gaps = f"{curve[0]:.2f}%, and {curve[-1]:.2f}% at {MULTIPLES[-1]} x"
            print(f"  {label}: {gaps}; needs {needed(shipped, curve)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("rivals", "worth"))
    parser.add_argument("sets", nargs="*", metavar="SET", help=", ".join(CONTESTS))
    parser.add_argument("--template", type=Path, metavar="FILE")
    parser.add_argument("--jobs", type=int, default=2, help="runs side by side, one a core")
    options = parser.parse_args()
    for name in options.sets or CONTESTS:
        if options.what == "rivals":
            against_rival(name, options.jobs)
        else:
            worth(name, options.template, options.jobs)


if __name__ == "__main__":
    main()
