"""Depots and customers."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from routewright import limits
from routewright.errors import InputError, real, whole
from routewright.model import values
from routewright.model.values import ALWAYS, Window


@dataclass(frozen=True, repr=False)
class Depot:
    """Where routes start or end, within `window`. With matrices, coordinates are optional.

    Attributes:
        reload_time: How long it takes to unload and load here between two trips.
        site: As for a customer.
    """

    name: str
    x: float | None = None
    y: float | None = None
    _: KW_ONLY
    window: Window = ALWAYS
    reload_time: float = 0.0
    site: str | None = None
    details: Mapping[str, Any] | None = values.details_field()

    def __post_init__(self) -> None:
        _settle_place(self)
        window = values.window("window", self.window)
        values.settle(self, window=window, reload_time=real("reload_time", self.reload_time))

    __repr__ = values.brief_repr


@dataclass(frozen=True, repr=False)
class Customer:
    """A stop to make.

    Attributes:
        demand: What is brought from the depot: one amount, or one for each dimension of capacity.
        window: When service may start: a pair `(opens, closes)`, or a list of pairs.
        service: How long the stop takes.
        skills: What the vehicle must have, all of it; letter case does not matter.
        vehicles: The names of the only vehicle types that may come.
        prize: Makes the stop optional, at this cost if it is left out.
        priority: From 0 to 9. If not all fit, one customer outweighs any number of lower priority.
        late_cost: Allows service after the last window, at this cost per unit of time.
        pickup: What is collected, for the next depot unless `deliver_to` says otherwise.
        deliver_to: The name of the stop or depot that the same vehicle must take the pickup to.
            Two stops are served or left out together, and a prize or priority of either is theirs.
        max_ride: The longest that its goods may be under way: a demand from the depot, and a pickup
            to the depot or to `deliver_to`.
        release: When its goods are ready at the depot. The trip that brings them is loaded later.
        setup: Time before the service, unless the vehicle comes from a stop at the same site.
        site: Places with the same label are at one site. Without any, equal coordinates count.
        service_per_type: The service for the types of vehicle that need another time, by name.
        setup_per_type: Likewise.
        preferred: The name of the type of vehicle that should come, or several.
        preference_cost: What it costs if another comes. By default, the instance makes it the
            cost of twice the usual drive to the nearest neighbour.
        features: Numbers of your own by name, which a term's formulas read as `task.name`. One
            that a customer lacks is 0.
        details: Your own, such as an address. The search ignores them, and outputs show them.
        id: The order's own number, by which a later plan of the day knows it.
        recipient: The customer's name, if `name` differs from it: "Bakery" for the order
            "Bakery (2)". It is "" if the orders name no customer.
    """

    name: str
    x: float | None = None
    y: float | None = None
    _: KW_ONLY
    demand: float | Sequence[float] = 0.0
    window: Window | Sequence[Window] = ALWAYS
    service: float = 0.0
    skills: Collection[str] = ()
    vehicles: Collection[str] | None = None
    prize: float | None = None
    priority: int = 0
    late_cost: float | None = None
    pickup: float | Sequence[float] = 0.0
    deliver_to: str | None = None
    max_ride: float = math.inf
    release: float | None = None
    setup: float = 0.0
    site: str | None = None
    service_per_type: Mapping[str, float] | None = field(default=None, hash=False)
    setup_per_type: Mapping[str, float] | None = field(default=None, hash=False)
    features: Mapping[str, float] | None = field(default=None, hash=False)
    preferred: Collection[str] = ()
    preference_cost: float | None = None
    details: Mapping[str, Any] | None = values.details_field()
    id: str | None = values.details_field()
    recipient: str | None = values.details_field()

    def __post_init__(self) -> None:
        _settle_place(self)
        if self.id is not None or self.recipient is not None:
            values.settle(self, id=_text(self.id), recipient=_text(self.recipient))
        windows = _merged(self.window)
        values.settle(
            self,
            demand=values.amounts("demand", self.demand),
            window=windows if len(windows) > 1 else windows[0],
            service=real("service", self.service),
            skills=values.labels("skills", self.skills),
            vehicles=None if self.vehicles is None else values.labels("vehicles", self.vehicles),
            prize=None if self.prize is None else real("prize", self.prize),
            priority=whole("priority", self.priority, 0, limits.SUMMED_PRIORITY),
            late_cost=None if self.late_cost is None else real("late_cost", self.late_cost),
            pickup=values.amounts("pickup", self.pickup),
            deliver_to=None if self.deliver_to is None else str(self.deliver_to),
            max_ride=real("max_ride", self.max_ride, unlimited=True),
            release=values.coordinate("release", self.release),
            setup=real("setup", self.setup),
            service_per_type=values.per_type("service_per_type", self.service_per_type),
            setup_per_type=values.per_type("setup_per_type", self.setup_per_type),
            features=values.features(self.features),
        )
        if type(self.preferred) is not tuple or self.preferred:
            preferred = () if self.preferred is None else self.preferred
            values.settle(self, preferred=values.labels("preferred", preferred))
        if self.preference_cost is not None:
            values.settle(self, preference_cost=real("preference_cost", self.preference_cost))
        if self.prize is not None and self.priority:
            raise InputError("a customer has a prize or a priority, not both")

    @property
    def windows(self) -> tuple[Window, ...]:
        """The windows in order, whether one or several."""
        window: Any = self.window
        return tuple(window) if isinstance(window[0], tuple) else (window,)

    __repr__ = values.brief_repr


Places = Sequence[Depot | Customer]


class PlaceError(InputError):
    """A fault in one place, which a reader can put in terms of its own rows."""

    def __init__(self, row: int, name: str, cause: str) -> None:
        super().__init__(row, name, cause)
        self.row, self.name, self.cause = row, name, cause

    def __str__(self) -> str:
        return f"row {self.row} ({self.name}): {self.cause}"


@contextmanager
def at_place(row: int, place: Depot | Customer) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise PlaceError(row, place.name, str(error)) from None


def shown_details(owner: Any) -> dict[str, str]:
    """Returns the details of a place or a vehicle that the outputs show."""
    details = owner.details if isinstance(owner.details, Mapping) else {}
    if isinstance(details, values.Source):
        details = {"description": details.get("description")}
    return {str(key): str(value) for key, value in details.items() if value is not None}


def _settle_place(place: Depot | Customer) -> None:
    if (place.x is None) != (place.y is None):
        raise InputError("give both x and y, or neither")
    x, y = values.coordinate("x", place.x), values.coordinate("y", place.y)
    values.settle(place, name=str(place.name), x=x, y=y, site=_text(place.site))


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _merged(given: Any) -> tuple[Window, ...]:
    """Returns the windows in order, with those that overlap joined."""
    items = list(given) if values.is_many(given) else []
    if not items or type(items[0]) is float or not values.is_many(items[0]):
        return (values.window("window", items or given),)
    if len(items) > limits.WINDOWS:
        raise InputError(f"{len(items)} windows are over the limit of {limits.WINDOWS}")
    merged: list[Window] = []
    for opens, closes in sorted(values.window("window", item) for item in items):
        if merged and opens <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(closes, merged[-1][1]))
        else:
            merged.append((opens, closes))
    return tuple(merged)
