"""Which columns of demand, pickup and capacity measure the same thing."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from routewright.errors import InputError, at, shown
from routewright.formats.tables import cells
from routewright.formats.tables.figures import Figures
from routewright.formats.tables.headings import Column, ambiguous
from routewright.formats.tables.units import Unit, known_measure
from routewright.notes import note
from routewright.phrases import listed

_PHYSICAL = ("mass", "volume")
_WORDS = {
    "weight": "mass",
    "mass": "mass",
    "vol": "volume",
    "cube": "volume",
    "passengers": "seats",
}
_WORDS |= {word: word for word in ("pallets", "parcels", "packages", "boxes", "cartons", "crates")}
_WORDS |= {"cases": "cases", "seats": "seats"}


class Amount(NamedTuple):
    """A column, and what it measures: "mass", "volume", a thing that is counted, or ""."""

    column: Column
    nature: str
    unit: Unit | None

    def may_be(self, other: "Amount") -> bool:
        """A bare `volume` or `weight` is also said of things that are counted."""
        natures = {self.nature, other.nature} - {""}
        kinds = {amount.unit.kind for amount in (self, other) if amount.unit}
        if "units" in kinds and kinds & set(_PHYSICAL):
            return False
        physical = [amount for amount in (self, other) if amount.nature in _PHYSICAL]
        is_loose = len(physical) == 1 and physical[0].unit is None
        return len(natures) < 2 or (is_loose and any(a.unit for a in (self, other)))


@dataclass
class Dimension:
    """`columns` has its column for "demand", "pickup" and "capacity", where there is one."""

    amount: Amount
    columns: dict[str, Column] = field(default_factory=dict)

    @property
    def counted(self) -> Unit | None:
        nature = self.amount.nature
        return Unit(nature, nature) if nature not in ("", *_PHYSICAL) else None


def dimensions_of(orders: Figures | None, fleet: Figures | None) -> list[Dimension]:
    """Columns that end up in no dimension are set aside in their tables."""
    dimensions = [Dimension(each, {"demand": each.column}) for each in _amounts(orders, "demand")]
    with at(orders.table.where if orders else ""):
        pickups = _meet(dimensions, _amounts(orders, "pickup"))
    dimensions += [Dimension(each, {"pickup": each.column}) for each in pickups]
    limits = _amounts(fleet, "capacity")
    if fleet and dimensions:
        with at(fleet.table.where):
            spare = _meet(dimensions, limits)
            if spare and len(spare) == len(limits):
                _refuse(spare[0], dimensions)
    elif fleet:
        dimensions = [Dimension(each, {"capacity": each.column}) for each in limits]
    is_limited = bool(orders and any("capacity" in each.columns for each in dimensions))
    sure = [
        d for d in dimensions if d.amount.column.is_sure or (is_limited and "capacity" in d.columns)
    ]
    dimensions = sure or dimensions
    for figures in filter(None, (orders, fleet)):
        kept = [column for each in dimensions for column in each.columns.values()]
        for column in [column for column in figures.table.amounts if column not in kept]:
            figures.table.set_aside(column)
    for each in dimensions:
        if fleet and limits and "capacity" not in each.columns:
            note(f"no column limits {shown(each.amount.column.heading)}", fleet.table.label)
    return dimensions


def _amounts(figures: Figures | None, role: str) -> list[Amount]:
    if figures is None:
        return []
    found = [_amount(figures, column) for column in figures.table.series(role)]
    firsts: dict[tuple[str, str], Column] = {}
    for column, nature, _ in sorted(found, key=lambda amount: amount.column.rank):
        first = firsts.setdefault((nature, column.number), column)
        if first != column and (column.is_sure or not any(a.column.is_sure for a in found)):
            with at(figures.table.where):
                raise ambiguous(first, column)
    return [amount for amount in found if amount.column in firsts.values()]


def _amount(figures: Figures, column: Column) -> Amount:
    texts = (cells.figure_and_unit(cell)[1] for cell in figures.table.cells([column]))
    in_cells = (known_measure(text, "amount") for text in texts if text)
    unit = figures.measure(column).unit or next((m.unit for m in in_cells if m and m.unit), None)
    by_name = next((nature for word, nature in _WORDS.items() if word in column.word), "")
    return Amount(column, unit.kind if unit and unit.kind != "units" else by_name, unit)


def _meet(dimensions: Sequence[Dimension], amounts: Sequence[Amount]) -> list[Amount]:
    """Gives each amount to the dimension of its nature, and the rest in their order.

    Returns the amounts that found none.
    """
    free, left = list(dimensions), []
    for amount in amounts:
        nature = amount.nature or ("mass" if "payload" in amount.column.word else None)
        if same := next((each for each in free if each.amount.nature == nature), None):
            same.columns[amount.column.field] = amount.column
            free.remove(same)
        else:
            left.append(amount)
    loose = [a for a in left if any(a.may_be(each.amount) for each in free)]
    # What is only likely is a last resort.
    sure = [amount for amount in loose if amount.column.is_sure]
    loose = sure if sure or len(left) < len(amounts) else loose
    free = [each for each in free if any(amount.may_be(each.amount) for amount in loose)]
    free = [each for each in free if each.amount.column.is_sure] or free
    if len(loose) != len(free):
        # Headings that say nothing of their nature belong together.
        loose = [amount for amount in loose if not amount.nature] or loose
    if len(loose) != len(free) or not all(
        a.may_be(d.amount) for a, d in zip(loose, free, strict=False)
    ):
        these = listed(shown(amount.column.heading) for amount in loose)
        those = listed(shown(each.amount.column.heading) for each in free)
        advice = "give each a unit, such as (kg), or choose in columns"
        raise InputError(f"it is unclear how {these} and the orders' {those} go together; {advice}")
    for amount, dimension in zip(loose, free, strict=True):
        dimension.columns[amount.column.field] = amount.column
    return [amount for amount in left if amount not in loose]


def _refuse(limit: Amount, dimensions: Sequence[Dimension]) -> None:
    def named(amount: Amount) -> str:
        unit = amount.unit.symbol if amount.unit else amount.nature
        return f"{shown(amount.column.heading)}, in {unit}"

    those = listed(named(each.amount) for each in dimensions)
    raise InputError(f"{named(limit)}, cannot be converted to the orders' {those}")
