"""Runs the best trials again on fresh seeds, and compares the winner with the default."""

import hashlib
from statistics import fmean
from typing import TYPE_CHECKING

from routewright.learning.judging.statistics import margin
from routewright.learning.settings import Settings
from routewright.tuning.arena import Arena
from routewright.tuning.result import Gain

if TYPE_CHECKING:
    from optuna import Study


def final(
    study: "Study", arena: Arena, finalists: list[Settings], repeats: int
) -> tuple[Settings, Gain]:
    """The seeds that pick the winner would flatter it, so others measure its gain."""

    def scores(settings: Settings, stage: str, count: int) -> list[float]:
        # Kept with the study, so that a resumed one repeats nothing.
        name = hashlib.sha256(repr(settings).encode()).hexdigest()[:8]
        known: list[float] = study.user_attrs.get(f"{stage} {name}", [])
        while len(known) < count:
            known = [*known, arena.score(settings, stage, len(known))]
            study.set_user_attr(f"{stage} {name}", known)
        return known[:count]

    winner = min(finalists, key=lambda settings: fmean(scores(settings, "final", repeats)))
    default, tuned = (scores(settings, "verdict", 2 * repeats) for settings in (Settings(), winner))
    gains = [100 * (before - after) for before, after in zip(default, tuned, strict=True)]
    mean, half = fmean(gains), margin(gains, 0.975)
    gain = Gain(mean, mean - half, mean + half)
    return (Settings() if gain.high < 0 else winner), gain
