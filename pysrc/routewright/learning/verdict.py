"""The term that learning returns, and how it compares with the default."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from statistics import fmean

from routewright.learning.judging.judge import Block, Judge, SpentError
from routewright.learning.judging.statistics import margin
from routewright.learning.result import Score
from routewright.terms import Term

# The default is given so many times the budget, until it matches the learned term.
_MULTIPLES = (3, 9)


@dataclass
class Verdict:
    """Filled in stage by stage, so that it holds the best so far if time runs out."""

    term: Term
    score: Score | None = None
    validation: dict[str, float] = field(default_factory=dict)
    sentence: str = "Learning ended before this term could be compared with the default."


def difference(judge: Judge, term: Term, blocks: Sequence[Block]) -> str:
    """Such as "1.8% cheaper than the default". Both terms have been measured."""
    ours, theirs = (judge.measures(rival, blocks) for rival in (term, judge.job.default()))
    pairs = list(zip(ours, theirs, strict=True))
    saved = 100 * fmean((old.cost - new.cost) / (abs(old.cost) or 1) for new, old in pairs)
    words = f"{abs(saved):.1f}% {'cheaper' if saved >= 0 else 'dearer'} than the default"
    if served := fmean(old.missing - new.missing for new, old in pairs):
        return f"{words}, and serving {'more' if served > 0 else 'fewer'}"
    routes = fmean(old.routes - new.routes for new, old in pairs)
    if routes and judge.job.objective == "fleet":
        return f"{words}, with {abs(routes):.2g} {'fewer' if routes > 0 else 'more'} vehicles"
    return words


def is_noise(gains: Sequence[float]) -> bool:
    return len(gains) > 1 and abs(fmean(gains)) <= margin(gains, 0.975)


def time_to_match(judge: Judge, term: Term, blocks: Sequence[Block], lead: float) -> str | None:
    """How long the default needs to make up the term's `lead`, as far as time allows to tell."""
    before = 1
    with suppress(SpentError):
        for multiple in _MULTIPLES:
            some = blocks[: judge.affordable() // multiple]
            if not some:
                break
            default = judge.job.default(multiple)
            values = judge.try_out([(default, block) for block in some], multiple)
            left = fmean(values) - fmean(judge.merits(term, some))
            if left <= 0:
                # Cost falls about evenly with the logarithm of time.
                needed = before * math.pow(multiple / before, lead / (lead - left))
                return f"{needed:.1f} times as long"
            before, lead = multiple, left
    return f"more than {before} times as long" if before > 1 else None
