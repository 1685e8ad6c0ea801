"""Converts figures to the units of a schema."""

from collections.abc import Mapping
from typing import Any

from routewright.errors import InputError
from routewright.formats.tables.cells import figure_and_unit, number_with
from routewright.formats.tables.units import (
    MINUTE,
    Unit,
    UnitRatio,
    known_measure,
    unit_of,
    unknown,
)
from routewright.model import Units


class Scales:
    """The day's unit for "time", "distance", "money", and each load, such as "load weight".

    Attributes:
        loads: For the label of each dimension, in their order, its unit.
        hour: The time in which a speed without a unit covers its distance.
    """

    def __init__(
        self, named: Mapping[Any, str], loads: Mapping[str, Unit | None], is_hourly: bool
    ) -> None:
        self.loads = loads
        self.units = {f"load {label}": unit for label, unit in loads.items()}
        self.units |= {scale: unit_of(unit, scale) for scale, unit in named.items()}
        self.hour = 60 / (self.units.get("time") or MINUTE).size if is_hourly else 1.0

    def factor(self, scale: str, unit: Unit | None) -> float:
        """Returns what turns a figure in `unit` into one of the instance's."""
        if unit is None or unit.symbol == "cents":
            return unit.size if unit else 1.0
        if (own := self.units.get(scale)) is None:
            raise InputError(f"is in {unit.symbol}, but no unit is named for the {scale.strip()}")
        if scale == "money" and own != unit:
            raise InputError(f"is in {unit.symbol}, but other costs are in {own.symbol}")
        if unit.kind != own.kind and "units" not in (unit.kind, own.kind):
            raise InputError(f"{unit.symbol} cannot be converted to {own.symbol}")
        return unit.size / own.size if unit.kind == own.kind else 1.0

    def read(
        self, cell: Any, decimal: str | None, quantity: str, heading: UnitRatio, scale: str
    ) -> float:
        """Reads a figure on the upper unit's `scale`. A cell's unit comes before the heading's."""
        figure, text = figure_and_unit(cell)
        number = number_with(figure, decimal)
        if (own := known_measure(text, quantity) if text else UnitRatio()) is None:
            raise unknown(text, quantity)
        if number == 0:
            return 0.0
        number *= self.factor(scale, own.unit or heading.unit)
        return number / self.factor(per.kind, per) if (per := own.per or heading.per) else number

    def symbol(self, scale: str) -> str:
        return unit.symbol if (unit := self.units.get(scale)) else ""

    def shown(self) -> Units:
        load = [self.symbol(f"load {label}") for label in self.loads]
        distance, time, cost = map(self.symbol, ("distance", "time", "money"))
        return Units(distance=distance, time=time, load=load, cost=cost)
