"""The final evaluation: chooses the term to return, on fresh seeds, and measures it."""

import math
import operator
from collections.abc import Iterator, Sequence
from contextlib import suppress
from statistics import fmean, pstdev

from routewright.learning.breeding.diet import shrinkings
from routewright.learning.breeding.shapes import is_sensible, size
from routewright.learning.dispatch.money import REPLAYS, in_money
from routewright.learning.grammar import belongs
from routewright.learning.job import Block
from routewright.learning.judging.evaluate import rank_by_runs
from routewright.learning.judging.judge import ADMITTED, Judge, SpentError
from routewright.learning.judging.race import FIRST_TEST
from routewright.learning.judging.statistics import is_worse
from routewright.learning.result import Score
from routewright.learning.verdict import Comparison, Verdict
from routewright.rng import Rng
from routewright.terms import Term

_MOST_PRUNINGS = 4
# With few instances, more seeds keep luck from deciding.
_FEWEST_COMPARISONS = 24
# A replay is a solve for each wave, so training days get only so many at each stage.
_MOST_REPLAYS = 24
_SURE_OF_FUTURES = 0.9


def finish(judge: Judge, finalists: list[Term], verdict: Verdict) -> None:
    """Fills in the verdict, as far as the limits allow."""
    stages = _as_in_the_paper if judge.job.grammar == "paper" else _against_the_default
    with suppress(SpentError):
        stages(judge, finalists, verdict, Rng(judge.job.seed, "final"))


def _as_in_the_paper(judge: Judge, finalists: list[Term], verdict: Verdict, rng: Rng) -> None:
    job = judge.job
    seeds = [rng.seed() for _ in range(job.settings.final_runs)]
    verdict.term = rank_by_runs(judge, finalists, seeds)[0].term
    blocks = [(index, seed) for seed in seeds for index in rng.shuffled(job.training)]
    verdict.score = _score(judge, verdict.term, blocks)
    for smaller in _prunings(judge, verdict.term, blocks):
        verdict.term, verdict.score = smaller, _score(judge, smaller, blocks)


def _against_the_default(judge: Judge, finalists: list[Term], verdict: Verdict, rng: Rng) -> None:
    """The stages come in the order of their worth, and each leaves solves for the later ones."""
    job, default = judge.job, judge.job.default
    if job.shipped and not job.start:
        verdict.term = default
        verdict.sentence = "There was no time to test a new term, so this is the default."
    term = _winner(judge, finalists, rng)

    # Every day gets a run before any gets two.
    days = job.validation or job.training
    blocks = _blocks(judge, days, rng)[: max(judge.affordable() // 8, len(days))]
    blocks = blocks[: max(judge.affordable() // (2 + REPLAYS if job.waves else 2), 1)]
    blocks = blocks[: max(len(blocks) // len(days), 1) * len(days)]
    judge.measure([term, default], blocks)
    found = Comparison(judge, term, blocks)
    if job.validation:
        new, old = (fmean(judge.merits(rival, blocks)) for rival in (term, default))
        verdict.validation = {"learned": new, "shipped": old}
    verdict.term = default if job.shipped and not found.is_likely_gain else term
    gain = f"{found.days()}, {'' if found.is_clear_gain else 'no clear gain: '}{found.difference()}"
    if verdict.term == default:
        gain = f"{found.days()}, no clear gain: the new term was {found.difference()}"
    verdict.sentence = f"{gain}, so this is the default." if verdict.term == default else f"{gain}."

    if job.waves:
        verdict.sentence += f" {in_money(judge, term, blocks)}"

    scored = _on_training_days(judge, rng)[: job.settings.final_runs * len(job.training)]
    verdict.score = _score(judge, verdict.term, scored[: max(judge.affordable() // 4, 1)])
    if found.is_clear_gain and not job.waves and (needed := found.time_to_match()):
        verdict.sentence = f"{gain}, which needs {needed} to match it."


def _winner(judge: Judge, finalists: list[Term], rng: Rng) -> Term:
    """The seeds that pick it would flatter it, so they serve for nothing else."""
    solves = judge.affordable()
    finalists = finalists[: max(solves - 2, 1)]
    blocks = _on_training_days(judge, rng)[: max(solves // (3 * len(finalists)), 1)]
    if finalists[1:]:
        judge.measure(finalists, blocks)
        if judge.job.waves:
            finalists = [
                rival
                for rival in finalists
                if _earns_its_futures(judge, rival, finalists[0], blocks)
            ]
        finalists.sort(key=lambda rival: judge.member(rival, blocks).value)
    # In a term that fills its budget, the race has already taken the weight from idle steps.
    term = finalists[0]
    return term if term.fills_budget else [term, *_prunings(judge, term, blocks)][-1]


def _earns_its_futures(judge: Judge, policy: Term, plain: Term, blocks: list[Block]) -> bool:
    """Futures surely take time from the routes, and few replays can hardly show what they add."""
    if policy == plain or policy.operator != "FORESEE" or policy in judge.job.start:
        return True
    behind = map(operator.sub, judge.merits(plain, blocks), judge.merits(policy, blocks))
    return is_worse(list(behind), _SURE_OF_FUTURES)


def _on_training_days(judge: Judge, rng: Rng) -> list[Block]:
    if not judge.job.waves:
        return _blocks(judge, judge.job.training, rng)
    return _blocks(judge, rng.shuffled(judge.job.training), rng)[:_MOST_REPLAYS]


def _blocks(judge: Judge, days: Sequence[int], rng: Rng) -> list[Block]:
    """Each seed on every day."""
    seeds = max(judge.job.settings.final_runs, math.ceil(_FEWEST_COMPARISONS / len(days)))
    is_mixed = judge.job.shortest < 1  # A seed then stands for a budget too.
    return [
        (day, rng.seed() if is_mixed else seed)
        for seed in [rng.seed() for _ in range(seeds)]
        for day in days
    ]


def _prunings(judge: Judge, term: Term, blocks: list[Block]) -> Iterator[Term]:
    """Ever smaller terms that do no worse."""
    for _ in range(_MOST_PRUNINGS if judge.job.settings.prune else 0):
        if (smaller := _pruned(judge, term, blocks)) is None:
            break
        yield (term := smaller)


def _score(judge: Judge, term: Term, blocks: list[Block]) -> Score:
    judge.measure([term], blocks)
    measures, member = judge.measures(term, blocks), judge.member(term, blocks)
    seeds = dict.fromkeys(seed for _, seed in blocks)
    runs = [[block for block in blocks if block[1] == seed] for seed in seeds]
    whole_runs = (run for run in runs if len(run) == len(runs[0]))
    return Score(
        value=member.value,
        cost=fmean(measure.cost for measure in measures),
        routes=fmean(measure.routes for measure in measures),
        insertions=fmean(measure.insertions for measure in measures),
        work=fmean(measure.work for measure in measures),
        deviation=pstdev(fmean(m.cost for m in judge.measures(term, run)) for run in whole_runs),
        within_budget=member.cost <= ADMITTED,
    )


def _pruned(judge: Judge, term: Term, blocks: list[Block]) -> Term | None:
    """A term with one step less that does no worse. Half the field goes at each stage."""
    smaller = (t for _, t in shrinkings(term) if is_sensible(t) and belongs(t, judge.job.legal))
    field = list(dict.fromkeys(smaller))
    done = FIRST_TEST
    while len(field) > 1:
        stage = blocks[:done]
        judge.measure(field, stage)
        field.sort(key=lambda rival: (judge.member(rival, stage).value, size(rival)))
        field, done = field[: len(field) // 2], 2 * done
    judge.measure([term, *field], blocks)
    bar = judge.member(term, blocks).value
    return next((rival for rival in field if judge.member(rival, blocks).value <= bar), None)
