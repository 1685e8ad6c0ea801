"""Where the package's data files are."""

from pathlib import Path


def data_folder() -> Path:
    return Path(__file__).parents[1] / "data"
