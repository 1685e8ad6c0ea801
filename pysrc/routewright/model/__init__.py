"""Routing problems as users state them, and the schedules that answer them."""

from routewright.model.instance import Instance, Rule
from routewright.model.places import Customer, Depot
from routewright.model.schedule import Schedule, Stop
from routewright.model.vehicle import Break, Vehicle

__all__ = [
    "Break",
    "Customer",
    "Depot",
    "Instance",
    "Rule",
    "Schedule",
    "Stop",
    "Vehicle",
]
