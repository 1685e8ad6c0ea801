"""The learning loop (section 4.2): rounds that start afresh, and a final one of their winners."""

import copy
import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, field

from routewright.learning.breeding.full.breed import FullBreeder, other_division
from routewright.learning.breeding.full.stock import Stock
from routewright.learning.breeding.paper.breed import PaperBreeder
from routewright.learning.dispatch.tuner import PolicyTuner, policies
from routewright.learning.job import Job
from routewright.learning.judging.evaluate import evaluate
from routewright.learning.judging.judge import Judge
from routewright.learning.judging.race import race, race_blocks
from routewright.learning.judging.tuning_race import TuningRace
from routewright.learning.ladder import rung_at, screening_share
from routewright.learning.member import Member
from routewright.learning.numbers.parameters import Parameters, places_of
from routewright.learning.numbers.selection import review
from routewright.learning.numbers.tuned import tuned
from routewright.learning.pacing import kept, progress, round_at
from routewright.learning.pruning import cut_down, trimmed
from routewright.learning.result import Iteration
from routewright.rng import Rng
from routewright.terms import Term
from routewright.terms.layout import distinct_steps

# For this first part of breeding, the founders are only tuned. Untuned, a part that would pay looks
# as if it did harm, and would be bred out.
_SETTLING = 0.3
# With less than any run of the learner gets, insertion is the best start. Narrow windows spoil the
# other builds, which then take longer to mend.
_HARDLY_ANY_BUDGET, _FOR_WINDOWS = "effort < 2", " + 8 * windows"
_HASTY_INSERTION = Term("INSERT", ("(effort > 1) + (effort > 2)",))


@dataclass
class State:
    """All that one iteration hands to the next, apart from the judge's runs."""

    elites: list[Member] = field(default_factory=list)
    winners: list[Term] = field(default_factory=list)
    history: list[Iteration] = field(default_factory=list)
    parameters: Parameters = field(default_factory=Parameters)


def iterations(judge: Judge, state: State, started: float) -> Iterator[Iteration]:
    """Iterate until the job is done, with a pause after each iteration."""
    job = judge.job
    while progress(job, state.history) < 1:
        # A last iteration may run over, but not by so much that no verdict is possible.
        most = 1 - kept(job, state.history) * 2 / 3
        judge.deadline = started + most * (job.time_limit or math.inf)
        judge.ration = most * (job.total_work or math.inf)
        (_iterate_on_waves if job.waves else _iterate)(judge, state, started)
        yield state.history[-1]


def _iterate(judge: Judge, state: State, started: float) -> None:
    """One iteration. If it raises, the state is as it was."""
    job, number = judge.job, len(state.history) + 1
    rng, done = Rng(job.seed, "iteration", number), progress(job, state.history)
    breeding = 1 - job.settings.refine_share if job.grammar == "full" else 1.0
    current, is_final = round_at(job, min(done / breeding, 0.999))
    elites, winners = state.elites, state.winners
    parameters = state.parameters.worth_keeping([member.term for member in elites])
    if elites and current != state.history[-1].round:
        elites, winners, parameters = [], [*winners, state.history[-1].term], Parameters()

    breeder = FullBreeder(job, parameters, rng) if job.grammar == "full" else PaperBreeder(job, rng)
    tuner = TuningRace(judge, parameters, rung_at(job, done), rng, done)
    is_settling = _tunes(job) and breeding < 1 and done < _SETTLING * breeding
    if refined := bool(elites) and (is_settling or done >= breeding - 1e-9):
        # The field narrows, so that the last runs all go to the leader.
        left = min((1 - done) / max(1 - breeding, 1e-9), 1)
        count = max(math.ceil(job.settings.elites * left**2), _finalist_count(job))
        elites = tuner.refine(elites[:count])
    else:
        seeds = [*(winners if is_final else []), *job.seeds]
        pool = breeder.offspring(elites) if elites else breeder.founders(seeds)
        pool = pool or [_plain(job, 0)]
        if job.settings.evaluation == "plain":
            elites = evaluate(judge, pool, rng)
        elif job.grammar == "paper":
            elites = race(judge, pool, [m.term for m in elites], race_blocks(judge, number))
        else:
            elites = tuner.select(pool, elites)
    if _tunes(job):
        places = {place.name: place for member in elites for place in places_of(member.term)}
        review(parameters, list(places.values()), job.genes, job.settings.formula_price, rng)

    best, seconds = _as_run(job, parameters, elites[0].term), time.monotonic() - started
    record = Iteration(number, current, best, elites[0].value, judge.work, seconds, refined)
    state.elites, state.winners, state.parameters = elites, winners, parameters
    state.history = [*state.history, record]


def _iterate_on_waves(judge: Judge, state: State, started: float) -> None:
    job, number = judge.job, len(state.history) + 1
    rng, done = Rng(job.seed, "iteration", number), progress(job, state.history)
    parameters = copy.deepcopy(state.parameters)
    best = PolicyTuner(judge, parameters, rng).iterate(done)
    refined, seconds = done >= 1 - job.settings.refine_share, time.monotonic() - started
    record = Iteration(number, 1, best.term, best.value, judge.work, seconds, refined)
    state.elites, state.parameters, state.history = [best], parameters, [*state.history, record]


def _tunes(job: Job) -> bool:
    return job.grammar == "full" and job.settings.evaluation == "race"


def _as_run(job: Job, parameters: Parameters, shape: Term) -> Term:
    if job.grammar == "paper":
        return shape
    term = trimmed(tuned(shape, parameters, job.genes), job.genes, job.settings.prune)
    # A gate that is kept makes a term larger than its shape. What came from a seed may be any size.
    most = max([job.settings.max_size, *(len(distinct_steps(seed)) for seed in job.seeds)])
    return _with_floor(job, cut_down(term, most, job.genes))


def _with_floor(job: Job, term: Term) -> Term:
    """A term for a range of budgets will also meet some that are far below any of its runs."""
    if job.shortest == 1 or term.operator != "DO" or not {"IF", "INSERT"} <= job.legal:
        return term
    first, rest = term.children
    if first.operator == "IF" and str(first.numbers[0]).startswith(_HARDLY_ANY_BUDGET):
        return term
    has_windows = any(day["windows"] for day in job.genes.sample)
    condition = _HARDLY_ANY_BUDGET + _FOR_WINDOWS * has_windows
    return Term("DO", (), (Term("IF", (condition,), (_HASTY_INSERTION, first)), rest))


def _plain(job: Job, level: int) -> Term:
    """For when there is nothing better."""
    if "INSERT" in job.legal:
        return Term("INSERT", (level,))
    return Stock(job, Rng(job.seed, "plain")).first_build().worked_out({})


def _finalist_count(job: Job) -> int:
    """A race of real solves knows its winner better than a final evaluation could."""
    return 1 if screening_share(job) == 1 else 2


def finalists(job: Job, state: State) -> list[Term]:
    """The terms for the final evaluation, the favourite first."""
    if job.waves:
        return [*policies(job, state.parameters), *job.start]
    terms = [_as_run(job, state.parameters, member.term) for member in state.elites]
    if _tunes(job):
        terms = terms[: _finalist_count(job)]
        if terms and job.cuts and "REGIONS" in job.legal:
            # Only real solves can tell whether regions pay.
            terms.insert(1, other_division(terms[0]))
    else:
        terms += state.winners
    if terms and job.grammar == "full":
        terms += job.start
    return list(dict.fromkeys(terms)) or [best_so_far(job, state)]


def best_so_far(job: Job, state: State) -> Term:
    """The best term that a round has ended with, or has at present."""
    if job.waves:
        return state.history[-1].term if state.history else policies(job, state.parameters)[0]
    latest = {entry.round: entry for entry in state.history}.values()
    if latest:
        return min(latest, key=lambda entry: entry.value).term
    seeds = [*job.start, *filter(None, [job.shipped])]
    if job.grammar == "paper":
        return [*seeds, _plain(job, 3)][0]
    untested = FullBreeder(job, Parameters(), Rng(job.seed, "untested")).invention()
    return [*seeds, untested.worked_out({})][0]
