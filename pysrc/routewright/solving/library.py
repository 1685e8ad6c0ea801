"""The learned terms that ship with the package, and which of them suits a problem.

Each term was tried on *probes*: days of one kind, at one budget. A problem gets the term that lost
least on the probes that are most like it. How much each feature counts towards being alike was
fitted to the same measurements, by `benches/library`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from routewright.formats import stored
from routewright.formats.shipped import data_folder
from routewright.model.matrices import Matrix
from routewright.model.problems import Problem
from routewright.solving.features import Features, Purpose, features, purpose
from routewright.terms import Term

# In per cent. Beyond this, how badly a term does says nothing more.
_WORST_LOSS = 25.0
_parsed = cache(Term.parse)


@dataclass(frozen=True)
class Probes:
    """A row for each probe.

    Attributes:
        points: A column for each feature.
        losses: A column for each term: the root of how far behind the best it was, in per cent.
            Roots keep the large losses of short runs from ruling.
    """

    points: Matrix
    losses: Matrix

    @staticmethod
    def of(table: str, wanted: Purpose) -> "Probes":
        """From the text of `probes.csv`, whose columns are the purpose, the features, the terms,
        the seconds and the source. A term that was not tried is taken to be the worst.

        Figures are whole hundredths. Those are read five times as fast as decimals, and the first
        solve of a process pays for the reading out of its time limit.
        """
        heading, *lines = table.splitlines()
        own = [line for line in lines if line.startswith(wanted)]
        columns = range(1, heading.count(",") - 1)
        cells = np.loadtxt(own, np.int64, delimiter=",", usecols=columns, ndmin=2)
        points, losses = np.hsplit(cells / 100, [len(Features._fields)])
        worst = np.maximum(losses.max(axis=1, keepdims=True), 1.0)
        losses = np.minimum(np.where(losses < 0, worst, losses), _WORST_LOSS)
        return Probes(points, np.sqrt(losses))

    def best_for(self, point: Sequence[float], weights: Matrix) -> int:
        """The column of a term."""
        return int(np.argmin(blend(np.abs(self.points - point) @ weights, self.losses)))


def blend(apart: Matrix, losses: Matrix) -> Matrix:
    """For each term, the mean of its losses, in which the nearest probes count most."""
    likeness = np.exp(apart.min(axis=-1, keepdims=True) - apart)
    return np.asarray(likeness @ losses / likeness.sum(axis=-1, keepdims=True))


def best_term(problem: Problem, objective: str, work: float) -> Term:
    found, (terms, weights) = features(problem, work), _library()
    if (wanted := purpose(problem, objective, found)) == "packing":
        return _parsed(terms[-1])
    return _parsed(terms[_probes(wanted).best_for(found, weights)])


@cache
def _library() -> tuple[list[str], Matrix]:
    """The terms in the order of the probes' columns, and then the one for packing."""
    document = stored.load(data_folder() / "library.json", "library")
    weights = np.array([document["weights"][name] for name in Features._fields])
    return [entry["term"] for entry in document["terms"]], weights


@cache
def _probes(wanted: Purpose) -> Probes:
    return Probes.of((data_folder() / "probes.csv").read_text("utf-8"), wanted)
