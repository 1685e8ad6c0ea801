"""Problems that users define in Python."""

import heapq
from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from routewright import _native, limits
from routewright.errors import LARGEST_NUMBER, real, whole

State = TypeVar("State")
_NEIGHBOURS = 50


class Domain(ABC, Generic[State]):
    """Tasks to be pushed into resources, both numbered from 0.

    A state is any value that describes one resource and the tasks in it. The search keeps old
    states, so `push` and `pull` return a new one and leave theirs unchanged. The order in which
    tasks arrive must not matter.
    """

    tasks: int
    resources: int

    @abstractmethod
    def empty(self, resource: int) -> State:
        """The state of a resource without tasks."""

    @abstractmethod
    def push(self, state: State, task: int) -> State | None:
        """The state with `task` added, or None if it does not fit."""

    @abstractmethod
    def pull(self, state: State, task: int) -> State | None:
        """The state without `task`, or None if the rest cannot stand."""

    @abstractmethod
    def cost(self, state: State) -> float:
        """What the resource costs. The search is fastest if a push never lowers it."""

    def distance(self, task: int, other: int) -> float:
        """How unrelated two tasks are. Related tasks are forgotten and placed again together."""
        return abs(task - other)


class _Priced(Generic[State]):
    """A domain as the core calls it: each new state comes with its cost."""

    def __init__(self, domain: Domain[State]) -> None:
        self.domain = domain

    def priced(self, state: State) -> tuple[State, float]:
        return state, real("the domain's cost", self.domain.cost(state), -LARGEST_NUMBER)

    def push(self, state: State, task: int) -> tuple[State, float] | None:
        new = self.domain.push(state, task)
        return None if new is None else self.priced(new)

    def pull(self, state: State, task: int) -> tuple[State, float] | None:
        new = self.domain.pull(state, task)
        return None if new is None else self.priced(new)


def custom_problem(domain: Domain[State]) -> _native.Problem:
    most = limits.CUSTOMERS_WITH_MATRIX
    tasks = range(whole("the domain's tasks", getattr(domain, "tasks", None), most=most))
    resources = whole("the domain's resources", getattr(domain, "resources", None), most=most)

    def nearest(task: int) -> list[int]:
        others = (other for other in tasks if other != task)
        return heapq.nsmallest(_NEIGHBOURS, others, key=lambda other: domain.distance(task, other))

    priced = _Priced(domain)
    empties = [priced.priced(domain.empty(resource)) for resource in range(resources)]
    return _native.Problem.custom(priced, empties, [nearest(task) for task in tasks])
