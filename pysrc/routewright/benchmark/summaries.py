"""Means over the runs of a class, and of an instance."""

from collections.abc import Sequence
from statistics import fmean, stdev
from typing import Any, NamedTuple

from routewright.benchmark.published import Figure, in_paper
from routewright.benchmark.runs import Row

# The classes that the paper has results for, and how many instances each has.
_IN_PAPER = {"R1": 12, "C1": 9, "RC1": 8}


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


class Spread(NamedTuple):
    """The runs of one instance. `best`, `mean` and `deviation` are those of the cost."""

    instance: str
    runs: int
    routes: float
    unserved: float
    best: float
    mean: float
    deviation: float | None
    best_known: float | None
    gap: float | None


def of_instances(rows: Sequence[Row], objective: str) -> list[Spread]:
    """Sums up each instance's runs, which follow each other with rising seeds."""
    groups: list[list[Row]] = []
    for row in rows:
        if not groups or row.seed <= groups[-1][-1].seed or row[:2] != groups[-1][-1][:2]:
            groups.append([])
        groups[-1].append(row)
    return [_spread(group, objective) for group in groups]


def _spread(rows: list[Row], objective: str) -> Spread:
    best = min(rows, key=lambda row: (row.unserved, row.routes * (objective == "fleet"), row.cost))
    costs = [row.cost for row in rows]
    counts = len(rows), _mean(rows, "routes"), _mean(rows, "unserved")
    spread = best.cost, fmean(costs), stdev(costs) if rows[1:] else None
    return Spread(best.instance, *counts, *spread, best.best_cost, _mean(rows, "gap"))


def _mean(rows: list[Row], field: str) -> Any:
    values = [getattr(row, field) for row in rows]
    return None if None in values else fmean(values)


def of_classes(rows: Sequence[Row], objective: str) -> list[Summary]:
    """Sums up each class, and then all of them if there are several."""
    groups: dict[str, list[Row]] = {}
    is_one_set = len({row.set for row in rows}) == 1
    for row in rows:
        name = row.group if is_one_set or row.set in ("", row.group) else f"{row.set} {row.group}"
        groups.setdefault(name, []).append(row)
    groups |= {"all": list(rows)} if len(groups) > 1 else {}
    return [_summary(name, members, objective) for name, members in groups.items()]


def _summary(name: str, rows: list[Row], objective: str) -> Summary:
    count = len({row.instance for row in rows})
    is_one_class = {(row.set, row.group) for row in rows} == {("solomon", rows[0].group)}
    is_whole = is_one_class and count == _IN_PAPER.get(rows[0].group)
    paper = in_paper(rows[0].group, objective) if is_whole and _mean(rows, "best_cost") else None
    means = [_mean(rows, field) for field in Summary._fields[2:-2]]
    return Summary._make([name, count, *means, *(paper or Figure(None, None))])
