"""One learning run, from the first pool to the result."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from typing import Any

from routewright.choices import Grammar, Objective
from routewright.errors import InputError, one_of, positive, whole
from routewright.formats.files import as_path
from routewright.learning import loop
from routewright.learning.breeding.shapes import belongs, sort_of
from routewright.learning.checkpoint import Checkpoint
from routewright.learning.finish import Verdict, finish
from routewright.learning.job import Instances, Job, budget_from, checked_problems
from routewright.learning.judging.judge import Judge
from routewright.learning.loop import State, best_so_far, progress
from routewright.learning.result import Iteration, LearnResult
from routewright.learning.settings import Settings, resolve_settings
from routewright.model import Instance, problems
from routewright.model.plan import StepRecord
from routewright.solving.budget import checked_seed, resource_target
from routewright.solving.cluster import runner_for
from routewright.solving.runner import Runner
from routewright.solving.solver import TermLike, resolve_term, solve
from routewright.terms import Term

Listener = Callable[[Iteration, float], object]


def learn(
    instances: Instances,
    *,
    objective: Objective = "distance",
    insertions: int | None = None,
    seconds: float | None = None,
    grammar: Grammar = "full",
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
        instances: Or files and folders of them, if `read` needs no options for those.
        insertions: The budget of one solve, in the paper's measure.
        seconds: Or in seconds, which are counted as work.
        grammar: "paper" keeps to the paper's operators.
        iterations: 40 by default, or as many as the time limit allows.
        time_limit: Seconds on the wall clock for all of the learning.
        settings: Or the name of one of the paper's pools, or a file from `tune`.
        start: Terms for the first pool.
        target_routes: With "fleet", a number of routes for each instance that is few enough.
        threads: All cores by default.
        client: A `dask.distributed` client or a scheduler's address, to run on instead.
        checkpoint: A file that is saved after each iteration, and resumed from if it exists.
        on_iteration: Gets each iteration's record, and the progress from 0 to 1.
    """
    listed = checked_problems(instances)
    goal = problems.objective_for(listed[0], objective)
    if target_routes is not None and len(target_routes) != len(listed):
        raise InputError(f"target_routes needs a number for each of the {len(listed)} instances")
    targets: Sequence[int | None] = [None] * len(listed) if target_routes is None else target_routes
    one_of("grammar", grammar, ("full", "paper"))
    if iterations is None and time_limit is None:
        iterations = 40
    job = Job(
        problems=listed,
        targets=tuple(resource_target(goal, target) for target in targets),
        objective=goal,
        budget=budget_from(insertions, seconds),
        grammar=grammar,
        settings=resolve_settings(settings),
        seed=checked_seed(seed),
        iterations=None if iterations is None else whole("iterations", iterations, 1),
        time_limit=None if time_limit is None else positive("time_limit", time_limit),
        start=_starting_terms(start, grammar),
    )
    file = None if checkpoint is None else Checkpoint(as_path(checkpoint), job)
    with runner_for(listed, threads, client) as runner:
        return run_job(job, runner, file, on_iteration)


def run_job(
    job: Job, runner: Runner, file: Checkpoint | None = None, listener: Listener | None = None
) -> LearnResult:
    started = time.monotonic()
    judge = Judge(job, runner)
    state = file.restore(judge) if file else State()
    started -= state.history[-1].seconds if state.history else 0
    judge.deadline = started + (job.time_limit or math.inf)
    verdict, interrupted = None, False
    try:
        for record in loop.iterations(judge, state, started):
            if file:
                file.save(judge, state)
            if listener:
                listener(record, min(progress(job, state), 1.0))
        verdict = Verdict(state.elites[0].term)
        finish(
            judge, list(dict.fromkeys([*(m.term for m in state.elites), *state.winners])), verdict
        )
    except KeyboardInterrupt:
        interrupted = True
    except TimeoutError:
        if time.monotonic() < judge.deadline - 0.05:
            raise  # Not ours, but from a user's rule.
    return _result(judge, state, verdict or Verdict(best_so_far(job, state)), interrupted)


def _starting_terms(given: Iterable[TermLike], grammar: Grammar) -> tuple[Term, ...]:
    listed = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    terms = [resolve_term(term)[0] for term in listed]
    for term in terms:
        if not belongs(term, grammar):
            raise InputError(f"the starting term {term} is not in the paper's grammar")
    plain = Term("INSERT", (0,))
    return tuple(t if sort_of(t) == "Build" else Term("DO", (), (plain, t)) for t in terms)


def _result(judge: Judge, state: State, verdict: Verdict, interrupted: bool) -> LearnResult:
    job = judge.job
    return LearnResult(
        term=verdict.term,
        objective=job.objective,
        budget=job.budget,
        grammar=job.grammar,
        seed=job.seed,
        settings=job.settings,
        trained_on=tuple(problems.name(job.problems[index]) for index in job.training),
        validated_on=tuple(problems.name(job.problems[index]) for index in job.validation),
        score=verdict.score,
        validation=verdict.validation,
        is_shipped=verdict.term == job.shipped,
        interrupted=interrupted,
        work=judge.work,
        steps=_steps(job, verdict) if verdict.score and not interrupted else (),
        history=tuple(state.history),
    )


def _steps(job: Job, verdict: Verdict) -> tuple[StepRecord, ...]:
    if not isinstance(problem := job.problems[job.training[0]], Instance):
        return ()
    _, work, insertions = job.limits(verdict.term)
    objective: Any = job.objective
    return solve(problem, verdict.term, objective=objective, work=work, insertions=insertions).steps
