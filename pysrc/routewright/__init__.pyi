from .benchmark.bench import bench
from .benchmark.comparison import Comparison
from .benchmark.result import BenchResult
from .errors import InputError
from .formats.plans.reading import read_plan
from .formats.plans.usual import with_usual_drivers
from .learning import Iteration, LearnResult, Settings, learn
from .model import Break, Customer, Depot, Instance, Profile, Schedule, Stop, Units, Vehicle
from .model.assignment import Assignment
from .model.custom import Domain
from .model.generating import generate
from .model.others.frequency import FrequencyAllocation
from .model.others.generalised import GeneralisedAssignment
from .model.others.roster import Roster
from .model.packing import BinPacking
from .model.plan import Plan, Quote, check
from .model.snapshot import Snapshot
from .solving.budget import WORK_PER_SECOND
from .solving.dispatching import dispatch, replay
from .solving.features import features
from .solving.solver import solve
from .sources.reading import read
from .terms import Term
from .tuning import SearchSpace, TuneResult, tune

__version__: str
__all__ = [
    "WORK_PER_SECOND",
    "Assignment",
    "BenchResult",
    "BinPacking",
    "Break",
    "Comparison",
    "Customer",
    "Depot",
    "Domain",
    "FrequencyAllocation",
    "GeneralisedAssignment",
    "InputError",
    "Instance",
    "Iteration",
    "LearnResult",
    "Plan",
    "Profile",
    "Quote",
    "Roster",
    "Schedule",
    "SearchSpace",
    "Settings",
    "Snapshot",
    "Stop",
    "Term",
    "TuneResult",
    "Units",
    "Vehicle",
    "bench",
    "check",
    "dispatch",
    "features",
    "generate",
    "learn",
    "read",
    "read_plan",
    "replay",
    "solve",
    "tune",
    "with_usual_drivers",
]
