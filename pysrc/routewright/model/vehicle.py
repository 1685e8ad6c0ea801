"""Vehicle types and their drivers' breaks."""

import itertools
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from routewright import limits
from routewright.errors import InputError, positive, real, whole
from routewright.model import values
from routewright.model.places import shown_details
from routewright.model.values import Window

_LIMITS = ("max_duration", "max_distance", "max_driving", "overtime_after")
_COUNTS = ("max_reloads", "max_stops")
_COSTS = [f"{of}_cost" for of in ("fixed", "distance", "time", "driving", "service", "overtime")]


@dataclass(frozen=True, repr=False)
class Break:
    """A driver who is out when `window` closes must have started the break within it.

    It is taken at a stop or on the road, never during service. If it is `required`, every route
    holds it, even one that could end sooner or start later. With `max_load`, it is taken only
    while no more than that is on board.
    """

    window: Window
    length: float
    _: KW_ONLY
    required: bool = False
    max_load: float | Sequence[float] = math.inf

    def __post_init__(self) -> None:
        window = values.window("break's window", self.window)
        length = real("the break's length", self.length)
        max_load = values.amounts("max_load", self.max_load, unlimited=True)
        values.settle(self, window=window, length=length, max_load=max_load)

    __repr__ = values.brief_repr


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
        open_start: Whether the route starts at its first stop.
        reload_depots: The names of the depots where it may reload between two trips.
        max_stops: The most customers on a route; each stop of a pair counts.
        max_driving: The most time on the road.
        driving_cost: Paid per unit of time on the road.
        service_cost: Paid per unit of set-up and service time.
        overtime_cost: Paid on top, per unit of the route's duration beyond `overtime_after`.
        speed: Its own, in the unit of the instance's. Its travel times scale by their ratio.
        profile: The name of the instance's profile that has its roads.
        details: Your own, such as a plate. The search ignores them, and outputs show them.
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
    open_start: bool = False
    reload_depots: Collection[str] = ()
    max_reloads: int | None = None
    max_stops: int | None = None
    max_driving: float = math.inf
    driving_cost: float = 0.0
    service_cost: float = 0.0
    overtime_after: float = math.inf
    overtime_cost: float = 0.0
    speed: float | None = None
    profile: str | None = None
    details: Mapping[str, Any] | None = values.details_field()

    def __post_init__(self) -> None:
        given = vars(self)
        values.settle(
            self,
            name=str(self.name),
            count=None if self.count is None else whole("the number of vehicles", self.count),
            capacity=values.amounts("capacity", self.capacity, unlimited=True),
            shift=None if self.shift is None else values.window("shift", self.shift),
            **{name: real(name, given[name], unlimited=True) for name in _LIMITS},
            **{name: real(name, given[name]) for name in _COSTS},
            **{name: whole(name, given[name]) for name in _COUNTS if given[name] is not None},
            skills=values.labels("skills", self.skills),
            breaks=_in_order(self.breaks),
            reload_depots=values.labels("reload_depots", self.reload_depots),
            speed=None if self.speed is None else positive("speed", self.speed),
        )
        if self.open_route and self.end_depot is not None:
            raise InputError("an open route has no end depot")
        if self.max_reloads and not self.reload_depots:
            raise InputError("max_reloads needs reload_depots")
        if self.overtime_cost and self.overtime_after == math.inf:
            raise InputError("overtime_cost needs overtime_after")

    __repr__ = values.brief_repr


def home_of(vehicle: Vehicle, first_depot: str) -> str | None:
    """The name of the depot where its routes end, if they are not open."""
    return None if vehicle.open_route else vehicle.end_depot or vehicle.start_depot or first_depot


def drivers_of(fleet: Sequence[Vehicle]) -> dict[str, set[str]]:
    """The names of the vehicles by what else they go by, in lower case: that name, or what their
    column of drivers says."""
    found: dict[str, set[str]] = {}
    for vehicle in fleet:
        for name in (vehicle.name, *_drivers_in(shown_details(vehicle))):
            found.setdefault(name.casefold(), set()).add(vehicle.name)
    return found


def driver_in(details: Mapping[str, Any]) -> str | None:
    """What the first of a vehicle's columns of drivers says."""
    return next(iter(_drivers_in(details)), None)


def _drivers_in(details: Mapping[str, Any]) -> list[str]:
    return [str(text) for key, text in details.items() if "driver" in key.casefold()]


def _in_order(breaks: Sequence[Break]) -> tuple[Break, ...]:
    if not values.is_many(breaks) or not all(isinstance(pause, Break) for pause in breaks):
        raise InputError("breaks must be a list of Break")
    if len(breaks) > limits.BREAKS:
        raise InputError(f"{len(breaks)} breaks are over the limit of {limits.BREAKS}")
    ordered = tuple(sorted(breaks, key=lambda pause: pause.window))
    if any(b.window[1] < a.window[1] for a, b in itertools.pairwise(ordered)):
        raise InputError("one break's window lies inside another's, so their order is unclear")
    return ordered
