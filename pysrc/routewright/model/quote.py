"""What one more order would cost."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from routewright.model.plan import Plan


@dataclass(frozen=True)
class Quote:
    """The cheapest way to add an order to a plan.

    Attributes:
        cost: What the routes then cost more.
        route: The number of the one that takes it.
    """

    cost: float
    route: int
    _make: "Callable[[], Plan]" = field(repr=False, compare=False)

    @cached_property
    def plan(self) -> "Plan":
        """With the order. Its instance has the new stops as its last places."""
        return self._make()
