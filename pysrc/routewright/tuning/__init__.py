"""Searches the learner's settings with Optuna, which is loaded only when `tune` runs."""

from routewright.tuning.result import TuneResult
from routewright.tuning.space import SearchSpace
from routewright.tuning.tuner import tune

__all__ = ["SearchSpace", "TuneResult", "tune"]
