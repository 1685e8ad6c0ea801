"""The orders that a job's policies will have to price, as a sample."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from routewright import _native
from routewright.learning.dispatch.price import split
from routewright.rng import Rng
from routewright.terms import Term
from routewright.terms.tables import names_in

Array = NDArray[np.float64]
# To the rate of each gene, and under "" to the constant.
Change = dict[str, float]
# The most days, and orders of each.
_DAYS, _ORDERS = 30, 150
# A gene that varies less than this has nothing to teach.
_LEAST_SPREAD = 0.03
# Added to each gene's correlation with itself, so that two which are nearly alike are not nudged
# far apart.
_RIDGE = 0.03


class Sample:
    def __init__(self, orders: Sequence[dict[str, float]]) -> None:
        self.orders = orders
        self._columns: dict[str, Array] = {}

    @staticmethod
    def of_replays(
        days: Sequence[tuple[_native.Problem, int]], routing: Term, rng: Rng
    ) -> "Sample":
        """Under a plain policy with a few futures. Each day comes with the work for a wave."""
        policy = Term("FORESEE", (50, 3, 2), (Term("HOLD", ("2 * later",), (routing,)),))
        found = (_native.order_features(day, str(policy), work) for day, work in days[:_DAYS])
        return Sample([dict(order) for orders in found for order in rng.shuffled(orders)[:_ORDERS]])

    def column(self, gene: str) -> Array:
        if gene not in self._columns:
            if (parts := split(gene))[1:]:
                self._columns[gene] = np.prod([self.column(part) for part in parts], axis=0)
            else:
                names = names_in(gene)
                rows = ({name: order.get(name, 0.0) for name in names} for order in self.orders)
                self._columns[gene] = np.array([_native.evaluate(gene, row) for row in rows])
        return self._columns[gene]

    def spread(self, gene: str) -> float:
        return round(float(self.column(gene).std()), 6) if self.orders else 0.0

    def varies(self, gene: str) -> bool:
        return self.spread(gene) >= _LEAST_SPREAD

    def directions(self, genes: Sequence[str]) -> list[Change]:
        """Changes that each move the logarithm of a price by about 1, with no effect in common.

        Genes go together, as an order that is far from the depot is far from most else. Nudging
        each by itself would try the same change again and again, and their differences hardly ever.
        """
        directions = np.identity(len(genes) + 1)
        if genes:
            means, spreads, correlations = self._moments(genes)
            rates = np.linalg.inv(np.linalg.cholesky(correlations)) / spreads
            directions[1:] = np.column_stack([-rates @ means, rates])
        return [_change(genes, direction) for direction in directions]

    def without(self, genes: Sequence[str], gone: str) -> tuple[Change, float]:
        """The constant and the rates that stand in best for one gene, and what they leave of it."""
        means, spreads, correlations = self._moments(genes)
        at, inverse = genes.index(gone), np.linalg.inv(correlations)
        rates = -inverse[at] / inverse[at, at] * spreads[at] / spreads
        rates[at] = 0
        left = max(1 / inverse[at, at] - _RIDGE, 0) ** 0.5 * spreads[at]
        return _change(genes, np.append(means[at] - rates @ means, rates)), round(float(left), 6)

    def _moments(self, genes: Sequence[str]) -> tuple[Array, Array, Array]:
        columns = np.array([self.column(gene) for gene in genes])
        correlations = np.atleast_2d(np.corrcoef(columns)) + _RIDGE * np.identity(len(genes))
        return columns.mean(axis=1), columns.std(axis=1), correlations


def _change(genes: Sequence[str], values: Array) -> Change:
    """Rounded, since linear algebra differs in its last bits from one machine to the next."""
    return dict(zip(["", *genes], values.round(6).tolist(), strict=True))
