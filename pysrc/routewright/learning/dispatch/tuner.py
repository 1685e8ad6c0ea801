"""One iteration on days with waves. The term that routes each wave stays as it is.

As for any term's numbers, the two replays of a pair nudge everything at once, in opposite ways
(Spall, 1992). The price is learned on short runs, which are many. Where the budget pays for
futures, the last part of learning goes to FORESEE and to the factors that read it.
"""

import math
from collections.abc import Sequence
from statistics import fmean

from routewright.learning.dispatch import factors
from routewright.learning.dispatch.foresight import LEAST_EFFORT, Foresight
from routewright.learning.dispatch.policy import Policy
from routewright.learning.dispatch.price import ANY_FUTURES, OF_FUTURES
from routewright.learning.dispatch.sample import Change
from routewright.learning.job import Job
from routewright.learning.judging.judge import Judge
from routewright.learning.ladder import screening_share
from routewright.learning.member import Member
from routewright.learning.numbers import evidence
from routewright.learning.numbers.parameters import Parameter, Parameters
from routewright.rng import Rng
from routewright.terms import Term

# The pairs of an iteration for each place in the pool, and the most that run side by side.
_PAIRS, _HEAT = 4, 8
# By how much a nudge moves the logarithm of a usual price, at the start and at the end.
_NUDGES = (0.4, 0.24)
# How far the first pair would move each rate, and the part of that pace which is left at the end.
_STEP, _LAST = 0.12, 0.05
# For this first part of breeding, only the simple factors are tuned.
_SETTLING = 0.3
# Futures take over at this point, on runs of at most so many times the least that they need.
_FUTURES_FROM, _AMPLE = 0.75, 3
# Their few numbers get few runs, so each moves further. FORESEE's own have a range of 2.
_BOLDER, _RANGE = 1.3, 3
# A wave holds its own orders, and about as many that have waited.
_OPEN = 2


def _effort(job: Job) -> float:
    return job.budget.expected_work / 1000 / max(_OPEN * job.tasks / job.waves, 1)


def _may_foresee(job: Job) -> bool:
    return any(replay.history for replay in job.replays) and _effort(job) >= 1.5 * LEAST_EFFORT


def _policy(job: Job, parameters: Parameters) -> Policy:
    return Policy.of([*job.start, job.shipped or job.default_routing][0], parameters)


def policies(job: Job, parameters: Parameters) -> list[Term]:
    """As far as they have been learned: without futures, and with them if the budget pays."""
    choices = (False, True) if _may_foresee(job) else (False,)
    return [Term.parse(str(_policy(job, parameters).term(foresees))) for foresees in choices]


class PolicyTuner:
    """It moves `parameters`."""

    def __init__(self, judge: Judge, parameters: Parameters, rng: Rng) -> None:
        self._judge, self._job, self._parameters, self._rng = judge, judge.job, parameters, rng
        self._policy, self._sample = _policy(judge.job, parameters), judge.job.sample_of_orders

    def iterate(self, done: float) -> Member:
        """`done` is the progress of learning."""
        job = self._job
        switch = _FUTURES_FROM if _may_foresee(job) else 1.0
        if foresees := done >= switch:
            value = self._tune_futures((done - switch) / (1 - switch))
        else:
            value = self._tune_price(done / switch)
        return Member(Term.parse(str(self._policy.term(foresees))), value, 1.0)

    def _tune_price(self, done: float) -> float:
        policy, sample, settings = self._policy, self._sample, self._job.settings
        breeding, now = 1 - settings.refine_share, self._parameters.blocks
        factors.add_simple(policy, sample)
        factors.prune(policy, sample, settings, now)
        if _SETTLING * breeding <= done < breeding:
            factors.breed(policy, sample, settings, now, self._rng)
        directions = sample.directions(factors.in_play(policy, sample))
        return self._tune(policy.plain, directions, screening_share(self._job), done)

    def _tune_futures(self, done: float) -> float:
        """These genes have a constant of their own, which is 0 without futures."""
        genes = [gene for gene in OF_FUTURES if gene != ANY_FUTURES and self._sample.varies(gene)]
        directions = [
            {gene or ANY_FUTURES: _BOLDER * by for gene, by in direction.items()}
            for direction in self._sample.directions(genes)
        ]
        directions += [{name: _RANGE} for name in Foresight._fields]
        share = min(_AMPLE * LEAST_EFFORT / _effort(self._job), 1.0)
        return self._tune(self._policy.ahead, directions, share, done)

    def _tune(self, tuned: Parameter, directions: list[Change], share: float, done: float) -> float:
        """Each iteration has about the same work."""
        job, rng, values = self._job, self._rng, []
        pairs = max(round(_PAIRS * job.settings.pool_size * screening_share(job) / share), 2)
        days = (rng.shuffled(job.training) * pairs)[:pairs]
        size = (_NUDGES[0] + done * (_NUDGES[1] - _NUDGES[0])) / math.sqrt(len(directions))
        size, step = size * job.settings.nudge, _STEP * job.settings.pace
        for first in range(0, pairs, _HEAT):
            heat = [((day, rng.seed()), self._nudge(directions)) for day in days[first:][:_HEAT]]
            runs = [
                (self._policy.term(tuned is self._policy.ahead, _times(way * size, nudge)), block)
                for block, nudge in heat
                for way in (1, -1)
            ]
            trials = self._judge.try_out(runs, share)
            for (block, nudge), forth, back in zip(heat, trials[::2], trials[1::2], strict=True):
                if forth.shortfall != back.shortfall:
                    gain = math.copysign(1, back.shortfall - forth.shortfall)
                else:
                    saved = back.value - forth.value
                    gain = evidence.weighed(self._parameters, block[0], share, saved).here
                pace = step * (1 - (1 - _LAST) * done) / math.sqrt(tuned.evidence)
                self._policy.move(_times(pace * gain, nudge))
                tuned.evidence += 1
                self._parameters.blocks += 1
            values += [trial.value for trial in trials]
        return fmean(values)

    def _nudge(self, directions: Sequence[Change]) -> Change:
        total: Change = {}
        for direction in directions:
            for gene, by in _times(self._rng.pick((-1, 1)), direction).items():
                total[gene] = total.get(gene, 0) + by
        return total


def _times(factor: float, change: Change) -> Change:
    return {gene: factor * by for gene, by in change.items()}
