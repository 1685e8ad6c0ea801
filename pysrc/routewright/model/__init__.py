"""Problems as users state them, and the plans that answer them."""

from routewright.model.instance import Instance
from routewright.model.matrices import Profile
from routewright.model.places import Customer, Depot
from routewright.model.schedule import Schedule, Stop
from routewright.model.units import Units
from routewright.model.vehicle import Break, Vehicle

__all__ = [
    "Break",
    "Customer",
    "Depot",
    "Instance",
    "Profile",
    "Schedule",
    "Stop",
    "Units",
    "Vehicle",
]
