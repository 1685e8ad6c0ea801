from .benchmark.bench import bench as bench
from .benchmark.comparison import Comparison as Comparison
from .benchmark.result import BenchResult as BenchResult
from .errors import InputError as InputError
from .formats.plans.reading import read_plan as read_plan
from .formats.plans.usual import with_usual_drivers as with_usual_drivers
from .learning import (
    Iteration as Iteration,
    LearnResult as LearnResult,
    Settings as Settings,
    learn as learn,
)
from .model.assignment import Assignment as Assignment
from .model.custom import Domain as Domain
from .model.generating import generate as generate
from .model.instance import Instance as Instance
from .model.matrices import Profile as Profile
from .model.others.frequency import FrequencyAllocation as FrequencyAllocation
from .model.others.generalised import GeneralisedAssignment as GeneralisedAssignment
from .model.others.roster import Roster as Roster
from .model.packing import BinPacking as BinPacking
from .model.places import Customer as Customer, Depot as Depot
from .model.plan import Plan as Plan, Quote as Quote, check as check
from .model.schedule import Schedule as Schedule, Stop as Stop
from .model.snapshot import Snapshot as Snapshot
from .model.units import Units as Units
from .model.vehicle import Break as Break, Vehicle as Vehicle
from .solving.budget import WORK_PER_SECOND as WORK_PER_SECOND
from .solving.dispatching import dispatch as dispatch, replay as replay
from .solving.features import features as features
from .solving.solver import solve as solve
from .sources.reading import read as read
from .terms import Term as Term
from .tuning import SearchSpace as SearchSpace, TuneResult as TuneResult, tune as tune

__version__: str
