"""The best answer at some time in a search."""

from typing import NamedTuple


class Snapshot(NamedTuple):
    """The best answer so far. `seconds` count from the call; `unserved` omits optional orders."""

    seconds: float
    work: int
    unserved: int
    routes: int
    cost: float
