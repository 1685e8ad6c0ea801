"""The Optuna study: opening or resuming it, and running its trials."""

import time
import warnings
from dataclasses import asdict, replace
from os import PathLike
from pathlib import Path
from statistics import fmean
from typing import Any

import optuna
from optuna.trial import FrozenTrial, TrialState

from routewright.dice import Dice
from routewright.errors import InputError, at
from routewright.formats.files import check_writable
from routewright.learning.job import Job, first_difference
from routewright.learning.settings import Settings
from routewright.tuning.arena import Arena
from routewright.tuning.result import Listener, TrialRecord
from routewright.tuning.space import SearchSpace, first_trials, settings_from, suggest

_VERSION = 1
_ENDED = (TrialState.COMPLETE, TrialState.PRUNED)


def open_study(
    storage: Any, name: str, identity: dict[str, Any], seed: int, sampler: Any, pruner: Any
) -> optuna.Study:
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    if isinstance(storage, PathLike) or (isinstance(storage, str) and "://" not in storage):
        storage = f"sqlite:///{Path(storage).expanduser()}"
    pruner = pruner or optuna.pruners.MedianPruner(n_startup_trials=5)
    with at(storage.split("@")[-1] if isinstance(storage, str) else "storage"):
        study = _created(storage, name, pruner)
        stored = study.user_attrs.get("routewright")
        if stored is None and not study.trials:
            study.set_user_attr("routewright", {"version": _VERSION, "seed": seed, **identity})
        elif stored is None or stored["version"] != _VERSION:
            raise InputError(f"the study {name!r} is not from this release of routewright")
        elif difference := first_difference(identity, stored):
            raise InputError(f"the study {name!r} was made for {difference}; name another study")
    # A resumed study must not draw the same first samples again.
    fresh = Dice(seed, "sampler", len(study.trials)).between(0, 2**31)
    study.sampler = sampler or optuna.samplers.TPESampler(seed=fresh)
    return study


def with_first_seed(study: optuna.Study, job: Job) -> Job:
    """The job with the seed that the study was made with."""
    return replace(job, seed=study.user_attrs["routewright"]["seed"])


def _created(storage: Any, name: str, pruner: Any, tries: int = 4) -> optuna.Study:
    if isinstance(storage, str) and storage.startswith("sqlite:///") and ":memory:" not in storage:
        check_writable(Path(storage.removeprefix("sqlite:///")))
    try:
        return optuna.create_study(
            storage=storage,
            study_name=name,
            pruner=pruner,
            direction="minimize",
            load_if_exists=True,
        )
    except Exception as error:  # Each database driver has errors of its own.
        if tries == 1:
            raise InputError(f"cannot be opened as a study: {str(error).splitlines()[0]}") from None
        time.sleep(0.3)  # Another process may be creating the tables.
        return _created(storage, name, pruner, tries - 1)


def run_trials(
    study: optuna.Study,
    arena: Arena,
    space: SearchSpace,
    trials: int,
    repeats: int,
    listener: Listener | None,
) -> None:
    """Until the study has so many that ended, whichever process ran them."""
    # A trial that a killed process left running is entered again.
    entered = study.get_trials(states=(*_ENDED, TrialState.WAITING))
    for name, params in first_trials(space).items():
        if all(trial.user_attrs.get("pool") != name for trial in entered):
            study.enqueue_trial(params, user_attrs={"pool": name})

    def ended() -> int:
        return len(study.get_trials(deepcopy=False, states=_ENDED))

    while ended() < trials:
        trial = study.ask()
        try:
            settings = settings_from(suggest(space, trial))
            trial.set_user_attr("settings", asdict(settings))
            value = _value(trial, arena, settings, repeats)
        except BaseException:
            study.tell(trial, state=TrialState.FAIL)
            raise
        told = study.tell(trial, value, TrialState.PRUNED if value is None else TrialState.COMPLETE)
        if listener:
            listener(_record(told), min(ended() / trials, 1.0))


def _value(trial: optuna.Trial, arena: Arena, settings: Settings, repeats: int) -> float | None:
    """None if the trial is pruned."""
    scores = []
    for repeat in range(repeats):
        scores.append(arena.score(settings, "trial", repeat))
        trial.report(fmean(scores), repeat)
        if repeat + 1 < repeats and trial.should_prune():
            return None
    return fmean(scores)


def ranked(study: optuna.Study) -> list[FrozenTrial]:
    complete = study.get_trials(states=(TrialState.COMPLETE,))
    return sorted(complete, key=lambda trial: (trial.value, trial.number))


def records(study: optuna.Study) -> tuple[TrialRecord, ...]:
    return tuple(map(_record, study.get_trials(states=_ENDED)))


def _record(trial: FrozenTrial) -> TrialRecord:
    value = trial.intermediate_values[trial.last_step or 0]
    is_pruned = trial.state == TrialState.PRUNED
    return TrialRecord(trial.number, trial.user_attrs.get("pool"), value, is_pruned, trial.params)


def importances(study: optuna.Study) -> dict[str, float]:
    """Empty while there are too few trials to tell."""
    if len({trial.value for trial in ranked(study)}) < 3:
        return {}
    with warnings.catch_warnings(action="ignore"):
        evaluator = optuna.importance.PedAnovaImportanceEvaluator()
        found = optuna.importance.get_param_importances(study, evaluator=evaluator)
    return {name: float(share) for name, share in found.items()}
