"""The Optuna study: opening or resuming it, and reading its trials."""

import time
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import optuna
from optuna.trial import FrozenTrial, TrialState

from routewright.errors import InputError, at
from routewright.formats.files import check_writable
from routewright.learning.identity import first_difference
from routewright.learning.job import Job
from routewright.tuning.arena import LEARNER
from routewright.tuning.result import TrialRecord

_VERSION = 1
ENDED = (TrialState.COMPLETE, TrialState.PRUNED)


def open_study(
    storage: Any, name: str, identity: dict[str, Any], seed: int, pruner: Any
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
        elif difference := first_difference(
            identity, {"starting settings": "as by default"} | stored
        ):
            raise InputError(f"the study {name!r} was made for {difference}; name another study")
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


def ranked(study: optuna.Study) -> list[FrozenTrial]:
    """The complete trials, the best first. Those of an earlier learner come after all others."""
    complete = study.get_trials(states=(TrialState.COMPLETE,))
    return sorted(complete, key=lambda trial: (not is_current(trial), trial.value, trial.number))


def is_current(trial: FrozenTrial) -> bool:
    return bool(trial.user_attrs.get("learner") == LEARNER)


def records(study: optuna.Study) -> tuple[TrialRecord, ...]:
    return tuple(map(record, study.get_trials(states=ENDED)))


def record(trial: FrozenTrial) -> TrialRecord:
    value = trial.intermediate_values[trial.last_step or 0]
    is_pruned = trial.state == TrialState.PRUNED
    return TrialRecord(trial.number, trial.user_attrs.get("pool"), value, is_pruned, trial.params)
