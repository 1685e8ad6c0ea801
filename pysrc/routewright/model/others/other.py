"""What the other problems have in common."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, NamedTuple

from routewright import _native
from routewright.errors import InputError, shown
from routewright.model.values import is_many
from routewright.terms import Need

Row = tuple[Any, ...]


class Findings(NamedTuple):
    """`facts` are for the report's picture."""

    cost: float
    faults: list[str]
    facts: dict[str, Any]


class Other(ABC):
    """An answer is a *choice* for each task, link or employee.

    Attributes:
        _SET: The name of its public set, and of the term that ships for it.
        _NEEDS: What it has, of all that operators may need.
        _COLUMNS: Of an answer's table.
    """

    _SET: ClassVar[str]
    _NEEDS: ClassVar[tuple[Need, ...]]
    _COLUMNS: ClassVar[tuple[str, ...]]
    name: str

    @abstractmethod
    def _size(self) -> int:
        """How many choices an answer has."""

    @abstractmethod
    def _core(self) -> _native.Problem: ...

    @abstractmethod
    def _choices(self, contents: "_native.Contents") -> list[Any]:
        """Those that the search has made."""

    @abstractmethod
    def _checked_choice(self, choice: Any) -> Any: ...

    @abstractmethod
    def _judge(self, choices: Sequence[Any]) -> Findings: ...

    def _rows(self, choices: Sequence[Any]) -> list[Row]:
        return [(n, choice) for n, choice in enumerate(choices, 1) if choice is not None]

    @abstractmethod
    def _enter(self, choices: list[Any], row: Row) -> None:
        """Adds what a row of an answer's table says. Choices start as None."""

    def _holders(self, choices: Sequence[Any]) -> dict[Any, list[int]]:
        """For `Assignment.resources`."""
        holders: dict[Any, list[int]] = {}
        for task, choice in enumerate(choices):
            holders.setdefault(choice, []).append(task)
        return {key: holders[key] for key in sorted(holders.keys() - {None})}


def items_of(name: str, given: Any, most: int | None = None) -> list[Any]:
    """More than `most` are refused before they are looked at."""
    if not is_many(given):
        raise InputError(f"{name} must be a list, not {shown(given)}")
    items = list(itertools.islice(given, None if most is None else most + 1))
    if most is not None and len(items) > most:
        raise InputError(f"{name} has more entries than the limit of {most:,}")
    return items


def fields_of(given: Iterable[Any], names: str) -> Row:
    if not is_many(given) or len(parts := tuple(given)) != len(names.split(",")):
        raise InputError(f"expected ({names}), not {shown(given)}")
    return parts
