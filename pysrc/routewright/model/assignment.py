"""The answer to a problem that is not about routing."""

from dataclasses import dataclass

from routewright.terms import Term


@dataclass(frozen=True)
class Assignment:
    """Which resource holds which tasks.

    Attributes:
        resources: The tasks of each resource that holds any.
        cost: For bin packing, the number of bins.
    """

    resources: dict[int, list[int]]
    unserved: list[int]
    cost: float
    term: Term
    insertions: int
    work: int
    interrupted: bool
