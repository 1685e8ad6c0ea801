"""What a number may come to depend on. A gene is a short formula, such as `log(stops / 12)`."""

import math
from collections.abc import Sequence
from statistics import fmean, geometric_mean, pstdev
from typing import NamedTuple

from routewright import _native
from routewright.rng import Rng
from routewright.terms import FEATURES, Features

# A gene that varies less than this over a job's days has nothing to teach. One that varies less
# than its unit is still measured in that, so that a narrow sample cannot give a steep slope.
_LEAST_SPREAD, _UNIT = 0.06, 0.3
# A trend is carried to so many times the most that was often seen, and no further.
_REACH = 2
# What was often seen, in per cent of the sample. The highest efforts are all on the smallest days,
# where any numbers do well, so they teach nothing that holds on others.
_OFTEN, _OFTEN_OF_EFFORT = 99, 88


class Scale(NamedTuple):
    mean: float
    unit: float


# These change within a run, so no sample of days can give their scales.
OF_THE_RUN = {
    "elapsed": Scale(0.5, 0.3),
    "stalled": Scale(0.1, 0.2),
    "accepted": Scale(0.2, 0.3),
    "min(left_out, 1)": Scale(0.0, 0.6),
}
OF_A_TASK = {
    **{name: Scale(0.0, 0.3) for name in ("tight", "demand", "far", "opens", "trouble")},
    "detour": Scale(0.0, 1.0),
}
LIVE = OF_THE_RUN | OF_A_TASK


class Genes:
    """Those of the problem, measured on a sample of a job's days and budgets.

    Where those stand in for `real` solves, a trend is carried as far as these.

    Attributes:
        simple: One for each feature that varies.
    """

    def __init__(
        self, sample: Sequence[Features], has_many_budgets: bool, real: Sequence[Features] = ()
    ) -> None:
        self.sample, self._real = sample, real
        self._columns: dict[str, list[float]] = {}
        self._scales = dict(LIVE)
        # At one budget, effort only says how many tasks there are.
        names = [name for name in sample[0] if name != "effort" or has_many_budgets]
        genes = (self._of_amount(name) if FEATURES[name].is_amount else name for name in names)
        self.simple = [gene for gene in genes if self.varies(gene)]

    def scale(self, gene: str) -> Scale:
        if gene not in self._scales:
            values = self.column(gene)
            self._scales[gene] = Scale(fmean(values), max(pstdev(values), _UNIT))
        return self._scales[gene]

    def standard(self, gene: str, features: Features) -> float:
        """Its value on one day, in units from its mean."""
        mean, unit = self.scale(gene)
        return (_native.evaluate(gene, dict(features)) - mean) / unit

    def column(self, formula: str) -> list[float]:
        """Its value on each day of the sample, halfway through the run."""
        if formula not in self._columns:
            days = ({"elapsed": 0.5, **features} for features in self.sample)
            self._columns[formula] = [_native.evaluate(formula, day) for day in days]
        return self._columns[formula]

    def varies(self, gene: str) -> bool:
        return pstdev(self.column(gene)) >= _LEAST_SPREAD

    def regression(self, gene: str, on: str) -> float:
        """How many of its units `gene` rises, on average, with one of the other's."""
        if gene in LIVE or on in LIVE:
            return 0.0
        (mean, unit), (its_mean, its_unit) = self.scale(gene), self.scale(on)
        ours, theirs = self.column(gene), [value - its_mean for value in self.column(on)]
        together = math.fsum((a - mean) * b for a, b in zip(ours, theirs, strict=True))
        return together / (math.fsum(b * b for b in theirs) or 1.0) * its_unit / unit

    def bred(self, parent: str, rng: Rng) -> str:
        """A gene that holds `parent` only on some days, or only beyond some value."""
        other = rng.pick(self.simple)
        if other != parent and rng.chance(0.6):
            return " * ".join(sorted([parent, other], key=lambda gene: ("(" in gene, gene)))
        name = next(name for name in self.sample[0] if name in parent)
        values = sorted(features[name] for features in self.sample)
        step = float(f"{values[int(rng.uniform(0.1, 0.9) * len(values))]:.2g}")
        return f"({name} > {step:g})"

    def _of_amount(self, name: str) -> str:
        values = [max(features[name], 1.0) for features in self.sample]
        usual = float(f"{geometric_mean(values):.1g}")
        often = len(values) * (_OFTEN_OF_EFFORT if name == "effort" else _OFTEN) // 100
        reach = max([_REACH * sorted(values)[often], *(day[name] for day in self._real)])
        most = float(f"{reach / usual:.1g}")
        return f"log(min({name} / {usual:g}, {most:g}))"
