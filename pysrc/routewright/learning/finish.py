"""Chooses the term to return: a thorough evaluation on fresh seeds, pruning and validation."""

from dataclasses import dataclass, field
from itertools import cycle, islice
from statistics import fmean, pstdev

from routewright.dice import Dice
from routewright.learning.breeding.diet import shrinkings
from routewright.learning.breeding.shapes import is_sensible, size
from routewright.learning.judging.evaluate import rank_by_runs
from routewright.learning.judging.judge import ADMITTED, Block, Judge
from routewright.learning.judging.race import FIRST_TEST
from routewright.learning.result import Score
from routewright.terms import Term

_MOST_PRUNINGS = 4
# With few instances held out, more seeds keep luck from deciding.
_FEWEST_VALIDATION_RUNS = 24


@dataclass
class Verdict:
    """Filled in stage by stage, so that it holds the best so far if time runs out."""

    term: Term
    score: Score | None = None
    validation: dict[str, float] = field(default_factory=dict)


def finish(judge: Judge, finalists: list[Term], verdict: Verdict) -> None:
    job, dice = judge.job, Dice(judge.job.seed, "final")
    seeds = [dice.seed() for _ in range(job.settings.final_runs)]
    verdict.term = rank_by_runs(judge, finalists, seeds)[0].term
    verdict.score = score(judge, verdict.term, seeds)
    blocks = [(index, seed) for seed in seeds for index in dice.shuffled(job.training)]

    term = verdict.term
    if job.shipped and job.validation and term != job.shipped:
        count = max(len(seeds) * len(job.validation), _FEWEST_VALIDATION_RUNS)
        held_out = [(index, dice.seed()) for index in islice(cycle(job.validation), count)]
        judge.measure([term, job.shipped], held_out)
        new, old = (judge.member(rival, held_out).value for rival in (term, job.shipped))
        verdict.validation = {"learned": new, "shipped": old}
        term = term if new < old else job.shipped
        verdict.term, verdict.score = term, None
    for _ in range(_MOST_PRUNINGS if job.settings.prune and term != job.shipped else 0):
        if (smaller := _pruned(judge, verdict.term, blocks)) is None:
            break
        verdict.term, verdict.score = smaller, score(judge, smaller, seeds)
    verdict.score = score(judge, verdict.term, seeds)


def score(judge: Judge, term: Term, seeds: list[int]) -> Score:
    runs = [[(index, seed) for index in judge.job.training] for seed in seeds]
    blocks = [block for run in runs for block in run]
    judge.measure([term], blocks)
    measures, member = judge.measures(term, blocks), judge.member(term, blocks)
    return Score(
        value=member.value,
        cost=fmean(measure.cost for measure in measures),
        routes=fmean(measure.routes for measure in measures),
        insertions=fmean(measure.insertions for measure in measures),
        work=fmean(measure.work for measure in measures),
        deviation=pstdev(fmean(m.cost for m in judge.measures(term, run)) for run in runs),
        within_budget=member.cost <= ADMITTED,
    )


def _pruned(judge: Judge, term: Term, blocks: list[Block]) -> Term | None:
    """A term with one step less that does no worse. Half the field goes at each stage."""
    field = list(dict.fromkeys(t for _, t in shrinkings(term) if is_sensible(t)))
    done = FIRST_TEST
    while len(field) > 1:
        stage = blocks[:done]
        judge.measure(field, stage)
        field.sort(key=lambda rival: (judge.member(rival, stage).value, size(rival)))
        field, done = field[: len(field) // 2], 2 * done
    judge.measure([term, *field], blocks)
    bar = judge.member(term, blocks).value
    return next((rival for rival in field if judge.member(rival, blocks).value <= bar), None)
