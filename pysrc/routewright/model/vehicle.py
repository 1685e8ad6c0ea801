"""Vehicle types and their drivers' breaks."""

import itertools
import math
from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass

from routewright import limits
from routewright.errors import InputError, real, whole
from routewright.model import values
from routewright.model.values import Window


@dataclass(frozen=True)
class Break:
    """A driver who is out when `window` closes must have started the break within it.

    It is taken at a stop or on the road, never during service.
    """

    window: Window
    length: float

    def __post_init__(self) -> None:
        window = values.window("break's window", self.window)
        values.settle(self, window=window, length=real("the break's length", self.length))


@dataclass(frozen=True, repr=False)
class Vehicle:
    """A type of vehicle.

    Attributes:
        count: How many there are; None for as many as needed.
        capacity: One amount, or one for each dimension of demand.
        start_depot: The name of a depot; the first depot by default.
        end_depot: The name of a depot; `start_depot` by default.
        open_route: Whether the route ends at its last customer.
        shift: When the vehicle may be out; whenever its depots are open by default.
        fixed_cost: Paid for each vehicle used.
        time_cost: Paid per unit of time from departure to return.
    """

    name: str = "vehicle"
    _: KW_ONLY
    count: int | None = None
    capacity: float | Sequence[float] = math.inf
    start_depot: str | None = None
    end_depot: str | None = None
    open_route: bool = False
    shift: Window | None = None
    max_duration: float = math.inf
    max_distance: float = math.inf
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    time_cost: float = 0.0
    skills: Collection[str] = ()
    breaks: Sequence[Break] = ()

    def __post_init__(self) -> None:
        values.settle(
            self,
            name=str(self.name),
            count=None if self.count is None else whole("the number of vehicles", self.count),
            capacity=values.amounts("capacity", self.capacity, unlimited=True),
            shift=None if self.shift is None else values.window("shift", self.shift),
            max_duration=real("max_duration", self.max_duration, unlimited=True),
            max_distance=real("max_distance", self.max_distance, unlimited=True),
            fixed_cost=real("fixed_cost", self.fixed_cost),
            distance_cost=real("distance_cost", self.distance_cost),
            time_cost=real("time_cost", self.time_cost),
            skills=values.labels("skills", self.skills),
            breaks=_in_order(self.breaks),
        )
        if self.open_route and self.end_depot is not None:
            raise InputError("an open route has no end depot")

    __repr__ = values.brief_repr


def _in_order(breaks: Sequence[Break]) -> tuple[Break, ...]:
    if not values.is_many(breaks) or not all(isinstance(pause, Break) for pause in breaks):
        raise InputError("breaks must be a list of Break")
    if len(breaks) > limits.BREAKS:
        raise InputError(f"{len(breaks)} breaks are over the limit of {limits.BREAKS}")
    ordered = tuple(sorted(breaks, key=lambda pause: pause.window))
    if any(b.window[1] < a.window[1] for a, b in itertools.pairwise(ordered)):
        raise InputError("one break's window lies inside another's, so their order is unclear")
    return ordered
