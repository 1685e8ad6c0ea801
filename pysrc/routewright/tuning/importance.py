"""Which parameters matter. Noise alone makes some seem to, so each must beat shuffled results."""

import warnings
from collections.abc import Sequence

import optuna
from optuna.trial import FrozenTrial, create_trial

from routewright.rng import Rng

# A parameter must beat the top one of every shuffle. Pure noise does so once in twenty studies.
_SHUFFLES = 19
_FEWEST_TRIALS = 8


def importances(trials: Sequence[FrozenTrial]) -> dict[str, float]:
    """Each as its part of the sum over all parameters. The trials are complete ones."""
    values = [trial.values[0] for trial in trials]
    if len(set(values)) < _FEWEST_TRIALS:
        return {}
    study = optuna.create_study()
    study.add_trials(
        create_trial(params=trial.params, distributions=trial.distributions, value=trial.value)
        for trial in trials
    )
    shuffles = (Rng("shuffle", turn).shuffled(values) for turn in range(_SHUFFLES))
    bar = max(max(_measured(study, shuffled).values(), default=0) for shuffled in shuffles)
    found = _measured(study, values)
    return {name: size / sum(found.values()) for name, size in found.items() if size > bar}


def _measured(study: optuna.Study, values: Sequence[float]) -> dict[str, float]:
    with warnings.catch_warnings(action="ignore"):
        evaluator = optuna.importance.PedAnovaImportanceEvaluator(target_quantile=0.33)
        found = optuna.importance.get_param_importances(
            study, evaluator=evaluator, target=lambda trial: values[trial.number], normalize=False
        )
    return {name: float(size) for name, size in found.items()}
