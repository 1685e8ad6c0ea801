"""Matches the labels of a matrix to the places."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from routewright.errors import InputError
from routewright.formats.tables import cells

# For each place, what it may be called, its own name first.
Aliases = Sequence[tuple[str, ...]]


def loose(label: Any) -> str:
    """Returns a label without case, and a number without zeros that spreadsheets add or drop."""
    number = re.fullmatch(r"0*(\d+)([.,]0+)?", text := cells.text(label)[:200])
    return number[1] if number else " ".join(text.casefold().split())


def positions_of(labels: Sequence[Any], aliases: Aliases) -> list[int] | None:
    """Finds each place among the labels, if all are there. Orders at one place share a label."""
    folds: tuple[Callable[[Any], str], ...] = (cells.text, loose)
    for names in zip(*aliases, strict=True):
        for fold in folds:
            positions = {fold(label): index for index, label in enumerate(labels)}
            if len(positions) == len(labels) and all(fold(name) in positions for name in names):
                return [positions[fold(name)] for name in names]
    return None


def order_of(labels: Sequence[Any], aliases: Aliases) -> list[int] | None:
    """Acts as `positions_of`, but gives None only if the labels count or repeat the rows."""
    if found := positions_of(labels, aliases):
        return found
    known = [loose(label) for label in labels]
    counting = ([str(n + first) for n in range(len(known))] for first in (0, 1))
    if known in (*counting, *(list(map(loose, names)) for names in zip(*aliases, strict=True))):
        return None
    if len(set(known)) < len(known):
        twice = next(label for at, label in enumerate(labels) if known[at] in known[:at])
        raise InputError(f"has the label {cells.text(twice)!r:.60} twice")
    absent = (names[0] for names in aliases if set(known).isdisjoint(map(loose, names)))
    cause = "a matrix has the places' names as labels, or none"
    raise InputError(f"has no label {next(absent, aliases[0][0])!r:.60}; {cause}")


def arranged(matrix: Any, down: list[int] | None, across: list[int] | None) -> Any:
    """Puts the rows and columns in these orders. Labels on only one side stand for both."""
    same = range(len(matrix))
    return matrix[np.ix_(down or across or same, across or down or same)]
