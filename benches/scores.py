"""From plans to figures."""

import json
import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise, product
from statistics import fmean, stdev
from typing import TypeVar

import routewright as rw
from benches.runner import CORES, RECORDS
from routewright.benchmark.published import best_known
from routewright.model.plan import required_unserved
from routewright.solving.solver import TermLike
from routewright.sources.sets import Case, load

T = TypeVar("T")


@cache
def _seen() -> set[str]:
    records = json.loads((RECORDS / "terms.json").read_text())
    return {name for record in records.values() for name in record["seen"]}


def unseen(source: str, objective: str = "distance", most: int | None = None) -> list[Case]:
    """Returns the instances that no shipped term has seen, or `most` of them, spread evenly."""
    cases = [c for c in load([source], objective) if f"{c.set}:{c.problem.name}" not in _seen()]
    return evenly(cases, most or len(cases))


def evenly(items: Sequence[T], most: int) -> list[T]:
    count = min(most, len(items))
    return [items[(2 * at + 1) * len(items) // (2 * count)] for at in range(count)]


def gap(case: Case, cost: float, objective: str = "distance") -> float:
    """Returns by how many per cent a cost is above the best known."""
    rounding = getattr(case.problem, "rounding", "exact")
    return 100 * (cost / best_known(case.set, case.problem.name, objective, rounding).distance - 1)


def mean_costs(
    days: Sequence[rw.Instance], term: TermLike | None, seconds: float, seeds: int
) -> list[float]:
    """Returns each day's mean cost with so many seconds of work. No term means the default."""

    def cost(day: rw.Instance, seed: int) -> float:
        plan = rw.solve(day, term, work=round(seconds * rw.WORK_PER_SECOND), seed=seed)
        assert not required_unserved(plan), f"{term} leaves customers of {day.name} out"
        return plan.cost

    with ThreadPoolExecutor(CORES) as pool:
        costs = list(pool.map(lambda run: cost(*run), product(days, range(101, 101 + seeds))))
    return means_of(seeds, costs)


def means_of(count: int, figures: Sequence[float]) -> list[float]:
    """Returns the mean of each `count` figures in a row."""
    return [fmean(figures[start : start + count]) for start in range(0, len(figures), count)]


def excesses(costs: Sequence[float], baselines: Sequence[float]) -> list[float]:
    """Returns by how many per cent each cost is above its baseline."""
    return [100 * (cost / baseline - 1) for cost, baseline in zip(costs, baselines, strict=True)]


def with_error(per_cents: Sequence[float], digits: int = 2) -> str:
    """The mean, with its standard error."""
    mean = f"{fmean(per_cents):+z.{digits}f}%"
    if len(per_cents) == 1:
        return mean
    return f"{mean} ± {stdev(per_cents) / math.sqrt(len(per_cents)):.{digits}f}"


def needs(behind: Mapping[float, float]) -> str:
    """The multiple of the budget at which a rival catches up, from how far behind it is at some.

    Between two of them, cost is taken to fall evenly with the logarithm of the budget.
    """
    if behind[min(behind)] < 0:
        return f"under {min(behind):g} x"
    for (less, before), (more, after) in pairwise(sorted(behind.items())):
        if after <= 0:
            return f"{less * (more / less) ** (before / (before - after or 1)):.1f} x"
    return f"more than {max(behind):g} x"
