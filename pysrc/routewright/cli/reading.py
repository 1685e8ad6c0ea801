"""The options of `read` on the command line. What needs NumPy loads late, to keep --help quick."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from routewright import choices
from routewright.cli.options import all_pairs, option, pairs
from routewright.formats.files import is_file

if TYPE_CHECKING:
    from routewright.formats.tables.parse.tables import Tables
    from routewright.model import Instance
    from routewright.sources.sets import Case

# Past days are driven as today's roads suggest, so their own speed hardly counts.
_USUAL_SPEED = 40.0
_AS_IN_THE_FILE = "the file's own, or else unlimited"


@dataclass(frozen=True)
class ReadOptions:
    schema: Path | None = option("How the tables are read, from inspect --out.", "it is inferred")
    rounding: choices.Rounding | None = option("Of arcs.", "exact, or a public set's own")
    vehicles: str | None = option("How many there are, or a table of them.", _AS_IN_THE_FILE)
    capacity: list[float] | None = option(
        "Of every vehicle, in the unit of the demands; repeat it for each dimension.",
        _AS_IN_THE_FILE,
        metavar="AMOUNT",
    )
    distances: Path | None = option(
        "A road matrix: CSV, XLSX, .npy or OSRM JSON.", "straight lines"
    )
    times: Path | None = option("A matrix of travel times, likewise.", "distance over speed")
    speed: float | None = option(
        "Distance per hour with clock times or latitudes, else per unit of time.",
        "1 a minute or unit; latitudes need one",
    )
    first: int | None = option("Keep only the first so many customers.", "all")
    columns: list[str] | None = option(
        "Such as demand=Kisten, 'capacity (t)=Last' or ignore=Wage; repeatable.",
        metavar="FIELD=HEADING",
    )
    depot: str | None = option(
        "The name of its row, LATITUDE,LONGITUDE or X,Y, or a table of depots.",
        "the row that is marked, or else the first",
    )
    sheet: str | None = option("The workbook's sheet that has the orders.", "by its headings")
    vehicles_sheet: str | None = option(
        "The workbook's sheet that has the vehicles.", "by its headings"
    )
    encoding: str | None = option("Of text files, such as cp1250.", "it is recognised")
    decimal: Literal[".", ","] | None = option("A table's decimal mark.", "what the table shows")
    date_order: Literal["dmy", "mdy"] | None = option("Day or month first.", "what the dates show")
    matrix_units: list[str] | None = option(
        "Such as distances=m or times=s; repeatable.", metavar="MATRIX=UNIT"
    )
    hidden_rows: Literal["read", "skip"] | None = option(
        "Rows that a workbook hides or filters out.", "refused"
    )
    backhauls: choices.Backhauls | None = option(
        "Pickups for the depot: among the deliveries, last, or last and never alone.", "mixed"
    )
    duration_balance: float | None = option(
        "A route also costs this times its duration squared.", "0"
    )
    load_balance: float | None = option("Likewise, for its load.", "0")
    waves: str | None = option(
        "When vehicles leave, such as 08:00,10:00,12:00.", "at any time", metavar="TIMES"
    )
    date: str | None = option(
        "The day to take from a table with several, such as 2026-10-14 or Mon."
    )
    roads: list[str] | None = option(
        "An OpenStreetMap extract, or an OSRM server's address. For a server of each "
        "profile, repeat it as bicycle=ADDRESS.",
        metavar="MAP",
    )
    traffic: str | None = option(
        "Slower hours, as 7:00-9:00=0.6,16:00-18:00=0.7, or a table of them."
    )

    def cases(self, sources: list[str], objective: str) -> "list[Case]":
        from routewright.sources.sets import load

        return load(sources, objective, **self._arguments())

    def case(self, source: str, objective: str = "distance") -> "Case":
        from routewright.sources.sets import load_one

        return load_one(source, objective, **self._arguments())

    def history(self, sources: list[str] | None, case: "Case") -> "list[Instance]":
        """Reads the past days, by their coordinates, since today's matrices fit no other."""
        if sources is None:
            return list(case.history)
        past = replace(self, distances=None, times=None, first=None, date=None, traffic=None)
        if self.times is not None:
            past = replace(past, speed=self.speed or _USUAL_SPEED)
        return [each.instance for each in past.cases(sources, "distance")]

    def understood(self, source: str) -> "tuple[Instance, Tables | None]":
        from routewright.formats.reading import understand
        from routewright.formats.tables.options import Options

        if not is_file(source):
            return self.case(source).instance, None
        return understand(source, Options(**self._arguments(), needs_speed=False))

    def _arguments(self) -> dict[str, Any]:
        count = self.vehicles and self.vehicles.lstrip("-").isdecimal() and len(self.vehicles) < 19
        vehicles = int(self.vehicles or 0) if count else self.vehicles
        return vars(self) | {
            "vehicles": vehicles,
            "columns": all_pairs("columns", self.columns) or None,
            "matrix_units": pairs("matrix-units", self.matrix_units) or None,
            "roads": self._roads(),
        }

    def _roads(self) -> str | dict[str, str] | None:
        given = self.roads or []
        if len(given) == 1 and (is_file(given[0]) or not re.match(r"[\w., ]+=", given[0])):
            return given[0]
        return pairs("roads", given) or None
