"""The files of problems that are not about routing.

Each module in this folder reads one format, with the functions `recognises` and `parse`.
"""

import importlib
import pkgutil
from pathlib import Path

from routewright.model.assignment import Other


def other_in(text: str, path: Path) -> Other | None:
    """Returns the problem in the text, if one of the modules here knows its format."""
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        if (reader := importlib.import_module(module.name)).recognises(text):
            problem: Other = reader.parse(text, path)
            return problem
    return None
