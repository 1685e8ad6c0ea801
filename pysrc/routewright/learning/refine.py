"""Tunes all the numbers of a term at once, by simultaneous perturbation (Spall, 1992).

A race tells apart only terms that differ by about as much as one run differs from the next, and
one changed number seldom does that. Here every run says a little about every number.
"""

import math
from dataclasses import replace

import numpy as np

from routewright.dice import Dice
from routewright.learning.breeding.shapes import with_children
from routewright.learning.judging.judge import Judge
from routewright.learning.member import Member
from routewright.terms import OPERATORS, Number, Term

# A number of a sub-term. Copies of a sub-term share theirs.
Knob = tuple[Term, int]

# One nudge: a factor on a logarithmic scale, or a part of the usual range on a linear one.
_LOG_NUDGE, _LINEAR_NUDGE = 0.35, 0.13
# A number moves so many nudges for each standard error of evidence.
_PACE = 0.35
# So many pairs of runs for each place in the pool cost about as much as a race.
_PAIRS = 7


def refine(judge: Judge, term: Term, dice: Dice) -> Member:
    """One step. Each pair of runs nudges all numbers at random, and then the opposite way."""
    job, knobs = judge.job, _knobs(term)
    order = dice.shuffled(job.training)
    count = _PAIRS * job.settings.pool_size
    blocks = [(order[turn % len(order)], dice.seed()) for turn in range(count)]
    signs = np.array([[dice.pick((-1, 1)) for _ in knobs] for _ in blocks])

    def moved(nudges: np.ndarray) -> Term:
        return _moved(term, dict(zip(knobs, nudges.tolist(), strict=True)), dice)

    runs = [
        (moved(way * row), block)
        for way in (1, -1)
        for row, block in zip(signs, blocks, strict=True)
    ]
    judge.measure_each(runs)
    values = [judge.merits(variant, [block])[0] for variant, block in runs]
    judge.forget(runs)
    gains = [back - forth for forth, back in zip(values[:count], values[count:], strict=True)]

    # One freak run must not decide. The sums are exact, so every machine takes the same step.
    most = sorted(map(abs, gains))[int(0.9 * count)] or math.inf
    gains = [max(-most, min(gain, most)) for gain in gains]
    error = math.sqrt(math.fsum(gain * gain for gain in gains)) or 1.0
    evidence = np.array([math.fsum(column * gains) / error for column in signs.T])
    return Member(moved(_PACE * evidence.clip(-3, 3)), math.fsum(values) / len(values), 1.0)


def _knobs(term: Term) -> list[Knob]:
    """A share of 100 stays, since less would leave budget unspent."""
    return [
        (step, index)
        for step in dict.fromkeys(term.steps())
        for index, number in enumerate(OPERATORS[step.operator].numbers)
        if number.scale != "Choice" and not (number.is_share and step.numbers[index] == 100)
    ]


def _moved(term: Term, nudges: dict[Knob, float], dice: Dice) -> Term:
    numbers = {
        (step, at): _nudged(step.numbers[at], OPERATORS[step.operator].numbers[at], by, dice)
        for (step, at), by in nudges.items()
    }

    def rebuilt(step: Term) -> Term:
        own = tuple(numbers.get((step, at), value) for at, value in enumerate(step.numbers))
        return with_children(
            replace(step, numbers=own), [rebuilt(child) for child in step.children]
        )

    return rebuilt(term)


def _nudged(value: int, number: Number, by: float, dice: Dice) -> int:
    """Rounded at random, so that small moves of small numbers add up."""
    if number.scale == "Log":
        exact = max(value, 0.7) * math.exp(by * _LOG_NUDGE)
    else:
        exact = value + by * _LINEAR_NUDGE * (number.usual[1] - number.usual[0])
    most = 99 if number.is_share else number.legal[1]
    return min(max(math.floor(exact + dice.unit()), number.legal[0]), most)
