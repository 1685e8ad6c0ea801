"""A vehicle's own start and end, which the fleet's table gives as coordinates."""

from routewright.errors import InputError, at
from routewright.formats.tables.figures import Figures
from routewright.formats.tables.fleet import named_rows
from routewright.formats.tables.orders import GEOGRAPHIC
from routewright.formats.tables.table import Record
from routewright.model import Depot

Homes = dict[tuple[str, str], Depot]


def homes_of(fleet: Figures | None, axes: tuple[str, str] | None) -> Homes:
    """A depot for each, by the vehicle's name and "start" or "end". `axes` are the orders'."""
    homes: Homes = {}
    for record, name in named_rows(fleet) if fleet else ():
        for end in ("start", "end"):
            with at(record.where(name)):
                if fleet and (point := _point(fleet, record, end, axes)):
                    homes[name, end] = Depot(f"{name} {end}", *point)
    return homes


def all_start_at_home(fleet: Figures | None, homes: Homes) -> bool:
    return fleet is not None and all((name, "start") in homes for _, name in named_rows(fleet))


def _point(
    fleet: Figures, record: Record, end: str, axes: tuple[str, str] | None
) -> tuple[float, float] | None:
    values = {axis: fleet.value(record, end + axis) for axis in ("x", "y", *GEOGRAPHIC)}
    given = {axis: value for axis, value in values.items() if value is not None}
    if not given:
        return None
    if axes is None:
        raise InputError(f"has coordinates for its {end}, but the orders have none")
    if not given.keys() >= set(axes):
        raise InputError(f"its {end} needs {axes[0]} and {axes[1]}, as the orders have them")
    if record.text(end):
        raise InputError(f"has both a depot and coordinates for its {end}")
    return given[axes[0]], given[axes[1]]
