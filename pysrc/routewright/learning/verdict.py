"""The term that learning returns, and how it compares with the default."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from statistics import fmean

from routewright.learning.job import Block
from routewright.learning.judging.judge import Judge, SpentError
from routewright.learning.judging.statistics import margin
from routewright.learning.result import Score
from routewright.phrases import counted
from routewright.solving.runner import Measure
from routewright.terms import Term

# The default is given so many times the budget, until it matches the learned term, on so many runs.
_MULTIPLES, _MOST_RUNS = (3, 9), 24
# How sure it must be that a term is better, to replace the default. A single run gives no such
# figure, and must lead by more than seeds usually differ.
_SURE_ENOUGH, _LUCK = 0.8, 0.005


@dataclass
class Verdict:
    """Filled in stage by stage, so that it holds the best so far if time runs out."""

    term: Term
    score: Score | None = None
    validation: dict[str, float] = field(default_factory=dict)
    sentence: str = "Learning ended before this term could be compared with the default."


class Comparison:
    """Of a term with the default, once both have run on `blocks`.

    A day is one sample, however many seeds it had: more seeds say nothing of other days.

    Attributes:
        lead: By how much the term's value is lower.
        is_likely_gain: Whether that is enough to prefer it. On a single day, each run is a sample.
    """

    def __init__(self, judge: Judge, term: Term, blocks: Sequence[Block]) -> None:
        self._judge, self._term, self._blocks = judge, term, blocks
        self._rivals = (term, judge.job.default)
        self._saved = self._saving(
            lambda new, old: 100 * (old.cost - new.cost) / (abs(old.cost) or 1)
        )
        self._served = self._saving(lambda new, old: old.missing - new.missing)
        is_fleet = judge.job.objective == "fleet"
        self._vehicles = self._saving(lambda new, old: is_fleet * (old.routes - new.routes))
        ours, theirs = (judge.merits(rival, blocks) for rival in self._rivals)
        by_run = [old - new for new, old in zip(ours, theirs, strict=True)]
        leads = self._by_day(by_run)
        # The same plan, added up in another order, is no gain.
        self.lead = round(fmean(leads), 12)
        deciding = leads if any(self._served + self._vehicles) else self._saved
        self.is_clear_gain = self.lead > 0 and fmean(deciding) > margin(deciding, 0.975)
        needed = margin(leads if leads[1:] else by_run, _SURE_ENOUGH) if by_run[1:] else _LUCK
        self.is_likely_gain = self.is_clear_gain or self.lead > needed

    def days(self) -> str:
        """Such as "On 8 held-out days"."""
        job, count = self._judge.job, len(self._saved)
        kind, there = ("held-out", job.validation) if job.validation else ("training", job.training)
        if count == len(there):
            return f"On {counted(count, f'{kind} day')}"
        return f"On {count} of the {len(there)} {kind} days, since the limit allowed no more"

    def difference(self) -> str:
        """Such as "1.8% cheaper than the default (95% interval: 1.1% to 2.5%)"."""
        words = _in_words(self._saved, "%", ("cheaper", "dearer"), " than the default")
        if any(self._served):
            return f"{words}, and serving {'more' if fmean(self._served) > 0 else 'no more'}"
        if any(self._vehicles):
            return f"{words}, with {_in_words(self._vehicles, '', ('fewer', 'more'), ' vehicles')}"
        return words

    def time_to_match(self) -> str | None:
        """How long the default needs to make up the term's lead, as far as time allows to tell."""
        judge, before, lead = self._judge, 1, self.lead
        with suppress(SpentError):
            for multiple in _MULTIPLES:
                some = self._blocks[: min(judge.affordable() // multiple, _MOST_RUNS)]
                if not some:
                    break
                trials = judge.try_out([(judge.job.default, block) for block in some], multiple)
                left = fmean(trial.value for trial in trials) - fmean(
                    judge.merits(self._term, some)
                )
                if left <= 0:
                    # Cost falls about evenly with the logarithm of time.
                    needed = before * math.pow(multiple / before, lead / (lead - left))
                    return f"{needed:.1f} times as long"
                before, lead = multiple, left
        return f"more than {before} times as long" if before > 1 else None

    def _saving(self, of: Callable[[Measure, Measure], float]) -> list[float]:
        return self._by_day(
            list(map(of, *(self._judge.measures(t, self._blocks) for t in self._rivals)))
        )

    def _by_day(self, figures: Sequence[float]) -> list[float]:
        days: dict[int, list[float]] = {}
        for (day, _), figure in zip(self._blocks, figures, strict=True):
            days.setdefault(day, []).append(figure)
        return list(map(fmean, days.values()))


def _in_words(savings: list[float], unit: str, ways: tuple[str, str], rest: str) -> str:
    mean, half = fmean(savings), margin(savings, 0.975)
    low, high = (f"{abs(mean) + side * half:z.2f}{unit}" for side in (-1, 1))
    interval = f"95% interval: {low} to {high}" if savings[1:] else "one day gives no interval"
    return f"{abs(mean):.2f}{unit} {ways[mean < 0]}{rest} ({interval})"
