"""Where the package's data files are."""

import csv
from functools import cache
from pathlib import Path


def data_folder() -> Path:
    return Path(__file__).parents[1] / "data"


@cache
def table(name: str) -> tuple[dict[str, str], ...]:
    with (data_folder() / name).open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))
