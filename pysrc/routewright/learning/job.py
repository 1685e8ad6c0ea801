"""What one learning run is asked to do."""

import os
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from routewright.choices import Grammar
from routewright.errors import InputError, positive
from routewright.formats.files import PathLike
from routewright.learning.cuts import Cut
from routewright.learning.settings import Settings
from routewright.model import BinPacking, Instance, problems
from routewright.model.problems import Problem
from routewright.rng import Rng
from routewright.solving import library
from routewright.solving.budget import WORK_PER_SECOND, Budget, resource_target
from routewright.sources.sets import load
from routewright.terms import Need, Term

Instances = Iterable[Problem | PathLike] | Problem | PathLike

# A term of fixed cost is stopped here, in multiples of the goal.
_RUNAWAY = 1.6


@dataclass(frozen=True)
class Job:
    """It ends at the first of `iterations`, `total_work` and `time_limit` that is given.

    Attributes:
        targets: For each problem, the routes that cost the objective nothing; None if all do.
        start: The user's terms for the first pool.
        usable: Which of the problems the learner may see at all.
        workers: How many runs can be made at once.
        cuts: Stand-ins for large problems. The runner has them after the problems.
    """

    problems: tuple[Problem, ...]
    targets: tuple[int | None, ...]
    objective: str
    budget: Budget
    grammar: Grammar
    settings: Settings
    seed: int
    iterations: int | None = None
    total_work: int | None = None
    time_limit: float | None = None
    start: tuple[Term, ...] = ()
    usable: tuple[int, ...] | None = None
    workers: int = 1
    cuts: tuple[Cut, ...] = ()

    @cached_property
    def tasks(self) -> int:
        """The size of a typical problem."""
        return statistics.median_high(map(problems.size, self.problems))

    @cached_property
    def shipped(self) -> Term | None:
        """The term that `solve` would pick, if the learner may start from it."""
        return self.default() if self.grammar == "full" and self.settings.warm_start else None

    def default(self, budgets: float = 1) -> Term:
        """The term that `solve` would pick for so many times the budget."""
        typical = next(p for p in self.problems if problems.size(p) == self.tasks)
        return library.best_term(typical, self.objective, budgets * self.budget.expected_work)

    @cached_property
    def traits(self) -> set[Need]:
        """What the problems have, of all that operators may need."""
        found: set[Need] = {"Nothing", "Scarcity"} if self.objective == "fleet" else {"Nothing"}
        for problem in self.problems:
            if isinstance(problem, Instance):
                found |= {"Order", "Kinds"} if len(problem.vehicles) > 1 else {"Order"}
                if any(vehicle.fixed_cost for vehicle in problem.vehicles):
                    found.add("Scarcity")
            elif not isinstance(problem, BinPacking):
                found |= {"Kinds"}
        return found

    @cached_property
    def validation(self) -> list[int]:
        """Held out, to compare the learned term with the default."""
        share = self.settings.validation_share if self.grammar == "full" else 0
        count = int(share * len(self._usable))
        return sorted(Rng(self.seed, "validation").shuffled(self._usable)[:count])

    @cached_property
    def training(self) -> list[int]:
        return [index for index in self._usable if index not in self.validation]

    @property
    def _usable(self) -> Sequence[int]:
        return range(len(self.problems)) if self.usable is None else self.usable

    @property
    def all_problems(self) -> tuple[Problem, ...]:
        return (*self.problems, *(cut.instance for cut in self.cuts))

    def target(self, index: int) -> int | None:
        """That of a problem or a cut. For a cut, no number of routes is few enough."""
        return self.targets[index] if index < len(self.targets) else resource_target(self.objective)

    def limits(self, term: Term, budgets: float = 1) -> tuple[None, int | None, int | None]:
        """The seconds, work and insertions that one run of `term` gets."""
        scale = budgets * (1 if term.fills_budget else _RUNAWAY)
        work, insertions = self.budget.work, self.budget.insertions
        return None, work and round(scale * work), insertions and round(scale * insertions)

    def task_identity(self) -> dict[str, Any]:
        """What is to be learned, as plain data."""
        return {
            "instances": [problems.fingerprint(problem) for problem in self.problems],
            "objective": self.objective,
            "target routes": list(self.targets),
            "budget": asdict(self.budget),
            "grammar": self.grammar,
        }

    def identity(self) -> dict[str, Any]:
        """All that the outcome depends on."""
        rates = {"mutation_rates": list(self.settings.mutation_rates)}
        return self.task_identity() | {
            "settings": asdict(self.settings) | rates,
            "seed": self.seed,
            "iterations": self.iterations,
            "time limit": self.time_limit,
            "starting terms": [str(term) for term in self.start],
        }


def first_difference(ours: dict[str, Any], theirs: dict[str, Any]) -> str | None:
    """In words, the first way in which a stored identity differs from ours."""
    for key, value in ours.items():
        other = theirs[key]
        if isinstance(value, dict) and (inner := first_difference(value, other)):
            return f"{key}: {inner}"
        if other != value:
            return "other instances" if key == "instances" else f"{key} {other} instead of {value}"
    return None


def checked_problems(instances: Instances, objective: str) -> tuple[Problem, ...]:
    is_many = isinstance(instances, Iterable) and not isinstance(instances, str)
    listed: list[object] = []
    for item in instances if isinstance(instances, Iterable) and is_many else [instances]:
        if isinstance(item, str | os.PathLike):
            listed += [case.instance for case in load([item], objective)]
        else:
            listed.append(item)
    if not listed:
        raise InputError("there are no instances to learn from")
    return tuple(map(problems.checked_problem, listed))


def budget_from(insertions: int | None, seconds: float | None) -> Budget:
    """Seconds become work, so that learning repeats exactly."""
    if seconds is None:
        return Budget(insertions)
    return Budget(insertions, max(1, round(positive("seconds", seconds) * WORK_PER_SECOND)))
