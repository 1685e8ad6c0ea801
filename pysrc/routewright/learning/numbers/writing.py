"""Writes a number that has moved from its birth, and that may depend on genes.

On a logarithmic scale that is a product, as in `900 * (stops / 12)^0.4 * 1.6^pairs`, and otherwise
a sum. A gate is a comparison.
"""

import math
import re
from collections.abc import Mapping

from routewright.learning.numbers.parameters import Place, lean_of

# What a whole range is worth in a score. Its chance part runs from 0 to 1.
_SCORE_RANGE = 2
_FIGURE = r"-?[\d.]+"


def written(
    place: Place, birth: float | str, offset: float, rates: Mapping[str, float]
) -> int | str:
    """`birth`, moved by `offset` and by each gene times its rate, in parts of the usual range."""
    number = place.number
    if number.kind == "Condition":
        return _gate(lean_of(place) + offset, rates)
    if number.kind == "Score":
        scores = {gene: _SCORE_RANGE * rate for gene, rate in rates.items()}
        return str(_sum(birth, 0, scores)) if scores else place.birth
    if isinstance(birth, str) and number.is_share:
        birth = re.sub(r"^min\((.+), 99\)$", r"\1", birth)
    low, high = number.usual
    if number.scale == "Log":
        span = math.log(high / low)
        value = _product(birth, math.exp(span * offset), {g: span * r for g, r in rates.items()})
    else:
        span = high - low
        value = _sum(birth, span * offset, {gene: span * rate for gene, rate in rates.items()})
    if isinstance(value, str):
        return f"min({value}, 99)" if number.is_share else value
    return number.settled(value)


def _product(birth: float | str, factor: float, rates: Mapping[str, float]) -> float | str:
    """Each gene multiplies by `e` to the power of itself times its rate."""
    if not isinstance(birth, str):
        factor, rest = factor * max(birth, 0.4), []
    elif _has(birth, "+-<>="):
        rest = [f"({birth})"]
    elif leading := re.fullmatch(rf"({_FIGURE}) \* (.+)", birth):
        factor, rest = factor * float(leading[1]), [leading[2]]
    else:
        rest = [birth]
    for gene, rate in rates.items():
        if amount := re.fullmatch(r"log\((min\([^()]+\))\)", gene):
            rest.append(f"{amount[1]}^{figure(rate, 2)}")
        else:
            rest.append(f"{figure(math.exp(rate), 3)}^({gene})")
    return " * ".join([figure(factor, 3), *rest]) if rest else factor


def _sum(birth: float | str, constant: float, rates: Mapping[str, float]) -> float | str:
    if not isinstance(birth, str):
        constant, rest = constant + birth, []
    elif _has(birth, "<>="):
        rest = [f"({birth})"]
    elif leading := re.fullmatch(rf"({_FIGURE}) ([+-]) (.+)", birth):
        constant, rest = constant + float(leading[1]), [leading[2].strip("+") + leading[3]]
    else:
        rest = [birth]
    rest += [f"{figure(rate, 2)} * {gene}" for gene, rate in rates.items()]
    if not rest:
        return constant
    parts = [figure(constant, 3), *rest] if abs(constant) >= 0.01 else rest
    return " + ".join(parts).replace("+ -", "- ")


def _gate(lean: float, rates: Mapping[str, float]) -> int | str:
    if not rates:
        return int(lean > 0)
    steepest = max(map(abs, rates.values()))
    parts = sorted(((gene, rate / steepest) for gene, rate in rates.items()), key=lambda p: -p[1])
    side = -1 if parts[0][1] < 0 else 1
    total = str(_sum(0, 0, {gene: side * rate for gene, rate in parts}))
    total = re.sub(r"(?<![\d.])1 \* ", "", total)
    return f"{total} {'>' if side > 0 else '<'} {figure(-side * lean / steepest, 2)}"


def _has(formula: str, signs: str) -> bool:
    """Whether one of these signs stands between two of its parts, outside all brackets."""
    while "(" in formula:
        formula = re.sub(r"\([^()]*\)", "x", formula)
    return any(f"{sign} " in formula for sign in signs)


def figure(value: float, digits: int) -> str:
    return f"{float(f'{value:.{digits}g}'):z.9f}".rstrip("0").rstrip(".")
