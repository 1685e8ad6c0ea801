"""Tells the trials that some process is still running from those whose process was killed.

Optuna's own heartbeat needs an SQL storage and `Study.optimize`. This one works with any storage,
and compares no clocks of different machines.
"""

import itertools
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import optuna
from optuna.trial import TrialState

# In seconds: between two beats, and without any before a trial is given up.
BEAT, _SILENCE = 1.0, 10.0


@contextmanager
def beating(trial: optuna.Trial) -> Iterator[None]:
    ended = threading.Event()

    def beat() -> None:
        for count in itertools.count():
            if ended.wait(BEAT):
                return
            with suppress(Exception):  # The trial itself reports a storage that stays broken.
                trial.set_user_attr("pulse", count)

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


class Watch:
    """Follows the trials of other processes.

    Attributes:
        running: Their numbers, at the last look.
        alive: Those that have been seen to beat.
    """

    def __init__(self, study: optuna.Study) -> None:
        self._study = study
        self._last: dict[int, tuple[int | None, float]] = {}
        self.running: set[int] = set()
        self.alive: set[int] = set()

    def look(self) -> None:
        """Marks the trials that have fallen silent as failed."""
        self.running, now = set(), time.monotonic()
        for trial in self._study.get_trials(deepcopy=False, states=(TrialState.RUNNING,)):
            heartbeat = trial.user_attrs.get("pulse")
            before, since = self._last.setdefault(trial.number, (heartbeat, now))
            if heartbeat != before:
                self._last[trial.number] = heartbeat, now
                self.alive.add(trial.number)
            elif now - since > _SILENCE:
                self._study.tell(trial.number, state=TrialState.FAIL, skip_if_finished=True)
                continue
            self.running.add(trial.number)
