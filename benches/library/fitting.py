"""Fits how much each feature counts, when a problem is matched with the probes that are like it."""

from statistics import fmean

import numpy as np

from routewright.solving.features import Features
from routewright.solving.library import Probes, blend

_FIRST_WEIGHT, _FACTORS, _SWEEPS = 4.0, (0.5, 0.7, 1.4, 2.0), 6
# Few probes speak to most features, so a weight pays this for each doubling or halving, squared.
_RELUCTANCE = 0.001
# In the fit, a choice is spread over the terms that are expected within about so much of the best.
_SOFTNESS = 0.05


def fitted_weights(probes: str) -> dict[str, float]:
    """Those under which the other probes best foretell the winner of each, by coordinate search."""
    tables = [Probes.of(probes, purpose) for purpose in ("distance", "fleet")]

    def badness(weights: np.ndarray) -> float:
        regret = fmean(each for table in tables for each in _regrets(table, weights))
        return regret + _RELUCTANCE * float(np.sum(np.log2(weights / _FIRST_WEIGHT) ** 2))

    weights = np.full(len(Features._fields), _FIRST_WEIGHT)
    for _ in range(_SWEEPS):
        for one in np.eye(len(weights)):
            weights = min([weights, *(weights * factor**one for factor in _FACTORS)], key=badness)
    return dict(zip(Features._fields, weights.round(2).tolist(), strict=True))


def _regrets(table: Probes, weights: np.ndarray) -> list[float]:
    """For each probe, what it loses by the choice that all the others would make for it."""
    apart = np.abs(table.points[:, None] - table.points) @ weights
    np.fill_diagonal(apart, np.inf)
    expected = blend(apart, table.losses)
    chances = np.exp((expected.min(axis=1, keepdims=True) - expected) / _SOFTNESS)
    return ((chances * table.losses).sum(axis=1) / chances.sum(axis=1)).tolist()
