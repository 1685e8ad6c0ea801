"""What judging tells breeding."""

from dataclasses import dataclass

from routewright.terms import Term


@dataclass(frozen=True)
class Member:
    """A term in the pool, with its value and its measured cost as a multiple of the goal."""

    term: Term
    value: float
    cost: float
