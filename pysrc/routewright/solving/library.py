"""The learned terms that ship with the package, and which of them suits a problem."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from routewright.formats import stored
from routewright.formats.shipped import data_folder
from routewright.model.problems import Problem
from routewright.solving.features import features
from routewright.terms import Term

# How much each difference counts against an entry. Size and effort count per factor of ten.
_WEIGHTS = {"domain": 100.0, "objective": 10.0, "prizes": 3.0, "mixed_costs": 3.0, "windows": 2.0}
_WEIGHTS |= {"several_types": 2.5, "one_way": 1.2, "long_routes": 1.5, "tasks": 2.0, "effort": 1.0}
_WEIGHTS |= {"pairs": 6.0, "reloads": 4.0, "crowded": 5.0}


@dataclass(frozen=True)
class Entry:
    """A term, and the features of the problems and budget that it was learned for."""

    name: str
    term: Term
    features: dict[str, Any]


@cache
def entries() -> tuple[Entry, ...]:
    document = stored.load(data_folder() / "library.json", "library")
    return tuple(Entry(e["name"], Term.parse(e["term"]), e["features"]) for e in document["terms"])


def best_entry(problem: Problem, objective: str, work: float) -> Entry:
    wanted = features(problem, objective, work)

    def mismatch(entry: Entry) -> float:
        return sum(
            _WEIGHTS[key] * _difference(wanted.get(key, False), value)
            for key, value in entry.features.items()
        )

    return min(entries(), key=mismatch)


def _difference(one: Any, other: Any) -> float:
    """Beyond a factor of ten, a term suits ever worse."""
    apart = abs(one - other) if isinstance(one, float) else float(one != other)
    return max(apart, apart**2)
