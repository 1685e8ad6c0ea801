"""Runs a study's trials, in one process or in several that share it."""

import logging
import time
import warnings
from contextlib import suppress
from dataclasses import asdict, dataclass
from statistics import fmean

import optuna
from optuna.exceptions import UpdateFinishedTrialError
from optuna.samplers import BaseSampler, TPESampler
from optuna.trial import FrozenTrial, TrialState

from routewright.rng import Rng
from routewright.tuning.arena import LEARNER, Arena
from routewright.tuning.result import Listener
from routewright.tuning.space import Params, SearchSpace, settings_from, suggest
from routewright.tuning.storage import BEAT
from routewright.tuning.study import ENDED, record

_LOG = logging.getLogger(__name__)


class _Taken(Exception):
    """Another process has begun the same preset at the same moment."""


@dataclass(frozen=True)
class Trials:
    """Until the study has `count` trials that ended, whichever process ran them."""

    study: optuna.Study
    arena: Arena
    space: SearchSpace
    presets: dict[str, Params]
    count: int
    repeats: int
    sampler: BaseSampler | None
    seed: int
    has_heartbeat: bool
    listener: Listener | None

    def run(self) -> None:
        """An exhaustive sampler may end it sooner."""
        self.study.sampler = self.sampler or self.study.sampler
        while self._prepare_next():
            # If this process was suspended, another may have given its trial up.
            with suppress(UpdateFinishedTrialError):
                self.study.optimize(self._objective, catch=_Taken, callbacks=[self._after])
                return

    def _after(self, study: optuna.Study, trial: FrozenTrial) -> None:
        if trial.state in ENDED and (told := record(trial)):
            _LOG.info("trial %d has the value %.5f", told.number, told.value)
            if self.listener:
                self.listener(told, min(len(self._trials(*ENDED)) / self.count, 1.0))
        if not self._prepare_next():
            study.stop()

    def _prepare_next(self) -> bool:
        """Says whether there is to be one. While those of other processes would complete the
        study, it waits to see them end."""
        while True:
            with warnings.catch_warnings(action="ignore"):
                optuna.storages.fail_stale_trials(self.study)
            # Without a heartbeat, a trial that is running cannot be told from a dead one.
            beating = [t for t in self._trials(TrialState.RUNNING) if t.user_attrs.get("heartbeat")]
            running, ended = len(beating) * self.has_heartbeat, len(self._trials(*ENDED))
            if ended + running < self.count:
                self._enqueue_a_preset()
                return True
            if not running:
                return False
            time.sleep(BEAT / 4)

    def _enqueue_a_preset(self) -> None:
        """One at a time, so that a user's own need not wait for all of them."""
        taken = {trial.user_attrs.get("pool") for trial in self._standing()}
        name = next((name for name in self.presets if name not in taken), None)
        if name and not self._trials(TrialState.WAITING):
            self.study.enqueue_trial(self.presets[name], {"pool": name})

    def _objective(self, trial: optuna.Trial) -> float:
        trial.set_user_attr("heartbeat", self.has_heartbeat)
        earlier = (other for other in self._standing() if other.number < trial.number)
        if (pool := trial.user_attrs.get("pool")) and any(
            other.user_attrs.get("pool") == pool for other in earlier
        ):
            raise _Taken
        if self.sampler is None:
            # A trial's number is its own, so no two processes draw the same sample.
            seed = Rng(self.seed, "sampler", trial.number).between(0, 2**31)
            with warnings.catch_warnings(action="ignore"):
                self.study.sampler = TPESampler(seed=seed, constant_liar=True)
        settings, scores = settings_from(suggest(self.space, trial), self.arena.job.settings), []
        trial.set_user_attr("settings", asdict(settings))
        trial.set_user_attr("learner", LEARNER)
        for repeat in range(self.repeats):
            scores.append(self.arena.score(settings, "trial", repeat))
            trial.report(fmean(scores), repeat)
            if repeat + 1 < self.repeats and trial.should_prune():
                raise optuna.TrialPruned
        return fmean(scores)

    def _standing(self) -> list[FrozenTrial]:
        """A preset that has failed is tried again."""
        return self._trials(*ENDED, TrialState.RUNNING, TrialState.WAITING)

    def _trials(self, *states: TrialState) -> list[FrozenTrial]:
        return self.study.get_trials(deepcopy=False, states=states)
