"""Generalised assignment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from routewright import _native, limits
from routewright.errors import LARGEST_NUMBER, InputError, real, shown, whole
from routewright.model.assignment import Other
from routewright.model.matrices import numbers
from routewright.model.others.tabled import Findings, Row, TabledProblem, items_of
from routewright.model.values import settle
from routewright.phrases import counted, listed


@dataclass(frozen=True, repr=False)
class GeneralisedAssignment(Other):
    """Each task goes to one resource, at the least cost. An answer's choices are the resources.

    Attributes:
        costs: For each resource, what each task costs there. Infinity keeps a task from it.
        loads: Likewise, how much of its capacity each takes.
    """

    costs: ArrayLike
    loads: ArrayLike
    capacities: Sequence[float]
    name: str = ""

    def __post_init__(self) -> None:
        capacities = tuple(
            real(f"capacities[{at}]", each, unlimited=True)
            for at, each in enumerate(items_of("capacities", self.capacities))
        )
        costs, loads = numbers("costs", self.costs), numbers("loads", self.loads)
        if not capacities or costs.shape != loads.shape or costs.shape[:-1] != (len(capacities),):
            rows = f"a row of equal length for each of the {counted(len(capacities), 'resource')}"
            raise InputError(f"costs and loads must both have {rows}, and there must be one")
        check_size(*costs.shape)
        is_cost = (np.abs(costs) <= LARGEST_NUMBER) | (costs == math.inf)
        for resource, task in np.argwhere(~is_cost):
            real(f"costs[{resource}][{task}]", costs[resource, task], -LARGEST_NUMBER)
        for resource, task in np.argwhere(~((loads >= 0) & (loads <= LARGEST_NUMBER))):
            real(f"loads[{resource}][{task}]", loads[resource, task])
        rows_of = [tuple(map(tuple, each.tolist())) for each in (costs, loads)]
        settle(self, costs=rows_of[0], loads=rows_of[1], capacities=capacities)

    def __repr__(self) -> str:
        sizes = counted(self.__problem__().size, "task"), counted(len(self.capacities), "resource")
        return "<GeneralisedAssignment: {}, {}>".format(*sizes)

    def __problem__(self) -> "_Generalised":
        return _Generalised(self)


class _Generalised(TabledProblem[GeneralisedAssignment]):
    kind, columns = "assignment", ("task", "resource")

    @property
    def size(self) -> int:
        return len(self._tables[0][0])

    @property
    def _tables(self) -> tuple[Any, Any]:
        return self.given.costs, self.given.loads

    def native(self) -> _native.Problem:
        costs, loads = map(np.array, self._tables)
        costs -= costs.min(axis=0, initial=0)  # The search takes no cost to be less than 0.
        by_task = [each.T.ravel().tolist() for each in (costs, loads)]
        return _native.Problem.other("assignment", by_task[0], by_task[1], self.given.capacities)

    def choices(self, contents: "_native.Contents") -> list[Any]:
        homes = {task: resource for resource, tasks in contents for task in tasks}
        return [homes.get(task) for task in range(self.size)]

    def checked_choice(self, choice: Any) -> Any:
        last = len(self.given.capacities) - 1
        return None if choice is None else whole("a resource", choice, 0, last)

    def judge(self, choices: Sequence[Any]) -> Findings:
        (costs, loads), holders = self._tables, self.resources(choices)
        faults, resources = list[str](), list[Any]()
        for resource, capacity in enumerate(self.given.capacities):
            tasks = holders.get(resource, [])
            load = math.fsum(loads[resource][task] for task in tasks)
            if barred := [task + 1 for task in tasks if costs[resource][task] == math.inf]:
                faults.append(f"resource {resource + 1} may not take task {listed(barred)}")
            if load > capacity * (1 + 1e-9) + 1e-9:
                over = f"{shown(load)}, over its capacity of {shown(capacity)}"
                faults.append(f"resource {resource + 1} has a load of {over}")
            cost = math.fsum(costs[resource][task] for task in tasks if task + 1 not in barred)
            facts = {"tasks": len(tasks), "load": load, "cost": cost}
            resources.append(facts | {"capacity": capacity if capacity < math.inf else None})
        if left := [task + 1 for task, choice in enumerate(choices) if choice is None]:
            faults.append(f"no resource has task {listed(left)}{self._shortage()}")
        cost = math.fsum(each["cost"] for each in resources)
        return Findings(cost, faults, {"resources": resources})

    def _shortage(self) -> str:
        """Says why not all tasks can have a resource, as the end of a sentence."""
        costs, loads = map(np.array, self._tables)
        fits = (costs < math.inf) & (loads <= np.array(self.given.capacities)[:, None] * (1 + 1e-9))
        least = np.where(fits, loads, math.inf).min(axis=0)
        if len(hopeless := np.flatnonzero(least == math.inf)):
            return f"; none that may take task {listed(hopeless + 1)} has the capacity for it"
        if (needed := float(least.sum())) > (offered := sum(self.given.capacities)):
            lack = f"at least {shown(needed)}, and there is {shown(offered)}"
            return f"; the tasks need a capacity of {lack}"
        return "; every task needs one, within the capacities"

    def rows(self, choices: Sequence[Any]) -> list[Row]:
        return [(task, resource + 1) for task, resource in super().rows(choices)]

    def choice_in(self, cell: Any) -> int:
        return whole("the resource", cell, 1, len(self.given.capacities)) - 1


def check_size(resources: int, tasks: int) -> None:
    whole("the number of resources", resources, 1, limits.VEHICLE_TYPES)
    whole("the number of tasks", tasks, most=limits.CUSTOMERS)
    whole("tasks times resources", tasks * resources, most=limits.ASSIGNMENT_CELLS)
