"""Learns vehicle routing algorithms, and solves with them.

The names in `__all__` are the public interface. Every submodule is private.
"""

from routewright._native import VERSION as __version__
from routewright.domains import Assignment, BinPacking, Domain
from routewright.errors import InputError
from routewright.formats.reading import read, read_plan
from routewright.generating import generate
from routewright.goal import WORK_PER_SECOND
from routewright.learning import Iteration, LearnResult, Settings, learn
from routewright.model import Break, Customer, Depot, Instance, Schedule, Stop, Vehicle
from routewright.plan import Plan, check
from routewright.solving import solve
from routewright.terms import Term
from routewright.tuning import SearchSpace, TuneResult, tune

__all__ = [
    "WORK_PER_SECOND",
    "Assignment",
    "BinPacking",
    "Break",
    "Customer",
    "Depot",
    "Domain",
    "InputError",
    "Instance",
    "Iteration",
    "LearnResult",
    "Plan",
    "Schedule",
    "SearchSpace",
    "Settings",
    "Stop",
    "Term",
    "TuneResult",
    "Vehicle",
    "__version__",
    "check",
    "generate",
    "learn",
    "read",
    "read_plan",
    "solve",
    "tune",
]
