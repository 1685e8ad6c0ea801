"""Solves a list of cases, and sets the results beside the published ones."""

import copy
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from typing import Any, NamedTuple

from routewright.benchmark.published import best_known
from routewright.formats.reading import routing_only
from routewright.model.assignment import Assignment
from routewright.model.plan import Plan, required_unserved
from routewright.model.problems import problem_of
from routewright.model.snapshot import Snapshot
from routewright.solving.cluster import await_workers, connected, unchanged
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


TracedRow = tuple[Row, tuple[Snapshot, ...]]


def run_cases(
    cases: Sequence[Case],
    seeds: Sequence[int],
    terms: Sequence[Any],
    jobs: int,
    client: Any,
    objective: str,
    limits: dict[str, Any],
) -> Iterator[TracedRow]:
    """Yields each run, made within these `limits` of `solve` on `jobs` threads or a cluster. The
    terms take turns, so that a machine whose speed drifts favours none."""
    options = [limits | {"objective": objective, "term": term} for term in terms]
    runs = list(product(range(len(cases)), seeds, options))
    if client is not None:
        with connected(client) as live:
            await_workers(live)
            sent = [live.submit(unchanged, case, pure=False) for case in cases]
            futures = [live.submit(_run, sent[at], *rest, pure=False) for at, *rest in runs]
            yield from (future.result() for future in futures)
    elif jobs > 1:
        with ThreadPoolExecutor(jobs) as pool:
            yield from pool.map(lambda run: _run(cases[run[0]], *run[1:]), runs)
    else:
        yield from (_run(cases[run[0]], *run[1:]) for run in runs)


def _run(case: Case, seed: int, options: dict[str, Any]) -> TracedRow:
    # A copy has nothing prepared, so every run pays for its set-up.
    given = copy.copy(case.problem)
    started = time.perf_counter()
    result: Plan | Assignment
    if problem_of(given).waves:
        result = replay(routing_only(given), history=case.history, seed=seed, **options)
    else:
        result = solve(given, seed=seed, **options)
    seconds = time.perf_counter() - started
    if result.interrupted:
        raise KeyboardInterrupt
    rounding, routes, distance, unserved = "exact", 0, 0.0, len(result.unserved)
    if isinstance(result, Plan):
        rounding, routes, distance = result.instance.rounding, len(result.routes), result.distance
        unserved = len(required_unserved(result))
    known = case.set and best_known(case.set, case.name, options["objective"], rounding)
    best_routes, best_cost = known or (None, None)
    # One more route makes a plan shorter, and worse.
    is_alike = not unserved and (options["objective"] != "fleet" or routes == best_routes)
    gap = 100 * (result.cost / best_cost - 1) if best_cost and is_alike else None
    where = (case.name, case.set, case.group, rounding, seed)
    found = (routes, distance, result.cost, unserved, result.insertions, seconds)
    return Row._make([*where, *found, best_routes, best_cost, gap]), result.trace
