"""Solves a list of cases, and sets the results beside the published ones."""

import csv
import io
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from routewright import doors
from routewright.benchmark.published import Figure, best_known, in_paper
from routewright.formats import stored
from routewright.formats.files import write_text
from routewright.formats.spreadsheet import as_cell
from routewright.model import Instance
from routewright.model.others import Other
from routewright.model.plan import required_unserved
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


class Summary(NamedTuple):
    """Means over one class of instances."""

    group: str
    instances: int
    routes: float
    cost: float
    unserved: float
    insertions: float
    seconds: float
    best_routes: float | None
    best_cost: float | None
    gap: float | None
    paper_routes: float | None
    paper_cost: float | None


def run_cases(
    cases: Sequence[Case], seeds: Sequence[int], jobs: int, client: Any, **options: Any
) -> Iterator[Row]:
    """`options` are those of `solve`. `jobs` runs go side by side, or a cluster's worth."""
    runs = [(index, seed) for index in range(len(cases)) for seed in seeds]
    if client is not None:
        with connected(client) as live:
            await_workers(live)
            sent = [live.submit(_same, case, pure=False) for case in cases]
            futures = [live.submit(_run, sent[i], seed, options, pure=False) for i, seed in runs]
            yield from (future.result() for future in futures)
    elif jobs > 1:
        with ThreadPoolExecutor(jobs) as pool:
            yield from pool.map(lambda run: _run(cases[run[0]], run[1], options), runs)
    else:
        yield from (_run(cases[index], seed, options) for index, seed in runs)


def _same(case: Case) -> Case:
    return case


def _run(case: Case, seed: int, options: dict[str, Any]) -> Row:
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
    gap = 100 * (plan.cost / best_cost - 1) if best_cost and not unserved else None
    where = (instance.name, case.set, case.group, instance.rounding, seed)
    found = (len(plan.schedules), plan.distance, plan.cost, unserved, plan.insertions, seconds)
    return Row._make([*where, *found, best_routes, best_cost, gap])


def _run_other(case: Case, problem: Other, seed: int, options: dict[str, Any]) -> Row:
    started = time.perf_counter()
    answer = solve(problem, seed=seed, **options)
    seconds = time.perf_counter() - started
    if answer.interrupted:
        raise KeyboardInterrupt
    _, best = (case.set and best_known(case.set, problem.name, "distance", "exact")) or (None, None)
    gap = 100 * (answer.cost / best - 1) if best and answer.feasible else None
    where = (problem.name or type(problem).__name__, case.set, case.group, "exact", seed)
    found = (0, 0.0, answer.cost, len(answer.unserved), answer.insertions, seconds)
    return Row._make([*where, *found, None, best, gap])


def summarise(rows: Sequence[Row], objective: str) -> list[Summary]:
    """One for each class, and one for all if there are several."""
    groups: dict[str, list[Row]] = {}
    is_one_set = len({row.set for row in rows}) == 1
    for row in rows:
        name = row.group if is_one_set or row.set in ("", row.group) else f"{row.set} {row.group}"
        groups.setdefault(name, []).append(row)
    groups |= {"all": list(rows)} if len(groups) > 1 else {}
    return [_summary(name, members, objective) for name, members in groups.items()]


def _summary(name: str, rows: list[Row], objective: str) -> Summary:
    def mean(field: str) -> Any:
        values = [getattr(row, field) for row in rows]
        return None if None in values else fmean(values)

    count = len({row.instance for row in rows})
    classes = {(row.set, row.group, count) for row in rows}
    is_whole_class = classes in (
        {("solomon", "R1", 12)},
        {("solomon", "C1", 9)},
        {("solomon", "RC1", 8)},
    )
    paper = in_paper(rows[0].group, objective) if is_whole_class and mean("best_cost") else None
    means = [mean(field) for field in Summary._fields[2:-2]]
    return Summary._make([name, count, *means, *(paper or Figure(None, None))])


def write_results(path: Path, document: stored.Document) -> None:
    """As CSV, with a row for each run, or else as JSON or a report."""
    if path.suffix.lower() != ".csv":
        return doors.write_document(document, path)
    text = io.StringIO()
    table = [Row._fields, *(run.values() for run in document["runs"])]
    csv.writer(text).writerows([as_cell(value) for value in row] for row in table)
    return write_text(path, text.getvalue())


_HEADINGS = {
    "group": ("class", ""),
    "instances": ("instances", ""),
    "routes": ("routes", ".2f"),
    "cost": ("distance", ".1f"),
    "unserved": ("unserved", ".2f"),
    "best_routes": ("best routes", ".2f"),
    "best_cost": ("best distance", ".1f"),
    "gap": ("gap %", "z.2f"),
    "paper_routes": ("paper routes", ".2f"),
    "paper_cost": ("paper distance", ".1f"),
    "insertions": ("insertions", ",.0f"),
    "seconds": ("seconds", ".3f"),
}


def as_table(classes: Sequence[dict[str, Any]]) -> tuple[list[str], list[list[str]]]:
    """Headings and rows of text, without the columns that have nothing to say."""
    shown = [
        key
        for key in _HEADINGS
        if any(row[key] or (key == "gap" and row[key] == 0) for row in classes)
    ]
    rows = [
        ["" if row[k] is None else format(row[k], _HEADINGS[k][1]) for k in shown]
        for row in classes
    ]
    headings = [_HEADINGS[key][0] for key in shown]
    return [it if "routes" in shown else it.replace("distance", "cost") for it in headings], rows
