"""What judging tells breeding."""

from dataclasses import dataclass

from routewright.terms import Term


@dataclass(frozen=True)
class Member:
    """A term in the pool, with its value and its measured cost as a multiple of the goal.

    Attributes:
        record: In a tuning race, its value on each block so far. All records end with the same
            block, so any two can be compared from their ends.
    """

    term: Term
    value: float
    cost: float
    record: tuple[float, ...] = ()
