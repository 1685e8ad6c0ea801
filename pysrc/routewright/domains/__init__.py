"""Problems other than routing."""

from routewright.domains.assignment import Assignment
from routewright.domains.custom import Domain
from routewright.domains.packing import BinPacking

__all__ = ["Assignment", "BinPacking", "Domain"]
