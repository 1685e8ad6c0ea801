"""A benchmark's mean gap against time."""

from bisect import bisect_right
from statistics import fmean

import numpy as np

from routewright.formats.stored import Document
from routewright.model.snapshot import Snapshot

Curve = list[tuple[float, float]]
_POINTS = 80


def curves_of(document: Document) -> dict[str, Curve]:
    """Returns each term's mean gap over time, from when all runs serve as many as in the end (under
    `fleet`, with as few routes). Without a best known, the gap is to the best run."""
    results, least = document.get("results", {"": document}), dict[tuple[str, str], float]()
    for run in (run for result in results.values() for run in result["runs"]):
        key = run["set"], run["instance"]
        least[key] = run["best_cost"] or min(least.get(key, run["cost"]), run["cost"])
    curves = {name: _curve(result, least) for name, result in results.items()}
    return {name: curve for name, curve in curves.items() if curve}


def _curve(result: Document, least: dict[tuple[str, str], float]) -> Curve:
    steps, is_fleet = [], result["objective"] == "fleet"
    for run, trace in zip(result["runs"], result["traces"], strict=False):
        if (best := least[run["set"], run["instance"]]) > 0 and trace:
            own = (it for it in map(Snapshot._make, trace) if it.unserved == run["unserved"])
            alike = (it for it in own if it.routes == run["routes"] or not is_fleet)
            steps.append([(it.seconds, 100 * (it.cost / best - 1)) for it in alike])
    if not (steps := [each for each in steps if each]):
        return []
    first, last = (max(each[end][0] for each in steps) for end in (0, -1))
    return [
        (time, fmean(each[max(bisect_right(each, (time, np.inf)) - 1, 0)][1] for each in steps))
        for time in np.geomspace(max(first, 1e-6), max(last, 1e-6), _POINTS).tolist()
    ]
