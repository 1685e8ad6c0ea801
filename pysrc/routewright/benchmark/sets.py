"""Instances by name: `solomon`, `solomon:R1`, `ortec:*n20?-*`, a file, or a folder of files."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from routewright.benchmark.download import downloads, fetch
from routewright.errors import InputError, one_of
from routewright.formats.reading import read
from routewright.model import Instance
from routewright.shipped import data_folder

# The rounding of each set's published solutions for the distance objective.
ROUNDINGS = {
    "examples": "exact",
    "solomon": "dimacs",
    "homberger-200": "dimacs",
    "homberger-400": "dimacs",
    "homberger-1000": "dimacs",
    "ortec": "exact",
    "cvrp": "round",
    "sdvrptw": "thousandths",
    "mdvrptw": "thousandths",
    "hfvrp": "exact",
    "pcvrptw": "dimacs",
}
_SUFFIXES = (".txt", ".vrp", ".tsp", ".atsp", ".vrptw", ".csv", ".tsv", ".xlsx")


@dataclass(frozen=True)
class Case:
    """An instance, with its public set and its class in that set."""

    instance: Instance
    set: str = ""
    group: str = "files"


def load(sources: Iterable[str], objective: str = "distance", **options: Any) -> list[Case]:
    """`options` are those of `read`. A set's rounding is that of its published figures."""
    options = {name: value for name, value in options.items() if value is not None}
    return [case for source in sources for case in _load(source, objective, options)]


def _load(source: str, objective: str, options: dict[str, Any]) -> list[Case]:
    name, _, selection = source.partition(":")
    if name.lower() in ROUNDINGS and not _files_at(Path(source)):
        return _from_set(name.lower(), selection, objective, options)
    path = Path(source).expanduser()
    if not path.exists() and re.fullmatch(r"[\w-]{2,}", name):
        one_of("file or set", name, ROUNDINGS)
    if path.is_dir() and not _files_at(path):
        raise InputError(f"{path}: has no file that ends in {', '.join(_SUFFIXES)}")
    # A folder may hold the table of vehicles beside the days.
    fleet = Path(str(options.get("vehicles"))).resolve()
    files = [file for file in _files_at(path) or [path] if file.resolve() != fleet or file == path]
    return [Case(read(file, **options)) for file in files]


def _files_at(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path] if path.is_file() else []
    visible = (file for file in sorted(path.iterdir()) if not file.name.startswith((".", "~$")))
    return [file for file in visible if file.suffix.lower() in _SUFFIXES and file.is_file()]


def _from_set(name: str, selection: str, objective: str, options: dict[str, Any]) -> list[Case]:
    rows = downloads(name)
    examples = {path.stem: path for path in _files_at(data_folder() / name)}
    groups = {stem: _group(name, stem) for stem in examples or rows}
    rounding = "exact" if objective == "fleet" and ROUNDINGS[name] == "dimacs" else ROUNDINGS[name]
    cases, options = [], dict(options)
    options.setdefault("rounding", rounding)
    for stem in _selected(name, selection, groups):
        instance = read(examples.get(stem) or fetch(*rows[stem]), **options)
        changes: dict[str, Any] = {"name": stem if "first" not in options else instance.name}
        if name == "ortec" and "vehicles" not in options:
            # The published solutions leave the fleet unlimited.
            changes["vehicles"] = [replace(instance.vehicles[0], count=None)]
        cases.append(Case(instance.replace(**changes), name, groups[stem]))
    return cases


def _group(name: str, stem: str) -> str:
    solomon_class = re.match(r"(RC|R|C)[12]", stem, re.I)
    return (
        solomon_class[0].upper()
        if solomon_class
        else stem.split("-")[0]
        if name == "examples"
        else name
    )


def _selected(name: str, selection: str, groups: dict[str, str]) -> list[str]:
    """A selection lists classes, instances and patterns, with commas between."""
    chosen = set()
    for pattern in selection.upper().split(",") if selection else ["*"]:
        found = {
            s for s, g in groups.items() if pattern == g.upper() or fnmatchcase(s.upper(), pattern)
        }
        if not found:
            one_of(
                f"class or instance of {name}", pattern, dict.fromkeys([*groups.values(), *groups])
            )
        chosen |= found
    return sorted(chosen)
