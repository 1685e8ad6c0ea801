"""Solves a list of cases, and sets the results beside the published ones."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from typing import Any, NamedTuple

from routewright.benchmark.published import best_known
from routewright.model import Instance
from routewright.model.others import Other
from routewright.model.plan import required_unserved
from routewright.model.snapshot import Snapshot
from routewright.solving.cluster import await_workers, connected
from routewright.solving.dispatching import replay
from routewright.solving.solver import solve
from routewright.sources.sets import Case


class Row(NamedTuple):
    """One run. `gap` is in percent of the best-known cost."""

    instance: str
    set: str
    group: str
    rounding: str
    seed: int
    routes: int
    distance: float
    cost: float
    unserved: int
    insertions: int
    seconds: float
    best_routes: float | None
    best_cost: float | None
    gap: float | None


Run = tuple[Row, tuple[Snapshot, ...]]


def run_cases(
    cases: Sequence[Case],
    seeds: Sequence[int],
    terms: Sequence[Any],
    jobs: int,
    client: Any,
    **options: Any,
) -> Iterator[Run]:
    """`options` are those of `solve`. `jobs` runs go side by side, or a cluster's worth. The terms
    take turns, so that a machine whose speed drifts favours none."""
    runs = list(product(range(len(cases)), seeds, [options | {"term": term} for term in terms]))
    if client is not None:
        with connected(client) as live:
            await_workers(live)
            sent = [live.submit(_same, case, pure=False) for case in cases]
            futures = [live.submit(_run, sent[at], *rest, pure=False) for at, *rest in runs]
            yield from (future.result() for future in futures)
    elif jobs > 1:
        with ThreadPoolExecutor(jobs) as pool:
            yield from pool.map(lambda run: _run(cases[run[0]], *run[1:]), runs)
    else:
        yield from (_run(cases[run[0]], *run[1:]) for run in runs)


def _same(case: Case) -> Case:
    return case


def _run(case: Case, seed: int, options: dict[str, Any]) -> Run:
    if isinstance(case.problem, Other):
        return _run_other(case, case.problem, seed, options)
    # A copy has nothing prepared, so every run pays for its set-up.
    instance: Instance = case.instance.replace()
    started = time.perf_counter()
    if instance.waves:
        plan = replay(instance, history=case.history, seed=seed, **options)
    else:
        plan = solve(instance, seed=seed, **options)
    seconds = time.perf_counter() - started
    if plan.interrupted:
        raise KeyboardInterrupt
    known = case.set and best_known(
        case.set, instance.name, options["objective"], instance.rounding
    )
    best_routes, best_cost = known or (None, None)
    unserved = len(required_unserved(plan))
    # One more route makes a plan shorter, and worse.
    is_alike = options["objective"] != "fleet" or len(plan.schedules) == best_routes
    gap = 100 * (plan.cost / best_cost - 1) if best_cost and is_alike and not unserved else None
    where = (instance.name, case.set, case.group, instance.rounding, seed)
    found = (len(plan.schedules), plan.distance, plan.cost, unserved, plan.insertions, seconds)
    return Row._make([*where, *found, best_routes, best_cost, gap]), plan.trace


def _run_other(case: Case, problem: Other, seed: int, options: dict[str, Any]) -> Run:
    started = time.perf_counter()
    answer = solve(problem, seed=seed, **options)
    seconds = time.perf_counter() - started
    if answer.interrupted:
        raise KeyboardInterrupt
    _, best = (case.set and best_known(case.set, problem.name, "distance", "exact")) or (None, None)
    gap = 100 * (answer.cost / best - 1) if best and answer.feasible else None
    where = (problem.name or type(problem).__name__, case.set, case.group, "exact", seed)
    found = (0, 0.0, answer.cost, len(answer.unserved), answer.insertions, seconds)
    return Row._make([*where, *found, None, best, gap]), answer.trace
