"""Problems whose answers are checked in Python, and are saved as tables."""

import itertools
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import astuple, replace
from typing import Any, ClassVar, NamedTuple, TypeVar

from routewright import _native
from routewright.errors import InputError, at, shown, whole
from routewright.model.assignment import Assignment, Other, OtherProblem
from routewright.model.values import is_many

Row = tuple[Any, ...]
Stated = TypeVar("Stated", bound=Other)


class Findings(NamedTuple):
    """What a checker found. The report draws its picture from the `facts`."""

    cost: float
    faults: list[str]
    facts: dict[str, Any]


class TabledProblem(OtherProblem[Stated]):
    """Wraps a dataclass whose last field is its name. An answer has one *choice* for each task.

    Attributes:
        columns: The headings of an answer's table.
    """

    columns: ClassVar[tuple[str, ...]]

    @abstractmethod
    def choices(self, contents: "_native.Contents") -> list[Any]:
        """Returns the choices that the search has made."""

    @abstractmethod
    def checked_choice(self, choice: Any) -> Any:
        """Returns one choice in its plain form, or refuses it."""

    @abstractmethod
    def judge(self, choices: Sequence[Any]) -> Findings:
        """Works out the cost and the faults, without the Rust core."""

    def enter(self, choices: list[Any], row: Row) -> None:
        """Adds a row of an answer's table to the choices, which start as None."""
        task = whole(f"the {self.columns[0]}", row[0], 1, len(choices))
        if choices[task - 1] is not None:
            raise InputError(f"{self.columns[0]} {task} is listed twice")
        choices[task - 1] = self.choice_in(row[1])

    def choice_in(self, cell: Any) -> Any:
        """Returns the choice that a cell of that table stands for."""
        return self.checked_choice(cell)

    def rows(self, choices: Sequence[Any]) -> list[Row]:
        """Returns the rows of an answer's table, in which tasks count from 1."""
        return [(n, choice) for n, choice in enumerate(choices, 1) if choice is not None]

    def names_in(self, column: str) -> Container[str] | None:
        """Returns the names that a column of that table may hold, or None if it holds numbers."""
        return None

    def summary(self, choices: Sequence[Any]) -> tuple[list[str], list[Row]]:
        """Returns the headings and rows that the command line prints."""
        held, (task, holder) = defaultdict(list), self.columns
        for number, choice in self.rows(choices):
            held[choice].append(str(number))
        return [holder, f"{task}s"], [(key, " ".join(held[key])) for key in sorted(held)]

    def resources(self, choices: Sequence[Any]) -> dict[Any, list[int]]:
        """Returns what `Assignment.resources` holds."""
        held = defaultdict(list)
        for task, choice in enumerate(choices):
            held[choice].append(task)
        return {key: held[key] for key in sorted(held.keys() - {None})}

    def answer(self, solved: "_native.Solved") -> Assignment:
        return self.check(self.choices(solved["contents"]))

    def check(self, choices: Iterable[Any]) -> Assignment:
        given = items_of("the choices", choices)
        if len(given) != self.size:
            raise InputError(f"there must be {self.size:,} choices, not {len(given):,}")
        checked = list(each_checked("choices", given, self.checked_choice))
        cost, faults, _ = self.judge(checked)
        # An employee without a line has all days off, which may be fine.
        unserved = [index for index, choice in enumerate(checked) if choice is None and faults]
        answer = Assignment(self.resources(checked), unserved, cost, choices=checked)
        return replace(answer, faults=tuple(faults), problem=self.given)

    def objective(self, wanted: str) -> str:
        if wanted == "fleet":
            raise InputError(f"{self.name} is not about routing, so it has no objective fleet")
        return wanted

    def content(self) -> Iterator[Any]:
        yield astuple(self.given)[:-1]  # type: ignore[call-overload]


def items_of(name: str, given: Any, most: int | None = None) -> list[Any]:
    """Returns a user's list. One that is longer than `most` is refused before it is all read."""
    if not is_many(given):
        raise InputError(f"{name} must be a list, not {shown(given)}")
    items = list(itertools.islice(given, None if most is None else most + 1))
    if most is not None and len(items) > most:
        raise InputError(f"{name} has more entries than the limit of {most:,}")
    return items


def each_checked(name: str, given: Any, check: Callable[[Any], Any]) -> tuple[Any, ...]:
    """Checks each item of a user's list. An error names the item, as in `cover[3]`."""
    checked = []
    for index, item in enumerate(items_of(name, given)):
        with at(f"{name}[{index}]"):
            checked.append(check(item))
    return tuple(checked)


def fields_of(given: Iterable[Any], names: str) -> Row:
    if not is_many(given) or len(parts := tuple(given)) != len(names.split(",")):
        raise InputError(f"expected ({names}), not {shown(given)}")
    return parts
