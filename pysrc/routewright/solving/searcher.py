"""Runs a term, once or several times within one budget."""

import logging
import time
from dataclasses import dataclass, field, replace

from routewright import _native
from routewright.errors import whole
from routewright.model.plan import Plan, required_unserved
from routewright.solving.budget import (
    WORK_PER_SECOND,
    Budget,
    checked_seed,
    checked_work,
    thread_count,
)
from routewright.solving.watching import Watcher
from routewright.terms import Term

_LOG = logging.getLogger(__name__)


@dataclass
class Searcher:
    """Runs a term within one budget. Its `deadline` is on the clock of `time.perf_counter`."""

    term: Term
    target: int | None
    seed: int
    threads: int
    deadline: float | None
    work: int | None
    insertions: int | None
    work_spent: int = 0
    insertions_spent: int = 0
    interrupted: bool = False
    watcher: Watcher = field(default_factory=Watcher)

    @staticmethod
    def of(
        term: Term,
        learned_for: Budget | None,
        target: int | None,
        seed: int,
        threads: int,
        limits: tuple[float | None, float | None, int | None],
    ) -> "Searcher":
        """Makes one from a user's arguments. The `limits` are the deadline, work and insertions."""
        deadline, given, insertions = limits
        work = None if given is None else checked_work(given)
        insertions = None if insertions is None else whole("insertions", insertions)
        if limits == (None, None, None) and term.fills_budget:
            budget = learned_for or Budget(work=WORK_PER_SECOND)
            work, insertions = budget.work, budget.insertions
        seed, threads = checked_seed(seed), thread_count(threads)
        return Searcher(term, target, seed, threads, deadline, work, insertions)

    @property
    def is_spent(self) -> bool:
        return self.deadline is not None and time.perf_counter() >= self.deadline

    def signed(self, plan: Plan) -> Plan:
        """Adds the term, the work and the trace to a plan, and fails if the checker refused it."""
        if plan.faults:
            raise RuntimeError(f"the checker refused the search's plan: {'; '.join(plan.faults)}")
        figures = len(required_unserved(plan)), len(plan.schedules), plan.cost
        trace = self.watcher.finish(self.work_spent, *figures)
        _LOG.info("%r after %.3f s", plan, trace[-1].seconds)
        plan = replace(plan, insertions=self.insertions_spent, work=self.work_spent, trace=trace)
        return replace(plan, term=self.term, interrupted=self.interrupted)

    def run(
        self, problem: _native.Problem, start: "_native.Contents", parts: int = 1
    ) -> "_native.Solved":
        """Runs the term once, with one of so many equal `parts` of the budget that is left."""
        seconds = None if self.deadline is None else max(self.deadline - time.perf_counter(), 0)

        def part_of(limit: int | None, spent: int) -> int | None:
            return None if limit is None else max(limit - spent, 0) // parts

        work = part_of(self.work, self.work_spent)
        insertions = part_of(self.insertions, self.insertions_spent)
        request: _native.Request = {
            "term": str(self.term),
            "target": self.target,
            "seed": self.seed,
            "limits": (seconds and seconds / parts, work, insertions),
            "threads": self.threads,
            "initial": start,
            "listener": self.watcher.listen,
        }
        self.watcher.begin_run(self.work_spent)
        solved = _native.solve(problem, request)
        self.watcher.end_run(solved["trace"])
        self.work_spent += solved["work"]
        self.insertions_spent += solved["insertions"]
        self.interrupted |= solved["interrupted"] or self.watcher.has_stopped
        return solved
