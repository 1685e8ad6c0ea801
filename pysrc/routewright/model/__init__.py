"""Problems as users state them, and the plans that answer them."""

from routewright.model.assignment import Assignment
from routewright.model.custom import Domain
from routewright.model.instance import Instance, Rule
from routewright.model.matrices import Profile
from routewright.model.others import FrequencyAllocation, GeneralisedAssignment, Roster
from routewright.model.packing import BinPacking
from routewright.model.places import Customer, Depot
from routewright.model.schedule import Schedule, Stop
from routewright.model.units import Units
from routewright.model.vehicle import Break, Vehicle

__all__ = [
    "Assignment",
    "BinPacking",
    "Break",
    "Customer",
    "Depot",
    "Domain",
    "FrequencyAllocation",
    "GeneralisedAssignment",
    "Instance",
    "Profile",
    "Roster",
    "Rule",
    "Schedule",
    "Stop",
    "Units",
    "Vehicle",
]
