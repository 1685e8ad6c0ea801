"""The price of waiting as a product of factors, such as `1.9 * later^0.6 * 0.7^urgency`.

Each factor is `e` to the power of a *gene* times its rate. A simple gene is a feature of the order,
or its logarithm. A bred one is the product of two.
"""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from routewright.learning.numbers.writing import figure

PLAIN = (
    *("log(later)", "log(peers)", "log(due)", "log(joining)", "log(alone)", "log(chances)"),
    *("slack", "log(slack + 0.3)", "log(margin + 0.2)", "log(early + 1)", "log(bulk + 0.03)"),
    *("log(dwell + 0.1)", "log(waves_left)", "log(urgency + 0.1)", "log(coming + 0.2)", "history"),
)
ANY_FUTURES = "(futures > 0)"
# Each is 0 unless futures are planned, so one price serves every budget. With its first rate.
OF_FUTURES = {
    "log(foreseen / later)": 0.3,
    "(leaves - 0.5)": 1.0,
    ANY_FUTURES: 0.0,
    **dict.fromkeys((f"{ANY_FUTURES} * {g}" for g in ("log(alone)", "log(slack + 0.3)")), 0.0),
}

_NUMBER = r"-?[\d.]+"
_POWER = re.compile(rf"(?P<base>[a-z_.\d]+|\([^()]+\))\^(?P<rate>{_NUMBER})")
_EXPONENTIAL = re.compile(rf"(?P<base>{_NUMBER})\^(?P<gene>.+)")


class Price(NamedTuple):
    """`rest` has the factors of a user's formula that are of neither form."""

    constant: float
    rates: Mapping[str, float]
    rest: tuple[str, ...] = ()

    def __str__(self) -> str:
        factors = (_factor(gene, rate) for gene, rate in self.rates.items() if rate)
        return " * ".join([figure(math.exp(self.constant), 3), *self.rest, *factors])

    @staticmethod
    def parse(formula: str) -> "Price":
        constant, rates, rest = 0.0, dict[str, float](), []
        parts = split(formula)
        for part in [f"({formula})"] if any(map(_is_sum, parts)) else parts:
            if re.fullmatch(_NUMBER, part) and float(part) > 0:
                constant += math.log(float(part))
            elif (found := _EXPONENTIAL.fullmatch(part)) and float(found["base"]) > 0:
                gene = found["gene"][1:-1] if split(found["gene"][1:-1])[1:] else found["gene"]
                rates[gene] = rates.get(gene, 0) + math.log(float(found["base"]))
            elif found := _POWER.fullmatch(part if "^" in part else f"{part}^1"):
                gene = f"log({found['base'].strip('()')})"
                rates[gene] = rates.get(gene, 0) + float(found["rate"])
            else:
                rest.append(part)
        return Price(constant, rates, tuple(rest))


def split(product: str) -> list[str]:
    """At each ` * ` that is outside all brackets."""
    parts: list[str] = []
    for piece in product.split(" * "):
        if parts and parts[-1].count("(") > parts[-1].count(")"):
            parts[-1] += f" * {piece}"
        else:
            parts.append(piece)
    return parts


def _is_sum(part: str) -> bool:
    while "(" in part:
        part = re.sub(r"\([^()]*\)", "x", part)
    return " " in part


def _factor(gene: str, rate: float) -> str:
    if logarithm := re.fullmatch(r"log\(([^()]+)\)", gene):
        return f"({logarithm[1]})^{figure(round(rate, 3), 3)}"
    return f"{figure(math.exp(rate), 4)}^({gene})"
