"""What a shape has become: in general, and for one run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from routewright import _native
from routewright.learning.numbers.genes import LIVE, Genes
from routewright.learning.numbers.parameters import (
    Parameter,
    Parameters,
    Place,
    own_places,
)
from routewright.learning.numbers.writing import written
from routewright.terms import FEATURES, OPERATORS, Features, Term
from routewright.terms.tables import names_in

# By the name of a parameter, and the gene of a live slope or else "".
Nudges = Mapping[tuple[str, str], float]
_UNMOVED = Parameter()


def tuned(shape: Term, parameters: Parameters, genes: Genes) -> Term:
    """With a formula wherever a parameter has slopes."""

    def number(place: Place) -> int | str:
        parameter = parameters.known.get(place.name, _UNMOVED)
        values = {gene: slope.value for gene, slope in parameter.slopes.items() if slope.value}
        if not values and not parameter.offset:
            return place.birth
        value = _with_slopes(place, place.birth, parameter.offset, values, genes)
        if isinstance(value, int) or isinstance(place.birth, str) or _is_live(value):
            return value
        # It may come to the same on every day, at one end of its range.
        results = {place.number.settled(result) for result in genes.column(value)}
        return value if len(results) > 1 else results.pop()

    return Term.parse(str(_rewritten(shape, number, lambda formula: formula)))


@dataclass
class Day:
    """One problem at one budget.

    Attributes:
        genes: The standard value of each gene of the problem.
    """

    features: Features
    genes: dict[str, float]
    _values: dict[str, float] = field(default_factory=dict)

    def offset(self, parameter: Parameter) -> float:
        slopes = (
            (s.value, self.genes.get(gene, 0.0)) for gene, s in parameter.slopes.items() if s.value
        )
        return parameter.offset + sum(slope * gene for slope, gene in slopes)

    def value(self, number: int | str) -> float | str:
        """A formula that reads the run, or a task, stays as it is."""
        if not isinstance(number, str) or _is_live(number):
            return number
        if number not in self._values:
            self._values[number] = _native.evaluate(number, dict(self.features))
        return self._values[number]


def nudged(
    shape: Term, parameters: Parameters, genes: Genes, day: Day, nudges: Nudges, sign: int
) -> tuple[Term, dict[Place, int | str]]:
    """The term for one run, and the number in each place that the run can reach."""
    reached: dict[Place, int | str] = {}

    def number(place: Place) -> int | str:
        parameter = parameters.known.get(place.name, _UNMOVED)
        offset = day.offset(parameter) + sign * nudges[place.name, ""]
        live = {
            gene: slope.value + sign * nudges[place.name, gene]
            for gene, slope in parameter.slopes.items()
            if gene in LIVE
        }
        birth = place.birth if place.number.kind == "Score" else day.value(place.birth)
        reached[place] = _with_slopes(place, birth, offset, live, genes)
        return reached[place]

    def condition(formula: str) -> int | str:
        value = day.value(formula)
        return value if isinstance(value, str) else int(value > 0)

    return _rewritten(shape, number, condition), reached


def _with_slopes(
    place: Place, birth: float | str, offset: float, slopes: Mapping[str, float], genes: Genes
) -> int | str:
    rates = {gene: value / genes.scale(gene).unit for gene, value in slopes.items()}
    offset -= sum(rate * genes.scale(gene).mean for gene, rate in rates.items())
    return written(place, birth, offset, rates)


def _rewritten(
    shape: Term, number: Callable[[Place], int | str], condition: Callable[[str], int | str]
) -> Term:
    """Without the steps that a decided IF rules out."""
    done: dict[Term, Term] = {}

    def rewrite(step: Term) -> Term:
        numbers = list(step.numbers)
        for at, place in own_places(step).items():
            numbers[at] = number(place)
        if OPERATORS[step.operator].role == "Condition":
            if isinstance(step.numbers[0], str):
                numbers[0] = condition(step.numbers[0])
            if isinstance(numbers[0], int):
                return visit(step.children[1 - numbers[0]])
        return Term(step.operator, tuple(numbers), tuple(map(visit, step.children)))

    def visit(step: Term) -> Term:
        return done.get(step) or done.setdefault(step, rewrite(step))

    return visit(shape)


@lru_cache(1024)
def _is_live(formula: str) -> bool:
    return any(n not in FEATURES or FEATURES[n].subject != "Problem" for n in names_in(formula))
