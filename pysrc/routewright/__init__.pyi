from .domains import Assignment, BinPacking, Domain
from .errors import InputError
from .formats.reading import read, read_plan
from .generating import generate
from .goal import WORK_PER_SECOND
from .learning import Iteration, LearnResult, Settings, learn
from .model import Break, Customer, Depot, Instance, Schedule, Stop, Vehicle
from .plan import Plan, check
from .solving import solve
from .terms import Term
from .tuning import SearchSpace, TuneResult, tune

__version__: str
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
    "check",
    "generate",
    "learn",
    "read",
    "read_plan",
    "solve",
    "tune",
]
