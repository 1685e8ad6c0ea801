"""The options that several commands share, and the reading of their values."""

import json
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from routewright import choices
from routewright.errors import InputError, at, one_of


def option(help: str, default: str | None = None, *, metavar: str | None = None) -> Any:
    """Declares an option that is None unless it is given. `default` says what holds then."""
    return Option(None, help=f"{help}  [default: {default}]" if default else help, metavar=metavar)


Sources = Annotated[
    list[str], Argument(help="Files, folders, or public sets such as solomon and solomon:R1.")
]
Source = Annotated[str, Argument(help="A CSV, XLSX, VROOM or benchmark file, or solomon:R101.")]
Insertions = Annotated[int | None, Option(help="The budget of one solve, in the paper's measure.")]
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
Scheduler = Annotated[
    str | None,
    Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead of threads."),
]
Report = Annotated[Path | None, Option(help="Write an HTML page of the result.")]
Tiles = Annotated[
    str | None,
    Option(metavar="ADDRESS", help="Map tiles for the page, as https://HOST/{z}/{x}/{y}.png."),
]
Overwrite = Annotated[
    bool, Option("--overwrite", help="Replace any file, and not just an earlier output.")
]
AsJson = Annotated[bool, Option("--json", help="Print JSON, for programs.")]


@dataclass(frozen=True)
class _Goal:
    objective: Annotated[
        choices.Objective, Option(help="Least cost, or fewest routes and then least cost.")
    ] = "distance"
    seed: Annotated[int, Option(help="The same seed gives the same result.")] = 1


@dataclass(frozen=True)
class Limits(_Goal):
    """What every command that solves takes. Each field is an argument of `solve`."""

    time_limit: float | None = option(
        "Seconds on the wall clock for one solve.", "without any limit, about a second's work"
    )
    work: int | None = option("A limit for one solve that repeats exactly.")


@dataclass(frozen=True)
class Search(Limits):
    """What the commands take that make one plan."""

    term: str | None = option("A term, or a file from learn.", "the shipped term")
    threads: Annotated[int, Option(help="More threads find a better plan in the time.")] = 1


@dataclass(frozen=True)
class Training(_Goal):
    """The arguments that `learn` and `tune` share."""

    insertions: Insertions = None
    seconds: float | None = option("The budget of one solve, in seconds of work.")
    grammar: Annotated[
        str,
        Option(
            metavar="<full|paper|A,B>", help="The operators that terms may use, or a list of them."
        ),
    ] = "full"
    threads: int | None = option("Runs side by side.", "all cores")
    client: Scheduler = None


@dataclass(frozen=True)
class Disruptions:
    """The news that `solve` and `quote` share."""

    broken: list[str] | None = option(
        "Its vehicle has broken down: a number or a driver; repeatable.", metavar="ROUTE"
    )
    progress: Path | None = option(
        "A table of where the vehicles are: route or driver, stop and leaves."
    )
    late_cost: float | None = option(
        "Deliver late in place of not at all, at this cost for each unit of time."
    )

    def arguments(self) -> dict[str, Any]:
        return vars(self) | {"broken": list(map(route_of, self.broken or ()))}


def all_pairs(flag: str, given: list[str] | None) -> dict[str, list[str]]:
    """Returns all values for each name of a repeated option NAME=VALUE."""
    found: dict[str, list[str]] = {}
    for pair in given or []:
        name, has_value, value = pair.partition("=")
        if not has_value or "://" in name:
            # An address may hold a password.
            shown = "an address alone" if "://" in name else repr(pair)
            raise InputError(f"--{flag} takes NAME=VALUE, not {shown}")
        found.setdefault(name, []).append(value)
    return found


def pairs(flag: str, given: list[str] | None) -> dict[str, str]:
    """Returns the one value for each name of a repeated option NAME=VALUE."""
    found = all_pairs(flag, given)
    for name, (first, *others) in found.items():
        if set(others) - {first}:
            raise InputError(f"--{flag} gives {name} more than once; keep one")
    return {name: values[0] for name, values in found.items()}


def time_of(now: str | None, instance: Any) -> Any:
    """Reads the option --now in the instance's unit of time, or gives None without it."""
    from routewright.formats.now import moment

    with at("--now"):
        return None if now is None else moment(now, instance)


def route_of(text: str) -> int | str:
    """Reads a route's number, or else takes the text as its driver."""
    return int(text[:18]) if text.isdecimal() else text


def values_for(settings: Any, what: str, given: dict[str, str]) -> dict[str, Any]:
    """Reads the texts that are given for some fields of a dataclass, each of which is a `what`."""
    names = [field.name for field in fields(settings)]
    return {one_of(what, name, names): _value_of(text) for name, text in given.items()}


def _value_of(text: str) -> Any:
    """Reads the text as a number, a truth value or a list if it is one."""
    if "," in text:
        return [_value_of(part.strip()) for part in text.split(",")]
    try:
        return json.loads(text.lower().replace("none", "null"))
    except ValueError:
        return text
