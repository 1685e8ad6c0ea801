"""The arguments of `read`, which its docstring describes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from routewright.errors import InputError, at, one_of
from routewright.formats.tables.units import unit_of

# The two matrices, and what each measures.
MATRICES = {"distances": "distance", "times": "time"}


@dataclass(frozen=True)
class Options:
    """The arguments of `read`. Without `needs_speed`, a missing speed is only a note."""

    schema: Any = None
    rounding: Any = None
    vehicles: Any = None
    capacity: Any = None
    distances: Any = None
    times: Any = None
    speed: float | None = None
    first: int | None = None
    columns: Mapping[str, str | Sequence[str]] | None = None
    depot: Any = None
    sheet: str | None = None
    vehicles_sheet: str | None = None
    encoding: str | None = None
    decimal: Any = None
    date_order: Any = None
    hidden_rows: Any = None
    matrix_units: Mapping[str, str] | None = None
    backhauls: Any = None
    duration_balance: float | None = None
    load_balance: float | None = None
    waves: Any = None
    date: Any = None
    roads: Any = None
    traffic: Any = None
    needs_speed: bool = True

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError("decimal must be '.' or ','")
        for name, choices in {"hidden_rows": "read skip", "date_order": "dmy mdy"}.items():
            if getattr(self, name) is not None:
                one_of(f"choice for {name}", getattr(self, name), choices.split())
        pairs = self.said if isinstance(self.columns or {}, Mapping) else [(None, None)]
        if not all(isinstance(text, str) for pair in pairs for text in pair):
            raise InputError("columns must map the names of fields to headings")
        if self.columns and self.schema is not None:
            raise InputError("a schema says what each column is; edit it, and leave out columns")
        if not isinstance(self.matrix_units or {}, Mapping):
            raise InputError("matrix_units must be a dict such as {'times': 's'}")
        for matrix, unit in (self.matrix_units or {}).items():
            with at("matrix_units"):
                unit_of(str(unit), MATRICES[one_of("matrix", matrix, MATRICES)])

    @property
    def said(self) -> list[tuple[str, Any]]:
        """Each meaning in `columns`, with each of its headings."""
        return [
            (meaning, heading)
            for meaning, given in (self.columns or {}).items()
            for heading in (given if isinstance(given, list | tuple) else [given])
        ]
