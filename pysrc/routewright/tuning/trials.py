"""Runs a study's trials, in one process or in several that share it."""

import time
import warnings
from contextlib import suppress
from dataclasses import asdict, dataclass
from statistics import fmean

import optuna
from optuna.exceptions import UpdateFinishedTrialError
from optuna.samplers import BaseSampler, PartialFixedSampler, TPESampler
from optuna.trial import TrialState

from routewright.learning.settings import Settings
from routewright.rng import Rng
from routewright.tuning.arena import LEARNER, Arena
from routewright.tuning.heartbeat import BEAT, Watch, beating
from routewright.tuning.result import Listener
from routewright.tuning.space import Params, SearchSpace, first_trials, settings_from, suggest
from routewright.tuning.study import ENDED, record


@dataclass(frozen=True)
class Trials:
    study: optuna.Study
    arena: Arena
    space: SearchSpace
    repeats: int
    sampler: BaseSampler | None
    seed: int

    def run(self, count: int, listener: Listener | None) -> None:
        """Until the study has so many that ended, whichever process ran them."""
        watch = Watch(self.study)
        while True:
            watch.look()
            ended = self._ended()
            if ended >= count and watch.running <= watch.alive:
                return
            if ended + len(watch.running) >= count:
                time.sleep(BEAT / 4)
                continue
            # If this process was suspended, another may have given its trial up.
            with suppress(UpdateFinishedTrialError):
                told = self._run_one()
                if listener:
                    listener(record(told), min(self._ended() / count, 1.0))

    def _ended(self) -> int:
        return len(self.study.get_trials(deepcopy=False, states=ENDED))

    def _run_one(self) -> optuna.trial.FrozenTrial:
        self.study.sampler = self.sampler or self.study.sampler
        trial = self.study.ask()
        try:
            with beating(trial):
                self.study.sampler = self._sampler_for(trial)
                settings = settings_from(suggest(self.space, trial), self.arena.job.settings)
                trial.set_user_attr("settings", asdict(settings))
                trial.set_user_attr("learner", LEARNER)
                value = self._value(trial, settings)
        except BaseException:
            self.study.tell(trial, state=TrialState.FAIL, skip_if_finished=True)
            raise
        state = TrialState.PRUNED if value is None else TrialState.COMPLETE
        return self.study.tell(trial, value, state, skip_if_finished=True)

    def _sampler_for(self, trial: optuna.Trial) -> BaseSampler:
        """A trial's number is its own, so no two processes draw the same sample."""
        seed = Rng(self.seed, "sampler", trial.number).between(0, 2**31)
        with warnings.catch_warnings(action="ignore"):
            sampler = self.sampler or TPESampler(seed=seed, constant_liar=True)
            params = self._claim(trial)
            return PartialFixedSampler(params, sampler) if params else sampler

    def _claim(self, trial: optuna.Trial) -> Params | None:
        """One of the first trials that nobody has taken. Earlier numbers have the first choice."""
        if "pool" in trial.user_attrs:
            return None  # It was enqueued, with its parameters.
        others = [other for other in self.study.get_trials(False) if other.state != TrialState.FAIL]
        taken = {other.user_attrs.get("pool") for other in others}
        choosing = sum(
            other.number < trial.number and not {"pool", "settings"} & other.user_attrs.keys()
            for other in others
            if other.state == TrialState.RUNNING
        )
        first = first_trials(self.space, self.arena.job.settings)
        name = next(iter([name for name in first if name not in taken][choosing:]), None)
        trial.set_user_attr("pool", name)
        return first[name] if name else None

    def _value(self, trial: optuna.Trial, settings: Settings) -> float | None:
        """None if the trial is pruned."""
        scores = []
        for repeat in range(self.repeats):
            scores.append(self.arena.score(settings, "trial", repeat))
            trial.report(fmean(scores), repeat)
            if repeat + 1 < self.repeats and trial.should_prune():
                return None
        return fmean(scores)
