"""The best answer at some time in a search."""

from typing import NamedTuple


class Snapshot(NamedTuple):
    """`seconds` count from the call of `solve`, and `unserved` only those that have no prize."""

    seconds: float
    work: int
    unserved: int
    routes: int
    cost: float
