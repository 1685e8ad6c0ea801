"""Student's t on paired differences."""

import math
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike


@cache
def t_quantile(probability: float, degrees: int) -> float:
    """Exact for one and two degrees of freedom; beyond, Abramowitz and Stegun's series 26.7.5."""
    if degrees == 1:
        return math.tan(math.pi * (probability - 0.5))
    if degrees == 2:
        return (2 * probability - 1) / math.sqrt(2 * probability * (1 - probability))
    z = NormalDist().inv_cdf(probability)
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + sum(term / degrees**power for power, term in enumerate(terms, 1))


def margin(samples: ArrayLike, probability: float) -> float:
    """With this probability, the true mean is less than so far above the samples' mean."""
    values = np.asarray(samples, dtype=np.float64)
    if len(values) < 2:
        return math.inf
    error = float(values.std(ddof=1)) / math.sqrt(len(values))
    return t_quantile(probability, len(values) - 1) * error


def p_value(samples: ArrayLike) -> float:
    """Two-sided, that the true mean is 0: Abramowitz and Stegun's finite sums 26.7.3 and 26.7.4."""
    values = np.asarray(samples, dtype=np.float64)
    degrees, error = len(values) - 1, float(values.std(ddof=1)) / math.sqrt(len(values))
    angle = math.atan2(abs(float(values.mean())), error * math.sqrt(degrees))
    total, term = 0.0, math.cos(angle) ** (degrees % 2)
    for power in range(degrees % 2, degrees - 1, 2):
        total, term = total + term, term * math.cos(angle) ** 2 * (power + 1) / (power + 2)
    within = math.sin(angle) * total
    return max(1 - (2 * (angle + within) / math.pi if degrees % 2 else within), 0.0)


def is_worse(differences: ArrayLike, confidence: float) -> bool:
    """Whether the differences are above 0, by a one-sided test."""
    return float(np.mean(np.asarray(differences))) > margin(differences, confidence) + 1e-12
