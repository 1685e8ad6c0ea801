"""The paper's evaluation (section 4.3)."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from routewright.learning.judging.judge import Judge
from routewright.learning.member import Member
from routewright.rng import Rng
from routewright.terms import Term


def evaluate(judge: Judge, pool: Sequence[Term], rng: Rng) -> list[Member]:
    """The elites, the best first: one run picks them, and more runs rank them."""
    settings = judge.job.settings
    seeds = [rng.seed() for _ in range(1 + settings.reruns)]
    ranked = rank_by_runs(judge, pool, seeds[:1])
    return rank_by_runs(judge, [member.term for member in ranked[: settings.elites]], seeds)


def rank_by_runs(judge: Judge, terms: Sequence[Term], seeds: Sequence[int]) -> list[Member]:
    """Rank by the mean of the average run and the worst, which counts unsteadiness against a term.

    A run is one seed on every training instance.
    """
    runs = [[(index, seed) for index in judge.job.training] for seed in seeds]
    blocks = [block for run in runs for block in run]
    judge.measure(terms, blocks)

    def member(term: Term) -> Member:
        values, width = judge.values(term, blocks), len(runs[0])
        means = [fmean(values[start : start + width]) for start in range(0, len(values), width)]
        return replace(judge.member(term, blocks), value=(fmean(means) + max(means)) / 2)

    return sorted(map(member, terms), key=lambda member: member.value)
