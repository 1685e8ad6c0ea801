"""What one learning run is asked to do."""

import math
import os
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from routewright import _native
from routewright.choices import Grammar
from routewright.errors import InputError, positive
from routewright.formats.files import PathLike
from routewright.learning.cuts import Cut
from routewright.learning.dispatch.sample import Sample
from routewright.learning.grammar import CORE, PAPER, Operators, belongs
from routewright.learning.numbers.genes import Genes
from routewright.learning.settings import Settings
from routewright.model.history import among_days
from routewright.model.problems import Solvable, problem_of
from routewright.model.waves import Replay
from routewright.rng import Rng
from routewright.solving import library
from routewright.solving.budget import WORK_PER_SECOND, Budget, resource_target
from routewright.sources.sets import load
from routewright.terms import FEATURES, OPERATORS, Features, Term

# The index of a problem, and a seed.
Block = tuple[int, int]
Instances = Iterable[Solvable | PathLike] | Solvable | PathLike

# A term of fixed cost is stopped here, in multiples of the goal.
_RUNAWAY = 1.6
# With less work for each task, a run would be little more than its first build.
LEAST_WORK = 10_000
# Genes are measured on at most so many days and budgets.
_SAMPLE = 300
# On days with waves, each is replayed with so many others as its history.
_HISTORY = 5
# Of a range of budgets, each tenfold gets 10 to the power of minus this times the runs of the last.
_RARER = 0.7
# There, a run gets at most this work for each pair of tasks. With more, all numbers do as well.
_MOST_WORK = 50_000
# A pair of runs counts for at most so many usual ones, however long it is.
_HEAVIEST = 4.0


@dataclass(frozen=True)
class Job:
    """It ends at the first of `iterations`, `total_work` and `time_limit` that is given.

    Attributes:
        targets: For each problem, the routes that cost the objective nothing; None if all do.
        start: The user's terms for the first pool.
        usable: Which of the problems the learner may see at all.
        workers: How many runs can be made at once.
        cuts: Stand-ins for all problems, if some are large. The runner has them after the problems.
        chosen: The user's own set of operators.
        shortest: The least part of the budget that the term is learned for.
    """

    problems: tuple[Solvable, ...]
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
    chosen: Operators | None = None
    shortest: float = 1.0

    def __post_init__(self) -> None:
        if self.waves and (self.grammar != "full" or self.chosen):
            raise InputError("on days with waves the policy is learned, which takes no grammar")

    @cached_property
    def tasks(self) -> int:
        """The size of a typical problem."""
        return statistics.median_high(problem_of(each).size for each in self.problems)

    @cached_property
    def most_tasks(self) -> int:
        return max(problem_of(each).size for each in self.problems)

    @property
    def available_work(self) -> float:
        """What its limits of work and time allow in all."""
        timed = self.time_limit and self.time_limit * self.workers * WORK_PER_SECOND
        return min(self.total_work or math.inf, timed or math.inf)

    @cached_property
    def waves(self) -> float:
        """How many a day has, on average. A run on such days spends the budget on each."""
        return statistics.fmean(problem_of(each).waves for each in self.problems)

    @property
    def operators(self) -> Operators:
        """Those that new parts are made of."""
        return self.chosen or (CORE if self.grammar == "full" else PAPER)

    @property
    def legal(self) -> Operators:
        """Those that a term may hold."""
        return self.chosen or (frozenset(OPERATORS) if self.grammar == "full" else PAPER)

    @property
    def grammar_name(self) -> str:
        return ",".join(sorted(self.chosen)) if self.chosen else self.grammar

    @property
    def default(self) -> Term:
        """The term that `solve` would pick, or on days with waves `dispatch`."""
        if self.waves:
            return library.default_policy(self.objective)
        return self.default_routing

    @cached_property
    def shipped(self) -> Term | None:
        """The default, if the learner may start from it and return it."""
        is_warm = self.grammar == "full" and self.settings.warm_start
        return self.default if is_warm and belongs(self.default, self.legal) else None

    @cached_property
    def seeds(self) -> list[Term]:
        """For the first pool. The default comes without what cannot matter on these days."""
        if self.shipped is None:
            return list(self.start)
        first, *rest = self.genes.sample
        alike = {name: x for name, x in first.items() if all(day[name] == x for day in rest)}
        rules = {name: x for name, x in alike.items() if not FEATURES[name].is_amount}
        return [*self.start, self.shipped.worked_out(rules)]

    @cached_property
    def genes(self) -> Genes:
        real = [self.features((at, 0)) for at in self.training] if self.cuts else []
        return Genes(list(map(self.features, self._sample)), self._has_many_budgets, real)

    @property
    def _has_many_budgets(self) -> bool:
        return self.shortest < 1 or bool(self.cuts)

    @cached_property
    def _sample(self) -> list[Block]:
        rng = Rng(self.seed, "genes")
        days = rng.shuffled(self.stand_ins)
        days = (days * _SAMPLE if self._has_many_budgets else days)[:_SAMPLE]
        return [(day, rng.seed()) for day in days]

    @cached_property
    def stand_ins(self) -> list[int]:
        """The training problems, or their cuts."""
        cuts = enumerate(self.cuts, len(self.problems))
        return [at for at, cut in cuts if cut.source in self.training] or self.training

    def features(self, block: Block, budgets: float = 1) -> Features:
        work = budgets * self.share(block) * self.budget.expected_work
        return dict(self._natives[block[0]].features(round(work)))

    @cached_property
    def _natives(self) -> list[_native.Problem]:
        return [problem_of(each).native() for each in self.all_problems]

    def share(self, block: Block) -> float:
        """The part of the budget that the runs on a block get. Long ones are rarer."""
        least, most = self._shares(block[0])
        if least == most:
            return least
        chance = (block[1] % 10_007 + 0.5) / 10_007
        return float((most**-_RARER + chance * (least**-_RARER - most**-_RARER)) ** (-1 / _RARER))

    def _shares(self, index: int) -> tuple[float, float]:
        if self.is_cut(index):
            return self.cuts[index - len(self.problems)].shares
        size, work = problem_of(self.all_problems[index]).size, self.budget.expected_work
        least = min(max(self.shortest, LEAST_WORK * size / work), 1.0)
        return least, min(max(least, _MOST_WORK * size**2 / work), 1.0)

    def is_cut(self, index: int) -> bool:
        return bool(self.cuts) and index >= len(self.problems)

    def weight(self, block: Block) -> float:
        """What its evidence counts for. Were all alike, the many short runs would decide what the
        numbers are in long ones."""
        return min(math.sqrt(self.share(block) / self.usual_share), _HEAVIEST)

    @cached_property
    def usual_share(self) -> float:
        return statistics.fmean(map(self.share, self._sample))

    @cached_property
    def traits(self) -> set[str]:
        """What the problems have, of all that operators may need."""
        found = {"Nothing", "Scarcity"} if self.objective == "fleet" else {"Nothing"}
        return found.union(*(each.abilities() for each in self._natives[: len(self.problems)]))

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

    @cached_property
    def all_problems(self) -> tuple[Solvable | Replay, ...]:
        """Days with waves come twice: to be replayed, and then to be planned with hindsight."""
        if not self.waves:
            return (*self.problems, *(cut.instance for cut in self.cuts))
        return (*self.replays, *self.problems)

    @cached_property
    def replays(self) -> list[Replay]:
        """On days with waves, each day with others like it as its history."""
        days = list[Any](self.problems)
        past = (among_days(days, index, self.training, _HISTORY) for index in range(len(days)))
        return list(map(Replay, days, (tuple(days[at] for at in indices) for indices in past)))

    @cached_property
    def sample_of_orders(self) -> Sample:
        rng, most = Rng(self.seed, "orders"), self.budget.expected_work
        days = [
            (self._natives[at], min(most, LEAST_WORK * problem_of(self.problems[at]).size))
            for at in rng.shuffled(self.training)
        ]
        # Under a time limit, a day for each second is soon replayed.
        days = days[: math.ceil(self.time_limit or len(days))]
        return Sample.of_replays(days, self.default_routing, rng)

    @property
    def default_routing(self) -> Term:
        return library.default_term(self.problems[0], self.objective)

    def target(self, index: int) -> int | None:
        """That of a problem or a cut. For a cut, no number of routes is few enough."""
        return self.targets[index] if index < len(self.targets) else resource_target(self.objective)

    def limits(self, term: Term, budgets: float = 1) -> tuple[None, int | None, int | None]:
        """The seconds, work and insertions that one run of `term` gets."""
        scale = budgets * (1 if term.fills_budget else _RUNAWAY)
        work, insertions = self.budget.work, self.budget.insertions
        return None, work and round(scale * work), insertions and round(scale * insertions)


def checked_problems(instances: Instances, objective: str) -> tuple[Solvable, ...]:
    is_many = isinstance(instances, Iterable) and not isinstance(instances, str)
    listed: list[Any] = []
    for item in instances if isinstance(instances, Iterable) and is_many else [instances]:
        if isinstance(item, str | os.PathLike):
            listed += [case.problem for case in load([item], objective)]
        else:
            listed.append(item)
    if not listed:
        raise InputError("there are no instances to learn from")
    if len(kinds := {bool(each.waves): each.name for each in map(problem_of, listed)}) > 1:
        one, other = kinds[True], kinds[False]
        raise InputError(f"{one} has waves and {other} has none; learn for one kind at a time")
    return tuple(listed)


def budget_from(insertions: int | None, seconds: float | None) -> Budget:
    """Seconds become work, so that learning repeats exactly."""
    if seconds is None:
        return Budget(insertions)
    return Budget(insertions, max(1, round(positive("seconds", seconds) * WORK_PER_SECOND)))
