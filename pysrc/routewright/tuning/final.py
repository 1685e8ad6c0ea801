"""Runs the best trials again on fresh seeds, and compares the winner with the start."""

import hashlib
from statistics import fmean
from typing import TYPE_CHECKING

from routewright.learning.judging.statistics import margin
from routewright.learning.settings import Settings
from routewright.tuning.arena import LEARNER, Arena
from routewright.tuning.result import Gain

if TYPE_CHECKING:
    from optuna import Study


def final(
    study: "Study", arena: Arena, finalists: list[Settings], repeats: int
) -> tuple[Settings, Gain]:
    """The seeds that pick the winner would flatter it, so others measure its gain."""

    def scores(settings: Settings, stage: str, count: int) -> list[float]:
        # Kept with the study, so that a resumed one repeats nothing.
        name = hashlib.sha256(f"{LEARNER} {settings!r}".encode()).hexdigest()[:8]
        known: list[float] = study.user_attrs.get(f"{stage} {name}", [])
        while len(known) < count:
            known = [*known, arena.score(settings, stage, len(known))]
            study.set_user_attr(f"{stage} {name}", known)
        return known[:count]

    winner = min(finalists, key=lambda settings: fmean(scores(settings, "final", repeats)))
    start = arena.job.settings
    untuned, tuned = (scores(settings, "verdict", 2 * repeats) for settings in (start, winner))
    # A score is a cost over that of plain insertion, unless one of the two leaves tasks out.
    usual = fmean(untuned) if 0 < fmean(untuned) < 1 else 1
    gains = [100 * (before - after) / usual for before, after in zip(untuned, tuned, strict=True)]
    mean, half = fmean(gains), margin(gains, 0.975)
    return (winner if mean > 0 else start), Gain(mean, mean - half, mean + half)
