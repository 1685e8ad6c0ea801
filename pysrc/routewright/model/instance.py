"""A whole routing problem."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property
from os import PathLike
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from routewright import hooks, limits
from routewright.choices import Backhauls, Priorities, Rounding
from routewright.errors import LARGEST_NUMBER, InputError, at, one_of, positive, real, shown, whole
from routewright.model import values
from routewright.model.arrays import fleet_from_arrays, places_from_arrays
from routewright.model.matrices import Profile, checked_matrices, matrices_of, named_profiles
from routewright.model.pairs import checked_pairs, checked_unloadings
from routewright.model.places import Customer, Depot, PlaceError, at_place
from routewright.model.preferences import lacks_price, usual_price
from routewright.model.roads import checked_source, modes_of, road_fields
from routewright.model.traffic import Period, checked_classes, checked_traffic
from routewright.model.units import Units
from routewright.model.vehicle import Vehicle
from routewright.notes import keeping_notes
from routewright.phrases import counted

Rule = Callable[[Sequence[Customer], Vehicle], float | bool | None]
_MATRICES = ("distances", "times", "road_classes")


@dataclass(frozen=True, repr=False, eq=False)
class Instance:
    """Places and vehicles, in the user's own units. A place is known by its row in `places`.

    Attributes:
        distances: A matrix over the places; straight lines by default. Infinity is no road.
        times: A matrix of travel times; distance over `speed` by default.
        geographic: Whether x and y are longitude and latitude. Distances are then kilometres.
        rounding: What happens to each arc's distance and time.
        rule: Gets a route's stops and vehicle; a reload is its Depot. Returns False to forbid the
            route, a cost to add, or True or None for no objection.
        clock: Whether times are minutes after midnight, to be shown as clock times.
        day: The date of that midnight.
        utc_offset: The minutes by which the clock is ahead of UTC, if the times name their zone.
        unix_times: Whether they were Unix times, which do not tell the local clock.
        date: What the orders' column of dates says. A re-plan refuses the plan of another date.
        profiles: Other matrices, for the vehicles that name them.
        backhauls: When goods may be collected for the depot: "mixed" with a trip's deliveries,
            "last" after them, or "strict", which also forbids a trip that only collects.
        priorities: If "summed", they run up to 100, and the served customers' sum is what counts.
        duration_balance: Each route costs this times the square of its duration.
        load_balance: Likewise, for all that it delivers and picks up in the first dimension.
        waves: The only times at which vehicles leave. An order is unknown until its `release`.
        traffic: Periods `(from, until, speed)`, in which vehicles drive at that share of their
            usual speed. A fourth number keeps a period to the arcs of that class.
        road_classes: A matrix with the class of each arc, from 0.
        roads: An OpenStreetMap extract or the address of an OSRM server, or one for each profile.
            Without matrices, it gives them: in km and minutes, unless `units` says otherwise.
        units: What the outputs say that the numbers are in. `read` sets them.
        notes: What `read` assumed or left aside. Like the units, they are no part of the problem.
    """

    places: Sequence[Depot | Customer]
    vehicles: Sequence[Vehicle] = (Vehicle(),)
    _: KW_ONLY
    distances: ArrayLike | None = None
    times: ArrayLike | None = None
    speed: float = 1.0
    geographic: bool = False
    rounding: Rounding = "exact"
    rule: Rule | None = None
    name: str = ""
    clock: bool = False
    day: dt.date | None = None
    profiles: Mapping[str, Profile] | None = None
    backhauls: Backhauls = "mixed"
    priorities: Priorities = "ranked"
    duration_balance: float = 0.0
    load_balance: float = 0.0
    units: Units = field(default=Units(), compare=False)
    notes: Sequence[str] = field(default=(), compare=False)
    waves: Sequence[float] = ()
    traffic: Sequence[Period] = ()
    road_classes: ArrayLike | None = None
    roads: str | PathLike[str] | Mapping[str, str | PathLike[str]] | None = field(
        default=None, compare=False
    )
    date: str = field(default="", compare=False)
    utc_offset: float | None = field(default=None, compare=False)
    unix_times: bool = field(default=False, compare=False)

    def __post_init__(self) -> None:
        places = _listed("places", self.places, (Depot, Customer))
        limits.check_places(len(places))
        values.settle(
            self,
            places=places,
            vehicles=_listed("vehicles", self.vehicles, (Vehicle,)),
            speed=positive("speed", self.speed),
            date=str(self.date or ""),
            rounding=one_of("rounding", self.rounding, get_args(Rounding)),
            profiles=_checked_profiles(self.profiles, len(places)),
            backhauls=one_of("backhauls", self.backhauls, get_args(Backhauls)),
            priorities=one_of("priorities", self.priorities, get_args(Priorities)),
            duration_balance=real("duration_balance", self.duration_balance),
            load_balance=real("load_balance", self.load_balance),
            waves=_checked_waves(self.waves),
            notes=tuple(map(str, values.as_list(self.notes))),
            **checked_matrices(self, len(places)),
        )
        if self.utc_offset is not None:
            values.settle(self, utc_offset=real("utc_offset", self.utc_offset, -1440, 1440))
        if not isinstance(self.units, Units):
            raise InputError(f"units must be Units, not {shown(self.units)}")
        if self.rule is not None and not callable(self.rule):
            raise InputError(f"rule must be a function, not {shown(self.rule)}")
        has_matrix = not self.straight_lines or self.roads is not None
        limits.check_customers(len(self.customers), with_matrix=has_matrix)
        if self.roads is not None:
            self._take_roads()
        classes = checked_classes(self.road_classes, len(places), not self.straight_lines)
        periods = checked_traffic(self.traffic, classes is not None)
        values.settle(self, traffic=periods, road_classes=classes)
        if self.waves:
            limits.check_waves(len(self.waves), len(self.customers), len(self.vehicles))
        self._check_vehicles()
        self._check_places()
        if any(map(lacks_price, places)):
            price, given = usual_price(self), list[Any](places)
            priced = (replace(p, preference_cost=price) if lacks_price(p) else p for p in given)
            values.settle(self, places=tuple(priced))
            del vars(self)["customers"]
        values.settle(self, pairs=checked_pairs(self.places, bool(self.waves)))
        checked_unloadings(self.places, self.vehicles)

    @classmethod
    def from_arrays(
        cls,
        coordinates: ArrayLike | None = None,
        *,
        demands: ArrayLike | None = None,
        windows: ArrayLike | None = None,
        service: ArrayLike = 0.0,
        capacity: ArrayLike = math.inf,
        vehicles: int | None = None,
        depot: int = 0,
        distances: ArrayLike | None = None,
        times: ArrayLike | None = None,
        rounding: Rounding = "exact",
        name: str = "",
    ) -> "Instance":
        """Makes a day with one depot, from arrays or lists with a row for each place.

        Args:
            demands: A number for each place, or a row with one for each dimension.
            capacity: As one place's demand is, for all vehicles; or a list with one for each.
            vehicles: How many there are; by default as many as needed, or as there are capacities.
        """
        matrix = times if distances is None else distances
        places = places_from_arrays(coordinates, demands, windows, service, depot, matrix)
        fleet = fleet_from_arrays(capacity, vehicles, demands)
        return cls(places, fleet, distances=distances, times=times, rounding=rounding, name=name)

    def replace(self, **changes: Any) -> "Instance":
        """Returns a copy with some fields changed. With `roads`, new places get their matrices."""
        if self._needs_other_roads(changes):
            changes = dict.fromkeys(("distances", "times", "profiles")) | changes
        return replace(self, **changes)

    def to_dict(self) -> dict[str, Any]:
        """Returns plain data, which `read` takes. It has the matrices of `roads`, but not their
        source. An instance with a `rule` is refused."""
        return dict(hooks.module_for("instances").instance_document(self))

    def write(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Save as a `.json` file, or as `.npz`, which suits large matrices."""
        hooks.module_for("writing").write_instance(self, path, overwrite)

    @cached_property
    def customers(self) -> dict[int, Customer]:
        """The customers by row."""
        return {row: p for row, p in enumerate(self.places) if isinstance(p, Customer)}

    @cached_property
    def depots(self) -> dict[int, Depot]:
        """The depots by row."""
        return {row: p for row, p in enumerate(self.places) if isinstance(p, Depot)}

    @cached_property
    def pairs(self) -> dict[int, int]:
        """For the row of each pickup that is delivered to a customer, the row of that one."""
        return checked_pairs(self.places, bool(self.waves))

    @property
    def straight_lines(self) -> bool:
        """Whether straight lines stand in for roads."""
        return self.distances is None and self.times is None

    def __repr__(self) -> str:
        counts = [vehicle.count for vehicle in self.vehicles]
        total = counted(sum(n or 0 for n in counts), "vehicle")
        fleet = "unlimited vehicles" if None in counts else total
        roads = "straight lines" if self.straight_lines else "road matrix"
        roads += f", {counted(len(self.waves), 'wave')}" * bool(self.waves)
        title = f"Instance {self.name!r}" if self.name else "Instance"
        return f"<{title}: {counted(len(self.customers), 'customer')}, {fleet}, {roads}>"

    def __eq__(self, other: object) -> bool:
        def same(name: str) -> bool:
            equal: Any = np.array_equal if name in _MATRICES else lambda a, b: a == b
            return bool(equal(getattr(self, name), getattr(other, name)))

        return isinstance(other, Instance) and all(same(f.name) for f in fields(self) if f.compare)

    def __hash__(self) -> int:
        return hash((self.name, len(self.places)))

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def _needs_other_roads(self, changes: Mapping[str, Any]) -> bool:
        """Says whether the matrices from `roads` would no longer fit after these changes."""
        if changes.keys() & {"distances", "times"} or changes.get("roads", self.roads) is None:
            return False
        places = _listed("places", changes.get("places", self.places), (Depot, Customer))
        fleet = _listed("vehicles", changes.get("vehicles", self.vehicles), (Vehicle,))
        is_moved = [(p.x, p.y) for p in places] != [(p.x, p.y) for p in self.places]
        new_profiles = {vehicle.profile for vehicle in fleet} - {None, *(self.profiles or ())}
        if "roads" in changes or is_moved or new_profiles or not fleet:
            return True
        return modes_of(fleet)[0] != modes_of(self.vehicles)[0]

    def _take_roads(self) -> None:
        values.settle(self, roads=(source := checked_source(self.roads)))
        if self.straight_lines and self.vehicles and self.depots:
            for row, place in enumerate(self.places):
                with at_place(row, place):
                    _check_degrees(self, place)
            with keeping_notes(self.notes) as notes:
                found = road_fields(source, self.places, self.vehicles, self.units, self.geographic)
            values.settle(self, **found, notes=tuple(notes))
            for owner in (self, *(self.profiles or {}).values()):
                for matrix in matrices_of(owner).values():
                    np.fill_diagonal(matrix, 0)
                    matrix.flags.writeable = False

    def _check_vehicles(self) -> None:
        if not self.depots:
            raise InputError("there is no depot among the places")
        if not 0 < len(self.vehicles) <= limits.VEHICLE_TYPES:
            raise InputError(f"give from 1 to {limits.VEHICLE_TYPES:,} types of vehicle")
        _check_unique("vehicle types", [vehicle.name for vehicle in self.vehicles])
        for vehicle in self.vehicles:
            with at(f"vehicle {vehicle.name}"):
                named = {vehicle.start_depot, vehicle.end_depot, *vehicle.reload_depots}
                for depot in named - {None}:
                    one_of("depot", depot, (depot.name for depot in self.depots.values()))
                if vehicle.profile is not None:
                    one_of("profile", vehicle.profile, self.profiles or ())

    def _check_places(self) -> None:
        _check_unique("places", [place.name for place in self.places])
        loads = [v.capacity for v in self.vehicles if v.capacity != math.inf]
        limited = (pause.max_load for vehicle in self.vehicles for pause in vehicle.breaks)
        loads += [load for load in limited if load not in (0, math.inf)]
        loads += [customer.demand for customer in self.customers.values() if customer.demand != 0]
        loads += [customer.pickup for customer in self.customers.values() if customer.pickup != 0]
        if len(sizes := {len(values.as_tuple(load)) for load in loads}) > 1:
            low, high = min(sizes), max(sizes)
            raise InputError(f"some demands or capacities have {low} dimensions, others {high}")
        fleet = {vehicle.name for vehicle in self.vehicles}
        for row, place in enumerate(self.places):
            try:
                check_place(self, place, fleet)
            except InputError as error:
                raise PlaceError(row, place.name, str(error)) from None


def check_place(instance: Instance, place: Depot | Customer, fleet: set[str]) -> None:
    """Refuses a place that does not suit the instance, whose types of vehicle are `fleet`."""
    if place.x is None and instance.straight_lines:
        raise InputError("without a matrix, every place needs coordinates")
    _check_degrees(instance, place)
    if isinstance(place, Customer):
        named = (place.vehicles, place.preferred, place.service_per_type, place.setup_per_type)
        for names in filter(None, named):
            for name in set(names) - fleet:
                one_of("vehicle", name, sorted(fleet))
        if place.priority and instance.priorities == "ranked":
            whole("priority", place.priority, most=limits.PRIORITY)


def _check_degrees(instance: Instance, place: Depot | Customer) -> None:
    if place.x is not None and place.y is not None and instance.geographic:
        values.degrees(place.x, place.y)


def part_of(instance: Instance, rows: Sequence[int], **changes: Any) -> Instance:
    """Returns the instance with just the places of these rows."""

    def among(owner: Any) -> dict[str, Any]:
        return {name: matrix[np.ix_(rows, rows)] for name, matrix in matrices_of(owner).items()}

    profiles, classes = (instance.profiles or {}).items(), instance.road_classes
    return instance.replace(
        places=[instance.places[row] for row in rows],
        profiles={name: Profile(**among(profile)) for name, profile in profiles},
        road_classes=None if classes is None else np.asarray(classes)[np.ix_(rows, rows)],
        **among(instance) | changes,
    )


def _checked_profiles(profiles: Any, places: int) -> dict[str, Profile] | None:
    profiles = named_profiles(profiles)
    whole("the number of profiles", len(profiles), most=limits.PROFILES)
    checked = {}
    for name, profile in profiles.items():
        with at(f"profile {name}"):
            checked[str(name)] = Profile(**checked_matrices(profile, places))
    return checked or None


def _checked_waves(waves: Any) -> tuple[float, ...]:
    if waves is not None and not values.is_many(waves):
        raise InputError(f"waves must be a list of times, not {shown(waves)}")
    listed = () if waves is None else waves
    return tuple(sorted({real("a wave", time, -LARGEST_NUMBER) for time in listed}))


def _listed(name: str, items: Any, kinds: tuple[type, ...]) -> tuple[Any, ...]:
    listed = tuple(items) if values.is_many(items) else (items,)
    for item in listed:
        if not isinstance(item, kinds):
            wanted = " or ".join(kind.__name__ for kind in kinds)
            hint = "Instance.from_arrays takes arrays and numbers"
            raise InputError(f"{name} must be a list of {wanted}, not of {shown(item)}; {hint}")
    return listed


def _check_unique(what: str, names: list[str]) -> None:
    [(name, count)] = Counter(names).most_common(1)
    if count > 1:
        raise InputError(f"{count} {what} are named {name!r}; names must differ")
