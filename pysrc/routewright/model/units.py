"""What an instance's numbers are measured in."""

from collections.abc import Sequence
from dataclasses import dataclass

from routewright.errors import shown
from routewright.model import values
from routewright.phrases import with_unit


@dataclass(frozen=True, repr=False, kw_only=True)
class Units:
    """The units that outputs put beside their figures. Nothing is converted, and "" is no unit.

    Attributes:
        load: One for each dimension, such as `("kg", "pallets")`.
        cost: A currency.
    """

    distance: str = ""
    time: str = ""
    load: Sequence[str] = ()
    cost: str = ""

    def __post_init__(self) -> None:
        load = self.load if values.is_many(self.load) else [self.load]
        texts = {name: str(getattr(self, name)) for name in ("distance", "time", "cost")}
        values.settle(self, load=tuple(map(str, load)) if any(load) else (), **texts)

    __repr__ = values.brief_repr


def load_unit(units: Units, dimension: int) -> str:
    return units.load[dimension] if dimension < len(units.load) else ""


def load_text(units: Units, load: float | Sequence[float]) -> str:
    amounts = enumerate(values.as_tuple(load))
    return ", ".join(with_unit(shown(round(x, 6)), load_unit(units, at)) for at, x in amounts)
