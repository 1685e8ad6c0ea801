"""The Optuna study: opening or resuming it, and reading its trials."""

from dataclasses import replace
from typing import Any

import optuna
from optuna.storages import BaseStorage
from optuna.trial import FrozenTrial, TrialState

from routewright.errors import InputError
from routewright.formats.migrations import upgraded
from routewright.learning.identity import first_difference
from routewright.learning.job import Job
from routewright.tuning.arena import LEARNER
from routewright.tuning.result import TrialRecord
from routewright.tuning.space import USUAL_SPACE, SearchSpace, described, range_text

_VERSION = 1
ENDED = (TrialState.COMPLETE, TrialState.PRUNED)


def open_study(
    storage: BaseStorage, name: str, identity: dict[str, Any], seed: int, pruner: Any
) -> optuna.Study:
    pruner = pruner or optuna.pruners.MedianPruner(n_startup_trials=5)
    study = optuna.create_study(
        storage=storage, study_name=name, pruner=pruner, direction="minimize", load_if_exists=True
    )
    stored = study.user_attrs.get("routewright")
    if study.direction != optuna.study.StudyDirection.MINIMIZE:
        raise InputError(f"the study {name!r} seeks a maximum; name another study")
    # A user may have made it, to enqueue trials.
    if stored is None and all(trial.state == TrialState.WAITING for trial in study.trials):
        study.set_user_attr("routewright", {"version": _VERSION, "seed": seed, **identity})
    elif stored is None or stored["version"] != _VERSION:
        raise InputError(f"the study {name!r} is not from this release of routewright")
    elif difference := first_difference(identity, upgraded("study", stored)):
        raise InputError(f"the study {name!r} was made for {difference}; name another study")
    return study


def check_space(study: optuna.Study, space: SearchSpace) -> None:
    """Refuses a study whose trials were drawn from another space, and else has it keep this one."""
    ours, theirs = described(space), study.user_attrs.get("space")
    if theirs is None:
        theirs = _space_of_trials(study, ours, space is USUAL_SPACE)
    for name in sorted(ours.keys() | theirs.keys()):
        if ours.get(name) != theirs.get(name):
            then, now = (each.get(name, "not searched") for each in (theirs, ours))
            cause = f"was made for another space, with {name} {then} instead of {now}"
            raise InputError(f"the study {study.study_name!r} {cause}; name another study")
    study.set_user_attr("space", ours)


def _space_of_trials(study: optuna.Study, ours: dict[str, str], is_usual: bool) -> dict[str, str]:
    """For a study that has not kept its space. Its trials do not show the settings with a single
    choice, and the usual space has grown since the first release."""
    trials = [trial for trial in study.get_trials(deepcopy=False) if "settings" in trial.user_attrs]
    shown = {name: range_text(it) for trial in trials for name, it in trial.distributions.items()}
    unseen = {name for name, text in ours.items() if " to " not in text and " or " not in text}
    unseen |= ours.keys() - described(SearchSpace()).keys() if is_usual else set()
    return {name: ours[name] for name in unseen} | shown if trials else ours


def with_first_seed(study: optuna.Study, job: Job) -> Job:
    """The job with the seed that the study was made with."""
    return replace(job, seed=study.user_attrs["routewright"]["seed"])


def ranked(study: optuna.Study) -> list[FrozenTrial]:
    """The complete trials that were run by `tune`, the best first. Those of an earlier learner
    come after all others."""
    complete = study.get_trials(states=(TrialState.COMPLETE,))
    own = [trial for trial in complete if "settings" in trial.user_attrs]
    return sorted(own, key=lambda trial: (not is_current(trial), trial.value, trial.number))


def is_current(trial: FrozenTrial) -> bool:
    return bool(trial.user_attrs.get("learner") == LEARNER)


def records(study: optuna.Study) -> tuple[TrialRecord, ...]:
    return tuple(filter(None, map(record, study.get_trials(states=ENDED))))


def record(trial: FrozenTrial) -> TrialRecord | None:
    """None for one that was ended from outside before it had any value."""
    value = trial.intermediate_values.get(trial.last_step or 0, trial.value)
    if value is None:
        return None
    is_pruned = trial.state == TrialState.PRUNED
    return TrialRecord(trial.number, trial.user_attrs.get("pool"), value, is_pruned, trial.params)
