"""What a policy is worth, in the money of the user's own days."""

from collections.abc import Sequence
from statistics import fmean

from routewright.learning.job import Block
from routewright.learning.judging.judge import Judge
from routewright.phrases import with_unit
from routewright.solving.runner import Measure
from routewright.terms import Term

# A day with hindsight is a harder problem than all of its waves, and gets so many times their work.
_HINDSIGHT = 2
# What `in_money` adds for each day, in replays.
REPLAYS = 1 + _HINDSIGHT


def in_money(judge: Judge, term: Term, blocks: Sequence[Block]) -> str:
    """A sentence, from the first run on each day. `term` and the default have run on `blocks`."""
    job, firsts = judge.job, list({block[0]: block for block in reversed(blocks)}.values())
    judge.measure([job.default_routing], firsts)
    unit = getattr(getattr(job.problems[0], "units", None), "cost", "")

    def cost(measures: Sequence[Measure]) -> str:
        mean, left = fmean(m.cost for m in measures), fmean(m.missing for m in measures)
        money = with_unit(f"{mean:,.0f}" if mean >= 1000 else f"{mean:.2f}", unit)
        return f"{money} ({left:.1f} unserved)" if left else money

    rivals = (term, job.default_routing, job.default)
    learned, at_once, shipped = (cost(judge.measures(rival, firsts)) for rival in rivals)
    hindsight = cost(judge.with_hindsight([day for day, _ in firsts], _HINDSIGHT))
    return (
        f"A day costs {learned} with the new policy, {at_once} sending at once, "
        f"{shipped} with the shipped policy, and {hindsight} with hindsight."
    )
