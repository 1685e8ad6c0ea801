"""The units that an instance ends up in, and the conversion of each figure to them."""

from collections import defaultdict
from typing import Any

from routewright.errors import InputError
from routewright.formats.tables.cells import Numbers, figure_and_unit
from routewright.formats.tables.units import MINUTE, Measure, Unit, known_measure, unknown
from routewright.model import Units
from routewright.notes import note
from routewright.phrases import listed

# A figure without a unit is taken in one of these without a word.
_USUAL = ("min", "km", "kg", "m³")
_UNCLEAR = {"tons": "metric tonnes", "gal": "US gallons"}


class Scales:
    """A scale is "time", "distance", "money" or a dimension of load, such as "load 0".

    Unless it was settled before, its unit is the first that is named for it.

    Attributes:
        hour: The time in which a speed without a unit covers its distance.
    """

    def __init__(self, label: str) -> None:
        self._label, self.hour = label, 1.0
        self._units: dict[str, Unit] = {}
        self._named: dict[str, set[str]] = defaultdict(set)
        self._assumed: set[str] = set()
        self._bare: dict[str, dict[str, None]] = defaultdict(dict)

    def settle(self, scale: str, unit: Unit | None, is_known: bool = True) -> None:
        """A unit that is only assumed is not shown, unless a figure was converted to it."""
        if unit is not None and self._units.setdefault(scale, unit) is unit and not is_known:
            self._assumed.add(scale)

    def count_speeds_per_hour(self) -> None:
        self.hour = 60 / self._units.get("time", MINUTE).size

    def factor(self, scale: str, unit: Unit | None, source: str) -> float:
        """What turns a figure in `unit` into one of the instance's."""
        if unit is None:
            self._bare[scale][source] = None
            return 1.0
        if scale == "money":
            return self._money_factor(unit)
        own = self._units.setdefault(scale, unit)
        self._named[scale].add(unit.symbol)
        if unit.kind != own.kind and "units" not in (unit.kind, own.kind):
            raise InputError(f"{unit.symbol} cannot be converted to {own.symbol}")
        return unit.size / own.size if unit.kind == own.kind else 1.0

    def read(
        self, cell: Any, numbers: Numbers, quantity: str, heading: Measure, source: str, scale: str
    ) -> float:
        """A unit in the cell comes before the heading's. `scale` is that of the upper unit."""
        figure, text = figure_and_unit(cell)
        number = numbers(figure)
        if (own := known_measure(text, quantity) if text else Measure()) is None:
            raise unknown(text, quantity)
        if number == 0:
            return 0.0
        number *= self.factor(scale, own.unit or heading.unit, source)
        if per := own.per or heading.per:
            number /= self.factor(per.kind, per, source)
        return number

    def symbol(self, scale: str) -> str:
        is_shown = scale in self._units and (scale not in self._assumed or self._named[scale])
        return self._units[scale].symbol if is_shown else ""

    def units(self) -> Units:
        dimensions = [int(scale[5:]) for scale in self._units if scale.startswith("load ")]
        return Units(
            distance=self.symbol("distance"),
            time=self.symbol("time"),
            load=[self.symbol(f"load {at}") for at in range(max(dimensions, default=-1) + 1)],
            cost=self.symbol("money"),
        )

    def note_assumptions(self) -> None:
        for scale, own in self._units.items():
            named = self._named[scale] | {own.symbol}
            if "tons" in named and named & {"lb", "oz"}:
                advice = "write t for metric tonnes, or give the weight in lb"
                raise InputError(f"{self._label}: tons beside pounds may be short tons; {advice}")
            for symbol in sorted(named & _UNCLEAR.keys()) if len(named) > 1 else ():
                note(f"{symbol} is taken to mean {_UNCLEAR[symbol]}", self._label)
            is_usual = own.symbol in _USUAL and (scale == "time" or len(named) == 1)
            if (
                self._bare[scale]
                and not is_usual
                and own.kind in ("mass", "volume", "time", "distance")
            ):
                sources = listed(self._bare[scale])
                note(f"no unit is named for {sources}, so it is {own.symbol}", self._label)

    def _money_factor(self, unit: Unit) -> float:
        if unit.symbol != "cents" and (own := self._units.setdefault("money", unit)) != unit:
            raise InputError(f"is in {unit.symbol}, but other costs are in {own.symbol}")
        return unit.size
