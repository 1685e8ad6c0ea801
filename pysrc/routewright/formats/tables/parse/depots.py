"""Where the depot of a table of orders is: in its rows, at coordinates, or in a matrix."""

import math
import re
from collections.abc import Container, Iterable, Sequence
from statistics import median
from typing import Any

from routewright.errors import InputError, at, one_of, real, shown
from routewright.formats.tables import cells
from routewright.formats.tables.fields import GLOBE
from routewright.formats.tables.grid import Row
from routewright.formats.tables.table import Table
from routewright.model import Customer, Depot

DEPOT_WORDS = ("depot", "warehouse")
_NUMBER = r"\s*([-+]?\d+(?:\.\d+)?)\s*"
_POINT = re.compile(rf"\(?{_NUMBER}[,; ]{_NUMBER}\)?")


def label_of(table: Table[Any], index: int) -> str:
    """Returns a row's name, or else its id, or its place from 0."""
    columns = (*table.series("name"), *table.series("id", "customer id"))
    own = (table.cell(table.rows[index][1], column) for column in columns)
    return cells.text(next((it for it in own if it is not None), index))


def depot_rows(table: Table[Any], wanted: object) -> list[Row]:
    """Returns the rows that have the name or id `wanted`.

    Without one, they are those whose type says so, or else those named Depot or Warehouse.
    """

    def rows_with(words: Container[str], columns: Iterable[Any]) -> list[Row]:
        return [row for it in columns for row in table.rows if table.word(row[1], it) in words]

    ids, flags = table.series("id", "customer id"), table.series("is depot")
    if wanted is not None:
        words, rows = (str(wanted).casefold(), f"{wanted}.0"), enumerate(table.rows)
        found = rows_with(words, table.series("name")) or rows_with(words, ids)
        return found or [row for index, row in rows if label_of(table, index) == str(wanted)]
    yes = {word for word, is_yes in cells.FLAGS.items() if is_yes}
    typed = rows_with(DEPOT_WORDS, table.series("type"))
    typed += rows_with(yes, (it for it in flags if not it.unit))
    named = rows_with(DEPOT_WORDS, table.series("name") or ids)
    # Beside a row named Depot, Warehouse is just a type of customer.
    are_warehouses = typed == rows_with(["warehouse"], table.series("type"))
    if typed and not (are_warehouses and any(it not in typed for it in named[:50])):
        named = typed
    named = named or rows_with(DEPOT_WORDS, (it for it in flags if it.unit))
    # A shipment may well start at a place named Warehouse.
    return sorted({row[0]: row for row in named if len(table.ends_of(row[1])) < 2}.values())


def added_depot(given: Any, table: Table[Any], axes: tuple[str, str] | None) -> Depot:
    """Makes the depot that the option names if it is no row. A latitude comes first."""
    point = _POINT.fullmatch(given[:100].replace("\u2212", "-")) if isinstance(given, str) else None
    if not point and not isinstance(given, tuple | list):
        if axes is None:
            return Depot(str(given))  # A matrix has to know it.
        with at(f"{table.label}: depot is no file, no pair of coordinates and no row's name"):
            others = {label_of(table, at): None for at in range(len(table.rows))}
            one_of("depot", str(given), others.keys() - {str(given)})
    numbers = list(map(float, point.groups()) if point else given)
    if axes is None:
        raise InputError(f"{table.label}: has no coordinates, so give the depot's name")
    if len(numbers) != 2:
        raise InputError(f"depot must be two coordinates, not {shown(numbers)}")
    if axes != GLOBE:
        return Depot("Depot", *(real("the depot's x and y", it, -1e15) for it in numbers))
    latitude = real("the depot's latitude, which comes first,", numbers[0], -90, 90)
    return Depot("Depot", real("the depot's longitude", numbers[1], -180, 180), latitude)


def check_not_swapped(depot: Depot, others: Sequence[Depot | Customer]) -> None:
    if depot.x is None or depot.y is None or not others:
        return
    if is_swapped((depot.x, depot.y), middle_of(others)):
        cause = "the depot is far from the orders, and would be near with its numbers swapped"
        advice = "give its latitude, or its x, first; if it is right, make it a row named Depot"
        raise InputError(f"{cause}; {advice}")


def middle_of(places: Sequence[Depot | Customer]) -> tuple[float, float]:
    return median(it.x or 0 for it in places), median(it.y or 0 for it in places)


def is_swapped(point: tuple[float, float], middle: tuple[float, float]) -> bool:
    """Says whether a point would be far nearer to the middle with its two numbers swapped."""
    return 10 * math.dist(point[::-1], middle) < math.dist(point, middle)
