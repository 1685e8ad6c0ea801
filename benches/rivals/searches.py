"""Simpler ways to find a term, which the learner must beat at equal work."""

from collections.abc import Callable
from statistics import fmean

import numpy as np

from routewright.learning.breeding.full.stock import Stock
from routewright.learning.job import Block, Job
from routewright.learning.judging.judge import Judge
from routewright.learning.learner import run_job
from routewright.learning.numbers.parameters import Parameter, Parameters, places_of
from routewright.learning.numbers.tuned import tuned
from routewright.rng import Rng
from routewright.solving.runner import Runner
from routewright.terms import Term

# Random search gives each term so many runs at first, and each round keeps a third of the terms.
_FIRST_RUNS, _ROUNDS = 2, 5
# CMA-ES gives all candidates of a generation the same runs.
_CANDIDATES, _RUNS = 24, 2


def learner(job: Job, runner: Runner) -> Term:
    return run_job(job, runner).term


def random_search(job: Job, runner: Runner) -> Term:
    """The learner's own inventions with random numbers, sifted by successive halving."""
    judge, rng = Judge(job, runner), Rng(job.seed, "random search")
    stock, per_round = Stock(job, rng, at_random=True), _solves(job) // _ROUNDS
    field = [stock.invention() for _ in range(per_round // _FIRST_RUNS)]
    blocks: list[Block] = []
    for _ in range(_ROUNDS):
        blocks += _blocks(job, rng, per_round // len(field))
        judge.measure(field, blocks)
        field.sort(key=lambda term: judge.member(term, blocks).value)
        field = field[: max(len(field) // 3, 1)]
    return field[0]


def cma_es(job: Job, runner: Runner) -> Term:
    """CMA-ES (Hansen, 2016) on the numbers of one wide term, averaged over the last quarter."""
    from cmaes import CMA

    judge, rng = Judge(job, runner), Rng(job.seed, "CMA-ES")
    stock = Stock(job, rng)
    walk = stock.walk(stock.mix(Term.parse("PLACE(50,50,50,50,50,50,20,16,20)")))
    shape = Term("DO", (), (Term("INSERT", (1,)), stock.part(stock.rows("Aim")[0], walk)))
    places = places_of(shape)

    def term_at(point: np.ndarray) -> Term:
        moved = {place.name: Parameter(float(x)) for place, x in zip(places, point, strict=True)}
        return tuned(shape, Parameters(moved), job.genes)

    bounds = np.array([place.limits for place in places])
    search = CMA(np.zeros(len(places)), 0.25, bounds, seed=job.seed, population_size=_CANDIDATES)
    means = []
    for _ in range(_solves(job) // (_CANDIDATES * _RUNS)):
        points, blocks = [search.ask() for _ in range(_CANDIDATES)], _blocks(job, rng, _RUNS)
        judge.measure(map(term_at, points), blocks)
        search.tell([(point, fmean(judge.merits(term_at(point), blocks))) for point in points])
        means.append(search.mean)
    return term_at(np.mean(means[-len(means) // 4 :], axis=0))


def _solves(job: Job) -> int:
    return (job.total_work or 0) // job.budget.expected_work


def _blocks(job: Job, rng: Rng, count: int) -> list[Block]:
    order = rng.shuffled(range(len(job.problems)))
    return [(order[turn % len(order)], rng.seed()) for turn in range(count)]


SEARCHES: dict[str, Callable[[Job, Runner], Term]] = {
    "learner": learner,
    "random search": random_search,
    "CMA-ES": cma_es,
}
