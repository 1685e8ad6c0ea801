"""Problems that are not about routing, and their answers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

from routewright import _native, hooks
from routewright.errors import InputError
from routewright.model.problem import Given, Problem
from routewright.model.snapshot import Snapshot
from routewright.terms import Term


class Other(ABC):
    """The base of every public class that states a problem other than routing."""

    @abstractmethod
    def __problem__(self) -> "OtherProblem[Any]":
        """Returns its wrapper. The name is one that no attribute of a user's subclass has."""


class OtherProblem(Problem[Given]):
    """A problem whose answer is an `Assignment`."""

    @abstractmethod
    def answer(self, solved: "_native.Solved") -> "Assignment":
        """Turns the search's result into an answer, with any faults that a checker finds."""

    def check(self, choices: Iterable[Any]) -> "Assignment":
        """Turns a user's choices into an answer, with its faults."""
        raise InputError(f"{self.name} has no check; only solve gives its answers")


@dataclass(frozen=True)
class Assignment:
    """Which resource holds which tasks.

    Attributes:
        resources: The tasks of each resource that holds any: the links on a frequency, or the days
            that an employee works.
        cost: For bin packing, the number of bins.
        choices: For each task its resource, for each link its frequency, or for each employee a
            shift or None for each day. None if there is none.
        faults: The rules that it breaks, as the checker finds them. They count tasks, resources
            and links from 1, as files do.
        problem: What it answers, if answers to that kind of problem have a file.
        trace: The best so far whenever the search improved, and at its end.
    """

    resources: dict[int, list[int]]
    unserved: list[int]
    cost: float
    term: Term | None = None
    insertions: int = 0
    work: int = 0
    interrupted: bool = False
    choices: Sequence[Any] = field(default=(), repr=False, compare=False)
    faults: tuple[str, ...] = ()
    problem: Other | None = field(default=None, repr=False, compare=False)
    trace: tuple[Snapshot, ...] = field(default=(), repr=False, compare=False)

    @property
    def feasible(self) -> bool:
        """Whether it is a whole answer, and keeps every rule."""
        return not self.faults and not self.unserved

    def write(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Save as `.csv`, `.json` or an `.html` report. Not for bin packing or a `Domain`."""
        hooks.module_for("writing").write_answer(self, path, overwrite)

    def to_dict(self) -> dict[str, Any]:
        """Returns what its JSON file would hold."""
        return dict(hooks.module_for("writing").answer_as_dict(self))

    def to_dataframe(self) -> Any:
        """Returns the rows of its CSV file, as a pandas DataFrame. For bin packing or a `Domain`,
        those are each task and its resource, counted from 0."""
        return hooks.module_for("frames").answer_frame(self)

    def _repr_html_(self) -> str | None:
        documents = hooks.module_for("documents")
        return None if self.problem is None else str(documents.in_notebook(self.to_dict()))


def assignment_of(resources: dict[int, list[int]], tasks: int, cost: float) -> Assignment:
    """Makes the answer in which each task's choice is the resource that holds it."""
    homes = {task: resource for resource, held in resources.items() for task in held}
    unserved = [task for task in range(tasks) if task not in homes]
    return Assignment(resources, unserved, cost, choices=list(map(homes.get, range(tasks))))
