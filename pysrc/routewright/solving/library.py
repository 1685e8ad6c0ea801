"""The learned terms that ship with the package, and which of them suits a problem.

Each term was tried on *probes*: days of one kind, at one budget. A problem gets the term that lost
least on the probes that are most like it. How much each feature counts towards being alike was
fitted to the same measurements, by `benches/library`.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from routewright.formats import stored
from routewright.formats.shipped import data_folder, table
from routewright.model.matrices import Matrix
from routewright.model.problems import Problem
from routewright.solving.features import Features, features, purpose
from routewright.terms import Term

# In per cent. Beyond this, how badly a term does says nothing more.
_WORST_LOSS = 25.0
_parsed = cache(Term.parse)


@dataclass(frozen=True)
class Probes:
    """A row for each probe.

    Attributes:
        points: A column for each feature.
        losses: A column for each term: how far behind the best it was, in per cent.
    """

    points: Matrix
    losses: Matrix

    @staticmethod
    def of(rows: Iterable[Mapping[str, str]], names: Sequence[str]) -> "Probes":
        """From rows of `probes.csv`. A term that was not tried is taken to be the worst."""
        cells = [[float(row[key] or "nan") for key in (*Features._fields, *names)] for row in rows]
        points, losses = np.hsplit(np.array(cells), [len(Features._fields)])
        worst = np.maximum(np.nanmax(losses, axis=1, keepdims=True), 1.0)
        return Probes(points, np.minimum(np.where(np.isnan(losses), worst, losses), _WORST_LOSS))

    def best_for(self, point: Sequence[float], weights: Matrix) -> int:
        """The column of a term."""
        return int(np.argmin(blend(np.abs(self.points - point) @ weights, self.losses)))


def blend(apart: Matrix, losses: Matrix) -> Matrix:
    """For each term, the mean root of its losses, in which the nearest probes count most. Roots
    keep the large losses of short runs from ruling."""
    likeness = np.exp(apart.min(axis=-1, keepdims=True) - apart)
    return np.asarray(likeness @ np.sqrt(losses) / likeness.sum(axis=-1, keepdims=True))


def best_term(problem: Problem, objective: str, work: float) -> Term:
    found = features(problem, work)
    terms, weights, probes = _library(purpose(problem, objective, found))
    return _parsed(terms[probes.best_for(found, weights) if probes else 0])


@cache
def _library(wanted: str) -> tuple[list[str], Matrix, Probes | None]:
    """The terms that may serve this purpose. Packing has but one, and needs no probes."""
    document = stored.load(data_folder() / "library.json", "library")
    rows = [row for row in table("probes.csv") if row["purpose"] == wanted]
    tried = {name for row in rows for name, cell in row.items() if cell}
    entries = [e for e in document["terms"] if e["name"] in tried or e["name"] == wanted]
    weights = np.array([document["weights"][name] for name in Features._fields])
    probes = Probes.of(rows, [entry["name"] for entry in entries]) if rows else None
    return [entry["term"] for entry in entries], weights, probes
