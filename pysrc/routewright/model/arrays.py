"""Places and vehicles from arrays with a row for each."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.model.matrices import numbers
from routewright.model.places import Customer, Depot
from routewright.model.values import ALWAYS
from routewright.model.vehicle import Vehicle


def places_from_arrays(
    coordinates: ArrayLike | None,
    demands: ArrayLike | None,
    windows: ArrayLike | None,
    service: ArrayLike,
    depot: int,
    matrix: ArrayLike | None,
) -> list[Depot | Customer]:
    """Makes a depot or a customer of each row, named after its number."""
    sized: Any = matrix if coordinates is None else coordinates
    if not hasattr(sized, "__len__") or len(sized) == 0:
        raise InputError("give coordinates or a matrix, with a row for each place")
    count = len(sized)
    limits.check_places(count)
    depot = whole("depot", depot, 0, count - 1)
    rows = zip(
        _rows("coordinates", coordinates, count, (None, None), width=2),
        _rows("demands", demands, count, 0.0),
        _rows("windows", windows, count, ALWAYS, width=2),
        _rows("service", service, count, 0.0),
        strict=True,
    )
    places: list[Depot | Customer] = []
    for row, ((x, y), demand, window, time) in enumerate(rows):
        try:
            if row == depot:
                places.append(Depot(str(row), x, y, window=window))
            else:
                own = {"demand": demand, "window": window, "service": time}
                places.append(Customer(str(row), x, y, **own, recipient=""))
        except InputError as error:
            raise InputError(f"row {row}: {error}") from None
    return places


def fleet_from_arrays(capacity: Any, count: int | None, demands: ArrayLike | None) -> list[Vehicle]:
    """Makes the fleet. A list gives a vehicle for each capacity, unless demands are lists too."""
    given = numbers("capacity", capacity)
    has_dimensions = demands is not None and numbers("demands", demands).ndim > 1
    if given.ndim == 0 or (given.ndim == 1 and (has_dimensions or len(given) < 2)):
        return [Vehicle(count=count, capacity=given.tolist())]
    if count not in (None, len(given)):
        raise InputError(f"there are {len(given)} capacities for {count} vehicles")
    fleet = []
    for row, own in enumerate(given.tolist()):
        with at(f"vehicle {row}"):
            fleet.append(Vehicle(f"vehicle {row}", count=1, capacity=own))
    return fleet


def _rows(name: str, given: ArrayLike | None, count: int, default: Any, width: int = 0) -> Any:
    if given is None:
        return [default] * count
    array = numbers(name, given)
    if array.ndim == 0 and not width:
        array = np.full(count, array)
    if array.shape[:1] != (count,) or (width and array.shape[1:] != (width,)):
        wanted = f"{count} rows" + (f" of {width} numbers" if width else "")
        raise InputError(f"{name} has the shape {array.shape}, but {count} places need {wanted}")
    return array.tolist()
