"""The words that arguments choose among. The command line reads them before NumPy is loaded."""

from typing import Literal

Objective = Literal["distance", "fleet"]
Rounding = Literal["exact", "dimacs", "round", "thousandths"]
Grammar = Literal["full", "paper"]
