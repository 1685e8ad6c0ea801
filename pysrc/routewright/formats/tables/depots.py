"""Where the depot of a table of orders is: in one of its rows, at coordinates, or in a file."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from routewright.errors import InputError, at, one_of, real, shown
from routewright.formats.files import is_file
from routewright.formats.tables.grid import Dialect
from routewright.formats.tables.names import marked_depots, named_depot
from routewright.formats.tables.orders import GEOGRAPHIC, Orders
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.sheets import grid_of
from routewright.model import Customer, Depot

_NUMBER = r"\s*([-+]?\d+(?:\.\d+)?)\s*"
_POINT = re.compile(rf"\(?{_NUMBER}[,; ]{_NUMBER}\)?")


@dataclass(frozen=True)
class Depots:
    """The indices of rows, a table of their own, or one to add. Without any, one is guessed."""

    rows: set[int] | None = None
    table: Orders | None = None
    added: Depot | None = None


def find_depots(given: Any, orders: Orders, dialect: Dialect, scales: Scales) -> Depots:
    marked = marked_depots(orders.records, orders.names)
    if given is None:
        return Depots(marked or None)
    is_name = isinstance(given, str | int)
    if is_name and (row := named_depot(orders.records, orders.names, str(given))) is not None:
        return Depots({row})
    point = _POINT.fullmatch(given[:100].replace("\u2212", "-")) if isinstance(given, str) else None
    if is_name and not point and not is_file(str(given)):
        if orders.axes is None and not marked:
            return Depots(set(), added=Depot(str(given)))  # A matrix has to know it.
        with at(
            f"{orders.table.label}: depot is no file, no pair of coordinates and no row's name"
        ):
            one_of("depot", str(given), orders.names)
    if marked:
        first = orders.records[min(marked)].where(orders.names[min(marked)])
        raise InputError(f"{first}: is a depot already; give no other, or take this row out")
    if point or isinstance(given, tuple | list):
        numbers = map(float, point.groups()) if point else given
        return Depots(set(), added=Depot("Depot", *_point(numbers, orders)))
    table = Orders(grid_of(given, dialect, "depots"), dialect, scales)
    if table.axes and not orders.axes:
        cause = "has no coordinates, but the depots have; addresses are not looked up"
        raise InputError(f"{orders.table.label}: {cause}")
    if not table.records or table.axes != orders.axes:
        needed = " and ".join(orders.axes or ["name"])
        raise InputError(f"{table.table.label}: needs a row for each depot, with its {needed}")
    if "name" not in table.table.columns and "id" not in table.table.columns:
        table.names = ["Depot", *(f"Depot {n}" for n in range(2, len(table.records) + 1))]
    for column in table.table.amounts:
        table.table.set_aside(column)
    return Depots(set(), table)


def _point(given: Any, orders: Orders) -> tuple[float, float]:
    """A latitude comes first, as maps give it."""
    numbers = list(given)
    if orders.axes is None:
        raise InputError(f"{orders.table.label}: has no coordinates, so give the depot's name")
    if len(numbers) != 2:
        raise InputError(f"depot must be two coordinates, not {shown(numbers)}")
    if orders.axes != GEOGRAPHIC:
        return real("the depot's x", numbers[0], -1e15), real("the depot's y", numbers[1], -1e15)
    latitude = real("the depot's latitude, which comes first,", numbers[0], -90, 90)
    return real("the depot's longitude", numbers[1], -180, 180), latitude


def added_depots(depots: Depots, customers: Sequence[Depot | Customer]) -> list[Depot | Customer]:
    """Those that come before the rows of the orders."""
    if depots.table:
        return depots.table.places([], set(range(len(depots.table.records))))
    if (depot := depots.added) is None:
        return []
    if customers and depot.x is not None and depot.y is not None:
        middle = median(c.x or 0 for c in customers), median(c.y or 0 for c in customers)
        if 10 * math.dist((depot.y, depot.x), middle) < math.dist((depot.x, depot.y), middle):
            cause = "the depot is far from the orders, and would be near with its numbers swapped"
            advice = "give its latitude, or its x, first; if it is right, make it a row named Depot"
            raise InputError(f"{cause}; {advice}")
    return [depot]
