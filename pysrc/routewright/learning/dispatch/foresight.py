"""FORESEE around a policy, with numbers that follow the budget."""

import math
import re
from typing import NamedTuple

from routewright.learning.numbers.writing import figure
from routewright.terms import Term

# With less work for each open order, in thousands, setting the futures up would take all of it.
LEAST_EFFORT = 300


class Foresight(NamedTuple):
    """Each number runs from -1 to 1 over its usual range."""

    share: float = 0.0
    futures: float = 0.0
    ahead: float = 0.0

    def around(self, policy: Term) -> Term:
        share = min(max(round(50 + 25 * self.share), 5), 95)
        each = figure(150 * math.exp(-self.futures), 3)
        ahead = min(max(round(1.5 + self.ahead), 1), 9)
        numbers = (f"{share} * (effort > {LEAST_EFFORT})", f"effort / {each}", ahead)
        return Term("FORESEE", numbers, (policy,))

    @staticmethod
    def of(term: Term) -> "Foresight":
        """The usual, unless `around` made the term."""
        figures = r"(\d+) \* \(effort > \d+\),effort / ([\d.]+),(\d+)"
        found = re.fullmatch(figures, ",".join(map(str, term.numbers)))
        if not found or not float(found[2]):
            return Foresight()
        share, each, ahead = map(float, found.groups())
        return Foresight((share - 50) / 25, math.log(150 / each), ahead - 1.5)
