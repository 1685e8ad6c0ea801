"""Breeds terms: invention, mutation, crossover and selection."""

from routewright.learning.learner import learn
from routewright.learning.result import Iteration, LearnResult
from routewright.learning.settings import Settings

__all__ = ["Iteration", "LearnResult", "Settings", "learn"]
