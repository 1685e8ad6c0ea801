"""What a policy is worth, in the money of the user's own days."""

from collections import Counter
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
    """A sentence. `term` and the default have run on `blocks`, and all those runs count, as they do
    in the verdict. The others get one run on each day."""
    job, firsts = judge.job, list({block[0]: block for block in reversed(blocks)}.values())
    judge.measure([job.default_routing], firsts)
    unit = getattr(getattr(job.problems[0], "units", None), "cost", "")

    def cost(measures: Sequence[Measure], runs: Sequence[Block]) -> str:
        seeds = Counter(day for day, _ in runs)
        shares = [1 / seeds[day] for day, _ in runs]
        mean = fmean([m.cost for m in measures], shares)
        left = fmean([m.missing for m in measures], shares)
        money = with_unit(f"{mean:,.0f}" if mean >= 1000 else f"{mean:.2f}", unit)
        return f"{money} ({left:.1f} unserved)" if left else money

    learned, shipped = (cost(judge.measures(each, blocks), blocks) for each in (term, job.default))
    at_once = cost(judge.measures(job.default_routing, firsts), firsts)
    hindsight = cost(judge.with_hindsight([day for day, _ in firsts], _HINDSIGHT), firsts)
    return (
        f"A day costs {learned} with the new policy, {at_once} sending at once, "
        f"{shipped} with the shipped policy, and {hindsight} with hindsight."
    )
