"""A policy as the learner holds it: a price, perhaps FORESEE, and a term that routes each wave."""

from collections.abc import Mapping
from dataclasses import dataclass

from routewright.learning.dispatch.foresight import Foresight
from routewright.learning.dispatch.price import OF_FUTURES, Price
from routewright.learning.numbers.parameters import Parameter, Parameters, Slope
from routewright.terms import Term

# A rate that was learned before starts as if so many pairs of runs had moved it.
_KNOWN = 1000


@dataclass(frozen=True)
class Policy:
    """Its numbers are among the learner's parameters, which hold them more exactly than a term.

    Attributes:
        plain: The price's constant, and the rate of each of its genes.
        ahead: The rates of the genes that read futures, and FORESEE's numbers.
        rest: See `Price`.
    """

    plain: Parameter
    ahead: Parameter
    rest: tuple[str, ...]
    routing: Term

    @staticmethod
    def of(seed: Term, parameters: Parameters) -> "Policy":
        """What `parameters` lack is taken from `seed`. Without a price, that is `later`."""
        outer, routing = {}, seed
        while routing.operator in ("HOLD", "FORESEE"):
            outer[routing.operator], routing = routing, routing.children[0]
        price = Price.parse(str(outer["HOLD"].numbers[0]) if "HOLD" in outer else "later")
        plain = {gene: rate for gene, rate in price.rates.items() if gene not in OF_FUTURES}
        ahead = {gene: price.rates.get(gene, rate) for gene, rate in OF_FUTURES.items()}
        ahead |= Foresight.of(outer.get("FORESEE", routing))._asdict()
        known = parameters.known
        known.setdefault("HOLD", _parameter(price.constant, plain, len(plain) > 3))
        known.setdefault("FORESEE", _parameter(0.0, ahead, "FORESEE" in outer))
        return Policy(known["HOLD"], known["FORESEE"], price.rest, routing)

    def term(self, foresees: bool, nudges: Mapping[str, float] | None = None) -> Term:
        """A nudge of "" is that of the constant."""
        nudges, slopes = nudges or {}, self.plain.slopes | (self.ahead.slopes if foresees else {})
        rates = {gene: slope.value + nudges.get(gene, 0) for gene, slope in slopes.items()}
        foresight = Foresight(*(rates.pop(name, 0.0) for name in Foresight._fields))
        price = Price(self.plain.offset + nudges.get("", 0), rates, self.rest)
        held = Term("HOLD", (str(price),), (self.routing,))
        return foresight.around(held) if foresees else held

    def move(self, changes: Mapping[str, float]) -> None:
        self.plain.offset += changes.get("", 0)
        for gene, slope in (self.plain.slopes | self.ahead.slopes).items():
            slope.value += changes.get(gene, 0)


def _parameter(offset: float, rates: Mapping[str, float], is_learned: bool) -> Parameter:
    slopes = {gene: Slope(0, rate) for gene, rate in rates.items()}
    return Parameter(offset, _KNOWN, slopes) if is_learned else Parameter(offset, slopes=slopes)
