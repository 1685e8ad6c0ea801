"""One learning run, from the first pool to the result."""

import logging
import math
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from typing import Any

from routewright.choices import Objective
from routewright.errors import InputError, positive, whole
from routewright.formats.files import as_path
from routewright.learning import loop
from routewright.learning.checkpoint import Checkpoint
from routewright.learning.finish import finish
from routewright.learning.grammar import belongs, grammar_from
from routewright.learning.job import Instances, Job, budget_from, checked_problems
from routewright.learning.judging.judge import Judge, SpentError
from routewright.learning.ladder import with_cuts
from routewright.learning.loop import State
from routewright.learning.pacing import progress
from routewright.learning.result import Iteration, LearnResult
from routewright.learning.settings import Settings, resolve_settings
from routewright.learning.verdict import Verdict
from routewright.model import Instance
from routewright.model.plan import StepRecord
from routewright.model.problems import problem_of
from routewright.solving.budget import checked_seed, resource_target
from routewright.solving.cluster import machines
from routewright.solving.runner import Runner
from routewright.solving.solver import TermLike, resolve_term, solve
from routewright.terms import Term, sort_of

Listener = Callable[[Iteration, float], object]
_LOG = logging.getLogger(__name__)


def learn(
    instances: Instances,
    *,
    objective: Objective = "distance",
    insertions: int | None = None,
    seconds: float | None = None,
    shortest: float | None = None,
    grammar: str | Iterable[str] = "full",
    iterations: int | None = None,
    time_limit: float | None = None,
    settings: Settings | str | PathLike[str] | None = None,
    start: Iterable[TermLike] = (),
    target_routes: Sequence[int] | None = None,
    seed: int = 1,
    threads: int | None = None,
    client: Any = None,
    checkpoint: str | PathLike[str] | None = None,
    on_iteration: Listener | None = None,
) -> LearnResult:
    """Breed the best term for these instances, this objective and one budget for each solve.

    Without a `time_limit`, the same arguments give the same term on any machine. Ctrl-C returns
    the best so far, marked as `interrupted`.

    Args:
        instances: Or public sets such as "solomon:R1", or files and folders that `read` needs no
            options for.
        insertions: The budget of one solve, in the paper's measure.
        seconds: Or in seconds, which are counted as work.
        shortest: Learn for every budget from so many seconds up to `seconds`.
        grammar: "full", "paper" for the paper's operators, or a set of operators by name.
        iterations: 40 by default, or as many as the time limit allows.
        time_limit: Seconds on the wall clock for all of the learning.
        settings: Or the name of one of the paper's pools, or a file from `tune`.
        start: Terms for the first pool, which race as they are given.
        target_routes: With "fleet", a number of routes for each instance that is few enough.
        threads: All cores by default.
        client: A `dask.distributed` client or a scheduler's address, to run on instead.
        checkpoint: A file that is saved after each iteration, and resumed from if it exists.
        on_iteration: Gets each iteration's record, and the progress from 0 to 1.
    """
    started, listed = time.monotonic(), checked_problems(instances, objective)
    goal = problem_of(listed[0]).objective(objective)
    if target_routes is not None and len(target_routes) != len(listed):
        raise InputError(f"target_routes needs a number for each of the {len(listed)} instances")
    targets: Sequence[int | None] = [None] * len(listed) if target_routes is None else target_routes
    method, chosen = grammar_from(grammar)
    if iterations is None and time_limit is None:
        iterations = 40
    job = Job(
        problems=listed,
        targets=tuple(resource_target(goal, target) for target in targets),
        objective=goal,
        budget=budget_from(insertions, seconds),
        grammar=method,
        settings=resolve_settings(settings),
        seed=checked_seed(seed),
        iterations=None if iterations is None else whole("iterations", iterations, 1),
        time_limit=None if time_limit is None else positive("time_limit", time_limit),
        chosen=chosen,
        shortest=_shortest_share(shortest, seconds, method),
    )
    job = replace(job, start=_starting_terms(start, job))
    file = None if checkpoint is None else Checkpoint(as_path(checkpoint), job)
    with machines(threads, client, job.time_limit) as available:
        job = with_cuts(replace(job, workers=available.workers))
        return run_job(job, available.runner(job.all_problems), file, on_iteration, started)


def run_job(
    job: Job,
    runner: Runner,
    file: Checkpoint | None = None,
    listener: Listener | None = None,
    started: float | None = None,
) -> LearnResult:
    """`started` is when the time limit began, on the monotonic clock."""
    judge = Judge(job, runner)
    state = file.restore(judge) if file else State()
    started = (started or time.monotonic()) - (state.history[-1].seconds if state.history else 0)
    verdict, interrupted = None, False
    try:
        with suppress(SpentError):
            for record in loop.iterations(judge, state, started):
                if file:
                    file.save(judge, state)
                _LOG.info("iteration %d has the value %.5f", record.number, record.value)
                if listener:
                    listener(record, min(progress(job, state.history), 1.0))
        judge.deadline = started + (job.time_limit or math.inf)
        judge.ration = job.total_work or math.inf
        candidates = loop.finalists(job, state)
        verdict = Verdict(candidates[0])
        finish(judge, candidates, verdict)
    except KeyboardInterrupt:
        interrupted = True
    return _result(judge, state, verdict or Verdict(loop.best_so_far(job, state)), interrupted)


def _shortest_share(shortest: float | None, seconds: float | None, method: str) -> float:
    if shortest is None:
        return 1.0
    if seconds is None or method == "paper":
        raise InputError("shortest needs seconds, and a grammar whose terms fill their budget")
    if positive("shortest", shortest) > seconds:
        raise InputError(f"shortest must be at most seconds, which is {seconds:g}")
    return max(shortest / seconds, 1e-6)


def _starting_terms(given: Iterable[TermLike], job: Job) -> tuple[Term, ...]:
    """An Optimize term gets the first build that it would run after anyway."""
    listed = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    terms = [resolve_term(term)[0] for term in listed]
    for term in terms:
        if not belongs(term, job.legal) or (job.grammar == "paper" and term.has_formulas):
            grammar = "the grammar" if job.chosen else "the paper's grammar"
            raise InputError(f"the starting term {term} is not in {grammar}")
    plain = Term("INSERT", (0,))
    return tuple(t if sort_of(t) == "Build" else Term("DO", (), (plain, t)) for t in terms)


def _result(judge: Judge, state: State, verdict: Verdict, interrupted: bool) -> LearnResult:
    job = judge.job
    return LearnResult(
        term=verdict.term,
        objective=job.objective,
        budget=job.budget,
        grammar=job.grammar_name,
        seed=job.seed,
        settings=job.settings,
        trained_on=tuple(problem_of(job.problems[index]).name for index in job.training),
        validated_on=tuple(problem_of(job.problems[index]).name for index in job.validation),
        score=verdict.score,
        validation=verdict.validation,
        is_shipped=verdict.term == job.shipped,
        interrupted=interrupted,
        work=judge.work,
        steps=_steps(judge, verdict.term) if verdict.score and not interrupted else (),
        history=tuple(state.history),
        verdict=verdict.sentence if job.grammar == "full" else "",
    )


def _steps(judge: Judge, term: Term) -> tuple[StepRecord, ...]:
    """From one more solve, in what time is left."""
    job, left = judge.job, judge.deadline - time.monotonic()
    problem = job.problems[job.training[0]]
    if not isinstance(problem, Instance) or job.waves or left <= 0:
        return ()
    _, work, insertions = job.limits(term)
    options: dict[str, Any] = {"objective": job.objective, "work": work, "insertions": insertions}
    return solve(problem, term, time_limit=job.time_limit and left, **options).steps
