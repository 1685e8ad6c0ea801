"""Problems that users define in Python."""

import heapq
import time
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, Generic, TypeVar

from routewright import _native, limits
from routewright.errors import LARGEST_NUMBER, real, whole
from routewright.model.assignment import Assignment, Other, OtherProblem, assignment_of
from routewright.model.problem import code_name

State = TypeVar("State")
_NEIGHBOURS = 50


class Domain(Other, Generic[State]):
    """Tasks to be pushed into resources, both numbered from 0.

    A state is any value that describes one resource and the tasks in it. The search keeps old
    states, so `push` and `pull` return a new one and leave theirs unchanged. The order in which
    tasks arrive must not matter.
    """

    tasks: int
    resources: int

    @abstractmethod
    def empty(self, resource: int) -> State:
        """Returns the state of a resource without tasks."""

    @abstractmethod
    def push(self, state: State, task: int) -> State | None:
        """Returns the state with `task` added, or None if it does not fit."""

    @abstractmethod
    def pull(self, state: State, task: int) -> State | None:
        """Returns the state without `task`, or None if the rest cannot stand."""

    @abstractmethod
    def cost(self, state: State) -> float:
        """Returns what the resource costs. The search is fastest if a push never lowers it."""

    def distance(self, task: int, other: int) -> float:
        """Says how unrelated two tasks are. Related ones are pulled and placed together."""
        return abs(task - other)

    def __problem__(self) -> "_Custom":
        return _Custom(self)


class _Custom(OtherProblem[Domain[Any]]):
    """The Rust core calls its `push` and `pull`, which give each new state with its cost."""

    @property
    def size(self) -> int:
        return self._count("tasks")

    def native(self) -> _native.Problem:
        empties = [self._priced(self.given.empty(at)) for at in range(self._count("resources"))]
        return _native.Problem.custom(self, empties, list(self._neighbours()))

    def content(self) -> Iterator[object]:
        yield code_name(type(self.given)), self.given.tasks, self.given.resources

    def answer(self, solved: "_native.Solved") -> Assignment:
        return assignment_of(dict(sorted(solved["contents"])), self.size, solved["cost"])

    def push(self, state: object, task: int) -> tuple[object, float] | None:
        return None if (new := self.given.push(state, task)) is None else self._priced(new)

    def pull(self, state: object, task: int) -> tuple[object, float] | None:
        return None if (new := self.given.pull(state, task)) is None else self._priced(new)

    def _priced(self, state: object) -> tuple[object, float]:
        return state, real("the domain's cost", self.given.cost(state), -LARGEST_NUMBER)

    def _count(self, name: str) -> int:
        count = getattr(self.given, name, None)
        return whole(f"the domain's {name}", count, most=limits.CUSTOMERS_WITH_MATRIX)

    def _neighbours(self) -> Iterator[list[int]]:
        """Yields each task's nearest. Once half of the time is spent, they go by number."""
        tasks, halfway = range(self.size), (time.perf_counter() + self.deadline) / 2
        is_own = getattr(self.given.distance, "__func__", None) is not Domain.distance
        for task in tasks:
            if is_own and time.perf_counter() < halfway:
                away = {other: self.given.distance(task, other) for other in tasks if other != task}
            else:
                near = tasks[max(task - _NEIGHBOURS, 0) : task + _NEIGHBOURS + 1]
                away = {other: abs(task - other) for other in near if other != task}
            yield heapq.nsmallest(_NEIGHBOURS, away, key=away.__getitem__)
