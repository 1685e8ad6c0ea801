"""One iteration on days with waves: pairs of replays move the price, and its factors are bred.

As for any term's numbers, the two replays of a pair nudge everything at once, in opposite ways
(Spall, 1992). The term that routes each wave stays as it is.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from statistics import fmean

import numpy as np

from routewright.learning.dispatch.price import OF_FUTURES, PLAIN, Price, split
from routewright.learning.dispatch.sample import Sample
from routewright.learning.job import Block
from routewright.learning.judging.judge import Judge
from routewright.learning.ladder import Rung
from routewright.learning.member import Member
from routewright.learning.numbers import evidence
from routewright.learning.numbers.parameters import Parameter, Parameters, Slope
from routewright.rng import Rng
from routewright.terms import Term

_PRICE = "HOLD.price"
# The pairs of an iteration for each place in the pool, and those that run side by side.
_PAIRS, _HEAT = 4, 8
# By how much a nudge moves the logarithm of a usual price, at the start and at the end.
_NUDGES = (0.7, 0.45)
# How far the first pair would move each rate, and the part of the pace that is left at the end.
_STEP, _LAST = 0.2, 0.1
# A price that was learned before starts as if so many pairs had moved it.
_KNOWN = 600
# A bred factor is on trial for so many pairs. It stays if it moves prices by so much on its own.
_TRIAL, _WORTH = 400, 0.03
# For this first part of breeding, only the simple factors are tuned.
_SETTLING = 0.2


def price_of(term: Term) -> Price:
    hold = next(step for step in term.steps() if step.operator == "HOLD")
    return Price.parse(str(hold.numbers[0]))


def priced(term: Term, price: Price) -> Term:
    if term.operator == "HOLD":
        return replace(term, numbers=(str(price),))
    return replace(term, children=(priced(term.children[0], price),))


class PriceTuner:
    """It moves `parameters`, which hold the price more exactly than a term can."""

    def __init__(self, judge: Judge, parameters: Parameters, shape: Term, rng: Rng) -> None:
        self._judge, self._parameters, self._shape, self._rng = judge, parameters, shape, rng
        self._sample: Sample = judge.job.sample_of_orders
        born = price_of(shape)
        if _PRICE not in parameters.known:
            slopes = {gene: Slope(0, rate) for gene, rate in born.rates.items()}
            known = _KNOWN if len(slopes) > 3 else Parameter().evidence
            parameters.known[_PRICE] = Parameter(born.constant, known, slopes)
        self._price, self._rest = parameters.known[_PRICE], born.rest
        foresees = any(step.operator == "FORESEE" for step in shape.steps())
        self._simple = [g for g in PLAIN + OF_FUTURES * foresees if self._sample.varies(g)]
        for gene in self._simple:
            self._price.slopes.setdefault(gene, Slope(parameters.blocks))

    def iterate(self, rung: Rung, done: float) -> Member:
        settings = self._judge.job.settings
        breeding = 1 - settings.refine_share
        if done >= _SETTLING * breeding:
            self._review(may_breed=done < breeding)
        blocks, values = self._fresh_blocks(rung), []
        for _ in range(math.ceil(_PAIRS * settings.pool_size / _HEAT / rung.length**0.5)):
            values += self._heat(list(islice(blocks, _HEAT)), rung.share, done)
        return Member(Term.parse(str(self._term([], np.zeros(1)))), fmean(values), 1.0)

    def _heat(self, blocks: list[Block], share: float, done: float) -> list[float]:
        genes, parameters = self._genes(), self._parameters
        directions = self._sample.directions(genes)
        size = (_NUDGES[0] + done * (_NUDGES[1] - _NUDGES[0])) / math.sqrt(len(directions))
        signs = [[[self._rng.pick((-1, 1))] for _ in directions] for _ in blocks]
        nudges = [(each * directions).sum(axis=0).round(6) for each in np.array(signs)]
        runs = [
            (self._term(genes, way * size * nudge), block)
            for block, nudge in zip(blocks, nudges, strict=True)
            for way in (1, -1)
        ]
        trials = self._judge.try_out(runs, share)
        for block, nudge, forth, back in zip(
            blocks, nudges, trials[::2], trials[1::2], strict=True
        ):
            if forth.shortfall != back.shortfall:
                gain = evidence.decisive(back.shortfall - forth.shortfall).here / 2
            else:
                gain = evidence.weighed(parameters, block[0], share, back.value - forth.value).here
            pace = _STEP * (1 - (1 - _LAST) * done) / math.sqrt(self._price.evidence)
            self._move(genes, pace * gain * nudge)
            self._price.evidence += 1
            parameters.blocks += 1
        return [trial.value for trial in trials]

    def _review(self, may_breed: bool) -> None:
        """Bred factors that have had their trial make room for new ones, if they do little."""
        settings, slopes, now = (
            self._judge.job.settings,
            self._price.slopes,
            self._parameters.blocks,
        )
        while tried := [
            g for g in self._genes() if split(g)[1:] and now - slopes[g].since >= _TRIAL
        ]:
            genes = self._genes()
            stand_ins = {gene: self._sample.without(genes, gene) for gene in tried}
            worth = {gene: abs(slopes[gene].value) * stand_ins[gene][1] for gene in tried}
            least = min(tried, key=worth.__getitem__)
            is_crowded = len(tried) + len(self._simple) > settings.max_size
            if not is_crowded and (worth[least] >= _WORTH or not settings.prune):
                break
            self._move(genes, slopes[least].value * stand_ins[least][0])
            del slopes[least]
        on_trial = sum(now - slope.since < _TRIAL for slope in slopes.values())
        room = min(settings.pool_size - on_trial, _MOST - len(slopes))
        for _ in range(room if may_breed and self._simple else 0):
            weights = [
                0.05 + abs(slopes[g].value) * self._sample.column(g).std() for g in self._simple
            ]
            parents = self._rng.weighted(self._simple, weights), self._rng.pick(self._simple)
            if self._sample.varies(child := " * ".join(sorted(parents))):
                slopes.setdefault(child, Slope(now))

    def _genes(self) -> list[str]:
        return [gene for gene in self._price.slopes if self._sample.varies(gene)]

    def _move(self, genes: list[str], change: "np.ndarray") -> None:
        self._price.offset += float(change[0])
        for gene, rate in zip(genes, change[1:], strict=True):
            self._price.slopes[gene].value += float(rate)

    def _term(self, genes: list[str], nudge: "np.ndarray") -> Term:
        rates = {gene: slope.value for gene, slope in self._price.slopes.items()}
        rates |= {gene: rates[gene] + by for gene, by in zip(genes, nudge[1:], strict=True)}
        return priced(self._shape, Price(self._price.offset + nudge[0], rates, self._rest))

    def _fresh_blocks(self, rung: Rung) -> Iterator[Block]:
        while True:
            yield from ((at, self._rng.seed()) for at in self._rng.shuffled(rung.problems))


_MOST = 42
