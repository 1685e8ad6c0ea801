"""The numbers of terms as dials, which the evidence of every run turns a little.

A *shape* is a term with the numbers that it was born with, and `Dials.tuned` gives what they have
become. A dial is known by its step's operator and numbers at birth. So all copies of a step, in
any shape, share their dials and their evidence, and a mutant starts as well tuned as its parent.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from routewright.terms import OPERATORS, Number, Term

# A position runs from 0 to 1 over a number's usual range, and may pass either end by so much.
_OVERRUN = 0.15
# A dial starts as if so many pairs of runs had turned it.
_FIRST_EVIDENCE = 30
# The dials of a mix's weights have names that begin so, and turn faster: most have far to go, to 0.
_WEIGHT, _WEIGHTS_PACE = "weight ", 1.3


class Dial(NamedTuple):
    position: float
    evidence: int


def value_at(number: Number, position: float) -> int:
    low, high = number.usual
    is_log = number.scale == "Log"
    exact = low * (high / low) ** position if is_log else low + (high - low) * position
    return min(max(round(exact), number.legal[0]), 99 if number.is_share else number.legal[1])


def _position_of(number: Number, value: int) -> float:
    low, high = number.usual
    if number.scale == "Log":
        return math.log(max(value, 0.4) / low) / math.log(high / low)
    return (value - low) / (high - low)


@lru_cache(4096)
def _own_dials(step: Term) -> dict[int, tuple[str, float]]:
    """For each number of this step that can be tuned, its dial's name and first position.

    A weight is the square of its position, so that a light branch is nudged little. A share of 100
    stays, since less would leave budget unspent.
    """
    row = OPERATORS[step.operator]
    if row.weighted:
        return {
            at: (f"{_WEIGHT}{weight}:{child.operator}{child.numbers}", math.sqrt(weight / 100))
            for at, (weight, child) in enumerate(zip(step.numbers, step.children, strict=True))
        }
    return {
        at: (f"{step.operator}{step.numbers}.{number.name}", _position_of(number, value))
        for at, (number, value) in enumerate(zip(row.numbers, step.numbers, strict=True))
        if number.scale != "Choice" and not (number.is_share and value == 100)
    }


@lru_cache(256)
def dials_of(shape: Term) -> dict[str, float]:
    """The first position of each, by name."""
    return dict(dial for step in shape.steps() for dial in _own_dials(step).values())


@dataclass
class Dials:
    turned: dict[str, Dial] = field(default_factory=dict)

    def tuned(self, shape: Term, nudges: Mapping[str, float] | None = None) -> Term:
        """The shape with its present numbers, and without the branches that have no weight left."""
        done: dict[Term, Term] = {}

        def visit(step: Term) -> Term:
            if step not in done:
                numbers, children = self.numbers(step, nudges), tuple(map(visit, step.children))
                if OPERATORS[step.operator].weighted:
                    live = [pair for pair in zip(numbers, children, strict=True) if pair[0]]
                    numbers, children = zip(*live or [(1, children[0])], strict=True)
                done[step] = Term(step.operator, numbers, children)
            return done[step]

        return visit(shape)

    def numbers(self, step: Term, nudges: Mapping[str, float] | None = None) -> tuple[int, ...]:
        """The present numbers of one step."""
        row, numbers = OPERATORS[step.operator], list(step.numbers)
        for at, (name, first) in _own_dials(step).items():
            position = self.turned[name].position if name in self.turned else first
            position += nudges[name] if nudges else 0
            if row.weighted:
                numbers[at] = min(round(100 * max(position, 0) ** 2), row.numbers[0].legal[1])
            else:
                numbers[at] = value_at(row.numbers[at], position)
        return tuple(numbers)

    def turn(self, shape: Term, nudges: Mapping[str, float], by: float) -> None:
        """Move along the nudges of one pair of runs, the less the more is known of a dial."""
        for name, first in dials_of(shape).items():
            position, evidence = self.turned.get(name, (first, _FIRST_EVIDENCE))
            pace = _WEIGHTS_PACE if name.startswith(_WEIGHT) else 1
            position += pace * by * nudges[name] / math.sqrt(evidence)
            least, most = min(first, 0) - _OVERRUN, max(first, 1) + _OVERRUN
            self.turned[name] = Dial(min(max(position, least), most), evidence + 1)

    def worth_keeping(self, shapes: list[Term]) -> "Dials":
        """A copy without the dials of short-lived mutants."""
        used = {name for shape in shapes for name in dials_of(shape)}
        known = _FIRST_EVIDENCE + 8
        return Dials({n: d for n, d in self.turned.items() if n in used or d.evidence >= known})
