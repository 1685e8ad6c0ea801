"""Which row of the orders is the depot, and whether their coordinates are what they are called."""

import re
from contextlib import suppress

import numpy as np

from routewright.errors import InputError, shown
from routewright.formats.tables import cells
from routewright.formats.tables.fields import PLANE
from routewright.formats.tables.infer.guess import GuessedTable
from routewright.formats.tables.parse.depots import depot_rows, label_of
from routewright.formats.tables.sources import Sources
from routewright.model.values import is_many
from routewright.notes import note

_SOUNDS_LIKE_DEPOT = re.compile(r"\b(depot|warehouse|hub|dc|base)\b", re.I)


def depot_of(orders: GuessedTable, fleet: GuessedTable | None, sources: Sources) -> str | None:
    """Returns the depot for the schema: the option, or a guess where no row is marked.

    That is the first row; or if it is an order, the only one without goods that sounds like one.
    """
    if "depots" in sources.grids:
        return None
    if (given := sources.options.depot) is not None:
        return ",".join(map(str, given)) if is_many(given) else str(given)
    home = fleet and (fleet.first("start x") or fleet.first("start latitude"))
    all_have_homes = fleet and home and len(fleet.cells(home.heading)) == len(fleet.rows)
    if all_have_homes or not orders.rows or depot_rows(orders, None):
        return None

    def has(index: int, *fields: str) -> bool:
        own = (orders.word(orders.rows[index][1], column) for column in orders.series(*fields))
        return any(re.search("[1-9]", word) for word in own)

    names = [label_of(orders, index) for index in range(len(orders.rows))]
    sounding = (index for index, name in enumerate(names) if _SOUNDS_LIKE_DEPOT.search(name))
    likely = [index for index in sounding if not has(index, "demand", "pickup")]
    is_order = has(0, "demand", "pickup") or has(0, "service")
    index = likely[0] if is_order and len(likely) == 1 else 0
    advice = "add a row named Depot, or give as --depot its name, its coordinates or its file"
    if any(column.end for column in orders.columns):
        sources.faults.add(orders.label, f"has shipments, but no depot; {advice}")
    elif is_order and index not in likely:
        own = "a demand" if has(0, "demand", "pickup") else "a service time"
        where = orders.place_of(orders.rows[0])
        sources.faults.add(where, f"would be the depot, but has {own}; {advice}")
    else:
        guess = f"row {orders.rows[index][0]}, {shown(names[index])}"
        note(f"nothing marks a depot, so it is {guess}; if it is not, {advice}", orders.label)
        return names[index]
    return ""


def drop_unknown_depot(orders: GuessedTable, fleet: GuessedTable) -> None:
    """Sets aside a depot that all vehicles name if there is only one, since it may be a town."""
    for column in fleet.series("start depot"):
        is_common = len(column.cells) == 1 and not column.is_said
        is_unknown = is_common and not depot_rows(orders, cells.text(column.cells[0]))
        if is_unknown and len(depot_rows(orders, None)) == 1:
            column.set_aside()


def check_axes(orders: GuessedTable, clock: bool, sources: Sources) -> None:
    """Raises a doubt if x and y look like degrees, which would make every drive a moment."""
    x, y = map(orders.first, PLANE)
    if not x or not y or x.is_said or x.unit or sources.has("distances") or sources.has("times"):
        return
    points = []
    for _, row in orders.rows[:1000]:
        with suppress(InputError):
            points.append([cells.number(orders.word(row, it).replace(",", ".")) for it in (x, y)])
    if not _look_like_degrees(np.array(points).reshape(-1, 2)):
        return
    degrees = f"{x.option('longitude')} {y.option('latitude')}"
    if clock or sources.options.speed is not None:
        fixes = {"if they are": degrees, "if not": x.option("x (km)")}
        orders.doubt("x and y look like degrees", fixes)
    else:
        note(f"x and y look like degrees; for distances in km, give {degrees}", orders.label)


def _look_like_degrees(points: np.ndarray) -> bool:
    """Says whether the figures are close together, far from 0, and have many decimals."""
    if len(points) < 2 or abs(points).max() > 180 or abs(points).max(axis=0).min() > 90:
        return False
    is_fine = (abs(points * 10 - np.round(points * 10)) > 1e-6).mean() > 0.5
    return bool(is_fine and np.ptp(points, axis=0).max() < min(12, abs(points).max() / 4))
