"""An order that a plan is asked to quote for, and the roads to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from routewright.errors import LARGEST_NUMBER, InputError, at, one_of, shown
from routewright.model import Customer, Instance, Profile, values
from routewright.model.instance import check_place
from routewright.model.matrices import Matrix, matrices_of, named_profiles, numbers
from routewright.model.pairs import check_pair, check_unloading
from routewright.model.preferences import lacks_price, usual_price

# For each new place, the roads to it from all places and from it to all, the new ones included.
Border = tuple[Matrix, Matrix]


@dataclass(frozen=True)
class Enquiry:
    """One customer or a pair, in the `rows` that they have or will get.

    Attributes:
        tip: The row of the depot where its pickup must be unloaded.
        borders: What each matrix gains, by its name: for the instance, and then each profile.
    """

    stops: tuple[Customer, ...]
    rows: tuple[int, ...]
    tip: int | None
    borders: Sequence[dict[str, Border]]

    def within(self, window: Any) -> "Enquiry":
        """Returns the enquiry with another window, which for a pair is that of its drop-off."""
        return replace(self, stops=(*self.stops[:-1], replace(self.stops[-1], window=window)))

    def added_to(self, instance: Instance) -> Instance:
        places = list(instance.places)
        for row, stop in zip(self.rows, self.stops, strict=True):
            places[row : row + 1] = [stop]
        owners = [instance, *(instance.profiles or {}).values()]
        own, *others = map(_enlarged, owners, self.borders)
        profiles = dict(zip(instance.profiles or (), (Profile(**it) for it in others), strict=True))
        return instance.replace(places=places, profiles=profiles, **own)


def new_stops(
    given: object, instance: Instance, rows: Mapping[str, int], dimensions: int
) -> tuple[Customer, ...]:
    """Checks a new order as an instance would, without the time that making one takes."""
    stops: Any = tuple(given) if values.is_many(given) else (given,)  # type: ignore[arg-type]
    if len(stops) not in (1, 2) or not all(isinstance(stop, Customer) for stop in stops):
        raise InputError(
            f"quote takes a Customer, a pickup and its drop-off, or a name, not {shown(given)}"
        )
    fleet, first = {vehicle.name for vehicle in instance.vehicles}, stops[0]
    for stop in stops:
        with at(stop.name):
            if stop.name in rows:
                raise InputError(
                    "the instance has a place of that name; give just the name to quote for it, "
                    "or another name for a second order"
                )
            check_place(instance, stop, fleet)
            for load in (stop.demand, stop.pickup):
                if load != 0 and len(values.as_tuple(load)) != dimensions:
                    raise InputError(
                        f"its load must have {dimensions} dimensions, as the instance's have"
                    )
    with at(first.name):
        if len(stops) == 2:
            if first.deliver_to != stops[1].name or first.name == stops[1].name:
                raise InputError(
                    f"to be a pair with {stops[1].name}, its deliver_to must name that"
                )
            check_pair(first, stops[1], has_waves=False)
        elif first.deliver_to is not None:
            depots = {depot.name for depot in instance.depots.values()}
            one_of("depot to deliver to", first.deliver_to, depots)
            check_unloading(first)
    return tuple(
        replace(stop, preference_cost=usual_price(instance)) if lacks_price(stop) else stop
        for stop in stops
    )


def borders_of(
    instance: Instance, count: int, own: Profile, profiles: Any
) -> list[dict[str, Border]]:
    """Checks and returns the roads to so many new places, for each matrix of the instance."""
    for name in (profiles := named_profiles(profiles)):
        one_of("profile", name, instance.profiles or ())
    places = len(instance.places)
    found = [_borders(instance, own, places, count)]
    for name, profile in (instance.profiles or {}).items():
        with at(f"profile {name}"):
            found.append(_borders(profile, profiles.get(name, Profile()), places, count))
    return found


def _borders(owner: Any, given: Profile, places: int, count: int) -> dict[str, Border]:
    needed, roads = matrices_of(owner) if count else {}, matrices_of(given)
    for name in needed.keys() - roads.keys():
        raise InputError(f"there is a matrix of {name}, so the quote needs the new order's {name}")
    for name in roads.keys() - needed.keys():
        raise InputError(f"no new row is needed in a matrix of {name}, so give none")
    return {name: _border(name, each, places, count) for name, each in roads.items()}


def _border(name: str, given: Any, places: int, count: int) -> Border:
    size, roads = places + count, numbers(name, given)
    if roads.shape == (2, count, size):
        there, back = roads
    elif roads.shape == (size, size):
        there, back = roads[:, places:].T.copy(), roads[places:]
    elif count == 1 and roads.shape in ((places,), (2, places)):
        there, back = np.zeros((2, 1, size))
        there[0, :places], back[0, :places] = np.broadcast_to(roads, (2, places))
    else:
        ways = f"two rows of {places}, for the ways there and the ways back, or " * (count == 1)
        raise InputError(f"{name} must be {ways}the whole new matrix of {size} x {size}")
    for each in (there, back):
        each[range(count), range(places, size)] = 0
        if not (each >= 0).all():
            raise InputError(f"{name} must be at least 0, or inf for no road")
        each[each > LARGEST_NUMBER] = np.inf
    return there, back


def _enlarged(owner: Any, borders: Mapping[str, Border]) -> dict[str, Any]:
    matrices = matrices_of(owner)
    for name, (there, back) in borders.items():
        old = matrices[name]
        matrices[name] = np.vstack([np.hstack([old, there.T[: len(old)]]), back])
    return matrices
