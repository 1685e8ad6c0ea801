"""The final evaluation: chooses the term to return, on fresh seeds, and measures it."""

from contextlib import suppress
from itertools import cycle, islice
from statistics import fmean, pstdev

from routewright.learning.breeding.diet import shrinkings
from routewright.learning.breeding.shapes import is_sensible, size
from routewright.learning.judging.evaluate import rank_by_runs
from routewright.learning.judging.judge import ADMITTED, Block, Judge, SpentError
from routewright.learning.judging.race import FIRST_TEST
from routewright.learning.result import Score
from routewright.learning.verdict import Verdict, difference, is_noise, time_to_match
from routewright.rng import Rng
from routewright.terms import Term

_MOST_PRUNINGS = 4
# With few instances, more seeds keep luck from deciding.
_FEWEST_COMPARISONS = 24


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
    for _ in range(_MOST_PRUNINGS if job.settings.prune else 0):
        if (smaller := _pruned(judge, verdict.term, blocks)) is None:
            break
        verdict.term, verdict.score = smaller, _score(judge, smaller, blocks)


def _against_the_default(judge: Judge, finalists: list[Term], verdict: Verdict, rng: Rng) -> None:
    """The stages come in the order of their worth, and each leaves solves for the later ones."""
    job, term, default = judge.job, finalists[0], judge.job.default()
    if job.shipped and not job.start:
        verdict.term = default
        verdict.sentence = "There was no time to test a new term, so this is the default."
    count = max(job.settings.final_runs * len(job.training), _FEWEST_COMPARISONS)
    seeds = [rng.seed() for _ in range(count)]
    trained = [(index, seed) for seed in seeds for index in job.training][:count]
    solves = judge.affordable()
    finalists = finalists[: max(solves - 2, 1)]
    if finalists[1:]:
        # The seeds that pick the winner would flatter it, so they serve for nothing else.
        some = [(at, rng.seed()) for at, _ in trained[: max(solves // (3 * len(finalists)), 1)]]
        judge.measure(finalists, some)
        term = min(finalists, key=lambda rival: judge.member(rival, some).value)

    held_out = zip(islice(cycle(job.validation), count), seeds, strict=False)
    blocks = (list(held_out) or trained)[: max(judge.affordable() // 8, 1)]
    judge.measure([term, default], blocks)
    new, old = (judge.merits(rival, blocks) for rival in (term, default))
    gains = [theirs - ours for ours, theirs in zip(new, old, strict=True)]
    if job.validation:
        verdict.validation = {"learned": fmean(new), "shipped": fmean(old)}
    days = len({index for index, _ in blocks})
    where = f"On {days} {'held-out' if job.validation else 'training'} day{'s' * (days > 1)}"
    found = f"{where}, {difference(judge, term, blocks)}"
    verdict.term = default if job.shipped and fmean(new) >= fmean(old) else term
    verdict.sentence = f"{found}, which is within the noise." if is_noise(gains) else f"{found}."
    if verdict.term == default:
        verdict.sentence = f"{where}, nothing beat the default, so this is it."

    scored = trained[: job.settings.final_runs * len(job.training)]
    verdict.score = _score(judge, verdict.term, scored[: max(judge.affordable() // 4, 1)])
    is_ahead = fmean(gains) > 0 and not is_noise(gains)
    if is_ahead and (needed := time_to_match(judge, term, blocks, fmean(gains))):
        verdict.sentence = f"{found}, which needs {needed} to match it."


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
