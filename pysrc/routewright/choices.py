"""The words that arguments choose among. The command line reads them before NumPy is loaded."""

from typing import Literal

Objective = Literal["distance", "fleet"]
Backhauls = Literal["mixed", "last", "strict"]
Priorities = Literal["ranked", "summed"]
Rounding = Literal["exact", "dimacs", "round", "thousandths"]
Grammar = Literal["full", "paper"]
