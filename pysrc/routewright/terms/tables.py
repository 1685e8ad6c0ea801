"""The operators and features. `rust/term` has the tables, and says what each field means."""

import re
from dataclasses import dataclass
from typing import Any, Literal

from routewright import _native

Sort = Literal["Build", "Optimize", "Lds", "Policy", "Same"]
Role = Literal[
    "Construct",
    "Start",
    "Push",
    "Order",
    "Finish",
    "Outfit",
    "Mend",
    "Compose",
    "Rebuild",
    "Move",
    "Sequence",
    "Choice",
    "Condition",
    "Watch",
    "Loop",
    "Anneal",
    "Policy",
    "Admit",
    "Reduce",
    "Aim",
    "Divide",
    "Deepen",
    "Spread",
    "Population",
    "Pool",
    "Assemble",
    "Dispatch",
    "Wrapper",
]


@dataclass(frozen=True)
class Number:
    name: str
    kind: Literal["Whole", "Condition", "Score", "Price"]
    legal: tuple[int, int]
    usual: tuple[int, int]
    scale: Literal["Choice", "Linear", "Log"]
    costly: bool
    is_share: bool
    meaning: str

    def value_at(self, position: float) -> int:
        """Returns the value at a position that runs from 0 to 1 over the usual range."""
        low, high = self.usual
        if self.scale == "Log":
            return self.settled(low * (high / low) ** position)
        return self.settled(low + (high - low) * position)

    def settled(self, value: float) -> int:
        """Rounds to a legal value. A share stays under 100, or later steps would get nothing."""
        return min(max(round(value), self.legal[0]), 99 if self.is_share else self.legal[1])


@dataclass(frozen=True)
class Operator:
    name: str
    signature: str
    sort: Sort
    role: Role
    numbers: tuple[Number, ...]
    children: tuple[Sort, ...]
    variadic: bool
    weighted: bool
    needs: str
    in_paper: bool
    is_shorthand: bool
    fills_budget: bool
    sentence: str

    @property
    def repeats(self) -> bool:
        """Whether its sub-terms are run over and over."""
        return self.role in ("Rebuild", "Loop", "Anneal", "Admit", "Reduce")

    @property
    def shares_budget(self) -> bool:
        return any(number.is_share for number in self.numbers)

    def number(self, at: int) -> Number:
        """Returns the description of the number at this position of a term."""
        return self.numbers[0 if self.weighted else at]


@dataclass(frozen=True)
class Feature:
    name: str
    subject: Literal["Problem", "Run", "Task", "Order"]
    is_amount: bool
    meaning: str


def _operator(row: dict[str, Any]) -> Operator:
    row["numbers"] = tuple(Number(**number) for number in row["numbers"])
    row["children"] = tuple(row["children"])
    return Operator(**row)


OPERATORS = {row["name"]: _operator(row) for row in _native.operators()}
FEATURES = {row["name"]: Feature(**row) for row in _native.features()}


def names_in(formula: str) -> list[str]:
    """Returns the features that a formula reads, with the user's own as `task.name`."""
    words = re.findall(r"task\.\w+|\b[a-z_]+", formula)
    return [word for word in words if word in FEATURES or "." in word]
