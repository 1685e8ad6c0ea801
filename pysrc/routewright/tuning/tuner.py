"""`tune`, from its arguments to its result."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from typing import Any

from routewright.choices import Objective
from routewright.errors import InputError, at, positive, whole
from routewright.learning.grammar import grammar_from
from routewright.learning.identity import task_identity
from routewright.learning.job import Instances, Job, budget_from, checked_problems
from routewright.learning.ladder import with_cuts
from routewright.learning.settings import Settings, resolve_settings
from routewright.model.problems import problem_of
from routewright.solving.budget import WORK_PER_SECOND, checked_seed, resource_target
from routewright.solving.cluster import machines
from routewright.tuning.arena import Arena
from routewright.tuning.final import final
from routewright.tuning.result import Listener, TuneResult
from routewright.tuning.space import USUAL_SPACE, SearchSpace, first_trials

_SOLVES_PER_LEARNER = 1000
_FINALISTS = 3


def tune(
    instances: Instances,
    *,
    objective: Objective = "distance",
    insertions: int | None = None,
    seconds: float | None = None,
    grammar: str | Iterable[str] = "full",
    trials: int = 40,
    repeats: int = 3,
    learner_seconds: float | None = None,
    space: SearchSpace | None = None,
    settings: Settings | str | PathLike[str] | None = None,
    storage: Any = "sqlite:///tuning.db",
    study: str = "routewright",
    sampler: Any = None,
    pruner: Any = None,
    seed: int = 1,
    threads: int | None = None,
    client: Any = None,
    on_trial: Listener | None = None,
    presets: bool = True,
) -> TuneResult:
    """Search for the learner's best settings. Calling it again resumes the study.

    Ctrl-C returns the best trial so far, marked as `interrupted`. The arguments that are not
    listed here are those of `learn`.

    Args:
        trials: How many the study should have in the end, from all processes that share it.
        repeats: Learner runs in each trial, each with its own seed and held-out instances.
        learner_seconds: The work of every learner run; that of 1,000 solves by default.
        space: By default, that of `SearchSpace()` with `nudge`, `pace`, `heats` and
            `formula_price`.
        settings: They take the place of the default: the first trial, and the ones to beat.
            All trials have their values for what the space leaves out, such as `warm_start`.
        storage: A file, a database's URL or an Optuna storage; None keeps nothing.
        study: Its name in the storage.
        sampler: An Optuna sampler; TPE by default.
        pruner: An Optuna pruner; the median rule by default.
        on_trial: Gets each trial's record, and the progress from 0 to 1.
        presets: Whether `settings`, the paper's pools and the default are the first trials.
    """
    from routewright.tuning import storage as storages, study as studies
    from routewright.tuning.importance import importances
    from routewright.tuning.trials import Trials

    listed, budget = checked_problems(instances, objective), budget_from(insertions, seconds)
    if len(listed) < 2:
        raise InputError("tuning needs at least two instances, to hold one out")
    if not isinstance(space := space or USUAL_SPACE, SearchSpace):
        raise InputError("space must be a SearchSpace")
    trials, repeats = whole("trials", trials, 1), whole("repeats", repeats, 1)
    total_work = _SOLVES_PER_LEARNER * budget.expected_work
    if learner_seconds is not None:
        total_work = 1 + int(positive("learner_seconds", learner_seconds) * WORK_PER_SECOND)
    goal = problem_of(listed[0]).objective(objective)
    targets = (resource_target(goal),) * len(listed)
    method, chosen = grammar_from(grammar)
    start = resolve_settings(settings)
    job = Job(listed, targets, goal, budget, method, start, checked_seed(seed), None, total_work)
    job = replace(job, chosen=chosen)
    identity = task_identity(job) | {"learner work": total_work, "repeats": repeats}
    identity["starting settings"] = _changes(start)
    first = first_trials(space, start) if presets else {}

    def leaders() -> list[Settings]:
        found = (Settings(**trial.user_attrs["settings"]) for trial in studies.ranked(opened))
        return list(dict.fromkeys(found))[:_FINALISTS] or [start]

    with storages.opened(storage) as kept:
        with at(storages.label_of(storage)):
            opened = studies.open_study(kept, study, identity, seed, pruner)
            studies.check_space(opened, space)
        # Processes with different seeds sample differently, but must score alike.
        job = studies.with_first_seed(opened, job)
        try:
            with machines(threads, client) as available:
                # Some trials will race, and may need cuts, even if the start does not.
                job = replace(job, cuts=with_cuts(replace(job, settings=Settings())).cuts)
                arena = Arena(job, available.runner(job.all_problems))
                sampling = sampler, seed, storages.has_heartbeat(kept)
                Trials(opened, arena, space, first, trials, repeats, *sampling, on_trial).run()
                best, gain = final(opened, arena, leaders(), repeats)
        except KeyboardInterrupt:
            best, gain = leaders()[0], None
        matter = importances(list(filter(studies.is_current, studies.ranked(opened))))
        return TuneResult(best, gain, matter, studies.records(opened), gain is None, opened)


def _changes(settings: Settings) -> str:
    changed = vars(settings).items() - vars(Settings()).items()
    return ", ".join(f"{name}={value}" for name, value in sorted(changed)) or "as by default"
