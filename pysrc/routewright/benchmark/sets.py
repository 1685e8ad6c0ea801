"""Instances by name: `solomon`, `solomon:R1`, `ortec:*n20?-*`, a file, or a folder of files."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from routewright.benchmark.download import downloads, fetch
from routewright.errors import one_of
from routewright.formats.reading import files_at, read, read_all
from routewright.formats.shipped import data_folder
from routewright.model import Instance

# The rounding of each set's published solutions for the distance objective.
ROUNDINGS = {
    "examples": "exact",
    "solomon": "dimacs",
    "homberger-200": "dimacs",
    "homberger-400": "dimacs",
    "homberger-1000": "dimacs",
    "ortec": "exact",
    "cvrp": "round",
    "arnold": "round",
    "sdvrptw": "thousandths",
    "mdvrptw": "thousandths",
    "hfvrp": "exact",
    "pcvrptw": "dimacs",
    "li-lim-100": "exact",
    "li-lim-1000": "exact",
    "mtvrptwr": "dimacs",
    "vrpb": "round",
}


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
    if name.lower() in ROUNDINGS and not files_at(Path(source)):
        return _from_set(name.lower(), selection, objective, options)
    path = Path(source).expanduser()
    if not path.exists() and re.fullmatch(r"[\w-]{2,}", name):
        one_of("file or set", name, ROUNDINGS)
    return [Case(instance) for instance in read_all(path, **options)]


def _from_set(name: str, selection: str, objective: str, options: dict[str, Any]) -> list[Case]:
    rows = downloads(name)
    examples = {path.stem: path for path in files_at(data_folder() / name)}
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
    solomon_class = re.match(r"L?(RC|R|C)[12]", stem, re.I)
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
