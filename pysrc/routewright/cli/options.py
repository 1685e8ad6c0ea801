"""Options that several commands share. What needs NumPy loads late, to keep --help quick."""

import functools
import inspect
import json
import re
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from routewright import choices
from routewright.errors import InputError
from routewright.formats.files import is_file

if TYPE_CHECKING:
    from routewright.formats.tables.parse.tables import Tables
    from routewright.model import Instance
    from routewright.sources.sets import Case


# Past days are driven as today's roads suggest, so their own speed hardly counts.
_USUAL_SPEED = 40.0


def _help(text: str, default: str) -> str:
    return f"{text}  [default: {default}]"


Sources = Annotated[
    list[str], Argument(help="Files, folders, or public sets such as solomon and solomon:R1.")
]
Source = Annotated[str, Argument(help="A CSV, XLSX, VROOM or benchmark file, or solomon:R101.")]
Objective = Annotated[
    choices.Objective, Option(help="Least cost, or fewest routes and then least cost.")
]
TermText = Annotated[
    str | None, Option(help="A term, or a file from learn.  [default: the shipped term]")
]
TimeLimit = Annotated[
    float | None,
    Option(
        help=_help(
            "Seconds on the wall clock for one solve.", "without any limit, about a second's work"
        )
    ),
]
Work = Annotated[int | None, Option(help="A limit for one solve that repeats exactly.")]
Insertions = Annotated[int | None, Option(help="The budget of one solve, in the paper's measure.")]
Seconds = Annotated[float | None, Option(help="The budget of one solve, in seconds of work.")]
Grammar = Annotated[
    str,
    Option(metavar="<full|paper|A,B>", help="The operators that terms may use, or a list of them."),
]
Seed = Annotated[int, Option(help="The same seed gives the same result.")]
MoreThreads = Annotated[int, Option(help="More threads find a better plan in the time.")]
History = Annotated[
    list[str] | None,
    Option(
        metavar="SOURCE", help="Past days, read as this one is: a file or a folder; repeatable."
    ),
]
PlanFiles = Annotated[
    list[Path] | None,
    Option(
        metavar="FILE",
        help="Write the plan: .xlsx, .csv, .json, .geojson, .vroom.json or .sol; repeatable.",
    ),
]
AllThreads = Annotated[int | None, Option(help="Runs side by side.  [default: all cores]")]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster instead of threads.")
]
Report = Annotated[Path | None, Option(help="Write an HTML page of the result.")]
Tiles = Annotated[
    str | None,
    Option(metavar="ADDRESS", help="Map tiles for the page, as https://HOST/{z}/{x}/{y}.png."),
]
Broken = Annotated[
    list[str] | None,
    Option(metavar="ROUTE", help="Its vehicle has broken down: a number or a driver; repeatable."),
]
Progress = Annotated[
    Path | None, Option(help="A table of where the vehicles are: route or driver, stop and leaves.")
]
LateCost = Annotated[
    float | None,
    Option(help="Deliver late in place of not at all, at this cost for each unit of time."),
]
Overwrite = Annotated[
    bool, Option("--overwrite", help="Replace any file, and not just an earlier output.")
]
AsJson = Annotated[bool, Option("--json", help="Print JSON, for programs.")]


@dataclass(frozen=True)
class Reading:
    """The options of `read`."""

    schema: Annotated[
        Path | None,
        Option(help="How the tables are read, from inspect --out.  [default: it is inferred]"),
    ] = None
    rounding: Annotated[
        choices.Rounding | None,
        Option(help="Of arcs.  [default: exact, or a public set's own]"),
    ] = None
    vehicles: Annotated[
        str | None,
        Option(
            help=_help(
                "How many there are, or a table of them.", "the file's own, or else unlimited"
            )
        ),
    ] = None
    capacity: Annotated[
        list[float] | None,
        Option(
            metavar="AMOUNT",
            help=_help(
                "Of every vehicle, in the unit of the demands; repeat it for each dimension.",
                "the file's own, or else unlimited",
            ),
        ),
    ] = None
    distances: Annotated[
        Path | None,
        Option(help=_help("A road matrix: CSV, XLSX, .npy or OSRM JSON.", "straight lines")),
    ] = None
    times: Annotated[
        Path | None,
        Option(help="A matrix of travel times, likewise.  [default: distance over speed]"),
    ] = None
    speed: Annotated[
        float | None,
        Option(
            help=_help(
                "Distance per hour with clock times or latitudes, else per unit of time.",
                "1 a minute or unit; latitudes need one",
            )
        ),
    ] = None
    first: Annotated[
        int | None, Option(help="Keep only the first so many customers.  [default: all]")
    ] = None
    columns: Annotated[
        list[str] | None,
        Option(
            metavar="FIELD=HEADING",
            help="Such as demand=Kisten, 'capacity (t)=Last' or ignore=Wage; repeatable.",
        ),
    ] = None
    depot: Annotated[
        str | None,
        Option(
            help=_help(
                "The name of its row, LATITUDE,LONGITUDE or X,Y, or a table of depots.",
                "the row that is marked, or else the first",
            )
        ),
    ] = None
    sheet: Annotated[
        str | None,
        Option(help=_help("The workbook's sheet that has the orders.", "by its headings")),
    ] = None
    vehicles_sheet: Annotated[
        str | None,
        Option(help=_help("The workbook's sheet that has the vehicles.", "by its headings")),
    ] = None
    encoding: Annotated[
        str | None,
        Option(help="Of text files, such as cp1250.  [default: it is recognised]"),
    ] = None
    decimal: Annotated[
        Literal[".", ","] | None,
        Option(help="A table's decimal mark.  [default: what the table shows]"),
    ] = None
    date_order: Annotated[
        Literal["dmy", "mdy"] | None,
        Option(help="Day or month first.  [default: what the dates show]"),
    ] = None
    matrix_units: Annotated[
        list[str] | None,
        Option(metavar="MATRIX=UNIT", help="Such as distances=m or times=s; repeatable."),
    ] = None
    hidden_rows: Annotated[
        Literal["read", "skip"] | None,
        Option(help="Rows that a workbook hides or filters out.  [default: refused]"),
    ] = None
    backhauls: Annotated[
        choices.Backhauls | None,
        Option(
            help=_help(
                "Pickups for the depot: among the deliveries, last, or last and never alone.",
                "mixed",
            )
        ),
    ] = None
    duration_balance: Annotated[
        float | None,
        Option(help="A route also costs this times its duration squared.  [default: 0]"),
    ] = None
    load_balance: Annotated[float | None, Option(help="Likewise, for its load.  [default: 0]")] = (
        None
    )
    waves: Annotated[
        str | None,
        Option(
            metavar="TIMES",
            help=_help("When vehicles leave, such as 08:00,10:00,12:00.", "at any time"),
        ),
    ] = None
    date: Annotated[
        str | None,
        Option(help="The day to take from a table with several, such as 2026-10-14 or Mon."),
    ] = None

    roads: Annotated[
        list[str] | None,
        Option(
            metavar="MAP",
            help="An OpenStreetMap extract, or an OSRM server's address. For a server of each "
            "profile, repeat it as bicycle=ADDRESS.",
        ),
    ] = None
    traffic: Annotated[
        str | None,
        Option(help="Slower hours, as 7:00-9:00=0.6,16:00-18:00=0.7, or a table of them."),
    ] = None

    def cases(self, sources: list[str], objective: str) -> "list[Case]":
        from routewright.sources.sets import load

        return load(sources, objective, **self._arguments())

    def case(self, source: str, objective: str) -> "Case":
        from routewright.sources.sets import load_one

        return load_one(source, objective, **self._arguments())

    def instance(self, source: str, objective: str = "distance") -> "Instance":
        return self.case(source, objective).instance

    def history(self, sources: list[str] | None, case: "Case") -> "list[Instance]":
        """The day's own matrices fit no other, so those go by their coordinates."""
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
            return self.instance(source), None
        given = {name: value for name, value in self._arguments().items() if value is not None}
        return understand(source, Options(**given, needs_speed=False))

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


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Spreads a command's parameter `reading` into one option for each field of `Reading`."""

    @functools.wraps(command)
    def spread(**given: Any) -> None:
        reading = Reading(**{field.name: given.pop(field.name) for field in fields(Reading)})
        command(**given, reading=reading)

    own = [p for name, p in inspect.signature(command).parameters.items() if name != "reading"]
    shared = [
        p.replace(kind=p.KEYWORD_ONLY) for p in inspect.signature(Reading).parameters.values()
    ]
    vars(spread)["__signature__"] = inspect.Signature([*own, *shared])
    spread.__annotations__ = {p.name: p.annotation for p in (*own, *shared)}
    return spread


def all_pairs(option: str, given: list[str] | None) -> dict[str, list[str]]:
    """For each name of a repeated option NAME=VALUE, all its values."""
    found: dict[str, list[str]] = {}
    for pair in given or []:
        name, has_value, value = pair.partition("=")
        if not has_value or "://" in name:
            # An address may hold a password.
            shown = "an address alone" if "://" in name else repr(pair)
            raise InputError(f"--{option} takes NAME=VALUE, not {shown}")
        found.setdefault(name, []).append(value)
    return found


def pairs(option: str, given: list[str] | None) -> dict[str, str]:
    """As `all_pairs`, where a name can have only one value."""
    found = all_pairs(option, given)
    for name, (first, *others) in found.items():
        if set(others) - {first}:
            raise InputError(f"--{option} gives {name} more than once; keep one")
    return {name: values[0] for name, values in found.items()}


def route_of(text: str) -> int | str:
    """A route's number, or its driver."""
    return int(text[:18]) if text.isdecimal() else text


def value_of(text: str) -> Any:
    """A number, a truth value or a list if the text reads as one."""
    if "," in text:
        return [value_of(part.strip()) for part in text.split(",")]
    try:
        return json.loads(text.lower().replace("none", "null"))
    except ValueError:
        return text
