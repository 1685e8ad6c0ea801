"""Instances by name: `solomon`, `solomon:R1`, `generated:pairs`, a file, or a folder of files."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from routewright.errors import InputError, one_of
from routewright.formats.files import PathLike, as_path
from routewright.formats.reading import files_at, read_all, read_file, routing_only
from routewright.formats.shipped import data_folder
from routewright.formats.tables.options import Options
from routewright.model import Instance
from routewright.model.assignment import Other
from routewright.model.problems import problem_of
from routewright.sources import competition
from routewright.sources.download import downloads, fetch
from routewright.sources.generated import generated

# The sets, by the rounding of their published solutions for the distance objective.
_SETS = {
    "dimacs": "solomon homberger-200 homberger-400 homberger-1000 pcvrptw mtvrptwr",
    "round": "cvrp xl arnold vrpb",
    "thousandths": "sdvrptw mdvrptw",
    "exact": "examples generated ortec ortec-waves ortec-training hfvrp li-lim-100 li-lim-1000 "
    "time-dependent assignment frequency rosters",
}
ROUNDINGS = {name: rounding for rounding, names in _SETS.items() for name in names.split()}


@dataclass(frozen=True)
class Case:
    """A problem, with its public set, its class in that set, and any past days."""

    problem: Instance | Other
    set: str = ""
    group: str = "files"
    history: tuple[Instance, ...] = ()

    @property
    def name(self) -> str:
        return problem_of(self.problem).name

    @property
    def instance(self) -> Instance:
        return routing_only(self.problem)


def load(sources: Iterable[PathLike], objective: str = "distance", **options: Any) -> list[Case]:
    """Reads all cases with the options of `read`. A public set has its published rounding."""
    options = {name: value for name, value in options.items() if value is not None}
    return [case for source in sources for case in _load(source, objective, options)]


def load_one(source: str, objective: str = "distance", **options: Any) -> Case:
    if not names_a_set(source) and as_path(source).is_file():
        return Case(read_file(source, Options(**options)))
    cases = load([source], objective, **options)
    if len(cases) != 1:
        example = f", such as {cases[0].set}:{cases[0].name}" * bool(cases[0].set)
        raise InputError(f"{source} has {len(cases)} instances; name one{example}, or use bench")
    return cases[0]


def names_a_set(source: PathLike) -> bool:
    """Says whether the source names a public set, and no file or folder has that name."""
    is_known = isinstance(source, str) and source.partition(":")[0].lower() in ROUNDINGS
    return is_known and not files_at(Path(source))


def _load(source: PathLike, objective: str, options: dict[str, Any]) -> list[Case]:
    name, _, selection = str(source).partition(":")
    if names_a_set(source):
        if name.lower() != "generated":
            return _from_set(name.lower(), selection, objective, options)
        if options:
            raise InputError(f"{next(iter(options))} is an option for files, not for {source}")
        return [Case(day, group="generated") for day in generated(selection)]
    path = as_path(source)
    if re.fullmatch(r"[\w-]{2,200}", name) and isinstance(source, str) and not path.exists():
        one_of("file or set", name, ROUNDINGS)
    return [Case(instance) for instance in read_all(path, Options(**options))]


def _from_set(name: str, selection: str, objective: str, options: dict[str, Any]) -> list[Case]:
    rows = downloads("ortec" if name == "ortec-waves" else name)
    examples = {path.stem: path for path in files_at(data_folder() / name)}
    groups = {stem: _group(name, stem) for stem in examples or rows}
    if name.startswith("ortec-") and (given := options.keys() - {"rounding"}):
        raise InputError(f"{min(given)} is an option for files, not for {name}")
    rounding = "exact" if objective == "fleet" and ROUNDINGS[name] == "dimacs" else ROUNDINGS[name]
    cases, options = [], {"rounding": rounding} | options
    for stem in _selected(name, selection, groups):
        instance = read_file(examples.get(stem) or fetch(*rows[stem]), Options(**options))
        if isinstance(instance, Other):
            cases.append(Case(instance, name, stem[0] if name == "assignment" else name))
            continue
        changes: dict[str, Any] = {"name": stem if "first" not in options else instance.name}
        if name == "ortec" and "vehicles" not in options:
            # The published solutions leave the fleet unlimited.
            changes["vehicles"] = [replace(instance.vehicles[0], count=None)]
        instance = instance.replace(**changes)
        if name == "ortec-waves":
            day, history = competition.final(instance, stem)
            cases.append(Case(day, name, name, history))
        elif name == "ortec-training":
            cases += [Case(day, name, name) for day in competition.for_training(instance)]
        else:
            cases.append(Case(instance, name, groups[stem]))
    return cases


def _group(name: str, stem: str) -> str:
    if solomon_class := re.match(r"L?(RC|R|C)[12]", stem, re.I):
        return solomon_class[0].upper()
    return stem.split("-")[0] if name == "examples" else name


def _selected(name: str, selection: str, groups: dict[str, str]) -> list[str]:
    """Returns the instances that match a list of classes, names and patterns, with commas."""
    chosen = set()
    for pattern in selection.upper().split(",") if selection else ["*"]:
        found = {stem for stem, group in groups.items() if pattern == group.upper()}
        found |= {stem for stem in groups if fnmatchcase(stem.upper(), pattern)}
        if not found:
            known = dict.fromkeys([*groups.values(), *groups])
            one_of(f"class or instance of {name}", pattern, known)
        chosen |= found
    return sorted(chosen)
