"""Moves parameters by what pairs of runs say of them (Spall, 1992).

One run of a pair nudges every number at random, and the other nudges it the opposite way. Their
difference says a little about each. Credited to the day's genes too, it says how each should depend
on those.
"""

import math
from collections.abc import Iterable, Mapping
from statistics import median
from typing import NamedTuple

from routewright.learning.numbers.genes import LIVE
from routewright.learning.numbers.parameters import Parameter, Parameters, Place, Slope, lean_of
from routewright.learning.numbers.tuned import Day, Nudges
from routewright.rng import Rng

# As parts of a number's usual range, at the start of learning and at its end. A large nudge stands
# out from the noise, and a small one finds the best value more exactly.
_NUDGES = (0.5, 0.28)
# How far a pair moves a parameter that has had no other, at the start and at the end.
_STEPS = (0.14, 0.03)
# A job starts as if this part of its blocks had been run before.
_PATIENCE = 0.01
# A long one, of so many pairs or more, can afford to start as if this part of them had. What early
# steps do by chance to a number that matters little, the later ones are too small to undo.
_LONG_JOB, _CAUTION = 10_000, 0.1
# How hard a number is drawn back for each part of its range that it is beyond its limits, and how
# much a gate's other side must gain in a pair to be opened.
_SPRING, _TOLL = 3.0, 0.06
# For each unit of its gene.
_LIVE_NUDGE = 0.2
# A gate is nudged by at least so much, and now and then by far more, so that the step which it
# rules out is still tried.
_GATE_NUDGE, _GATE_TAIL = 0.2, 2 / 3
# A slope that no evidence holds up fades at this rate.
_STEEPEST, _FADING = 0.7, 0.03
# How much the latest pair counts in a problem's noise, and how that falls with the budget.
_LATEST, _CALMING = 0.12, 0.3
_QUIETEST = 2e-4
# A freak pair counts for no more than so many usual ones.
_FREAK = 2.2
# What a pair with equal routes counts for, where routes come first. Such pairs are the many, and
# they favour giving up on routes for distance.
_SECONDARY = 0.4


def draw_nudges(
    places: Iterable[Place], parameters: Parameters, done: float, scale: float, rng: Rng
) -> Nudges:
    """`done` is the progress of learning."""
    nudges, usual = {}, scale * _at(_NUDGES, done)
    for place in places:
        is_gate = place.number.kind == "Condition"
        size = _GATE_NUDGE / (1 - rng.fraction()) ** _GATE_TAIL if is_gate else usual
        nudges[place.name, ""] = rng.pick((-size, size))
        slopes = parameters.known[place.name].slopes if place.name in parameters.known else {}
        for gene in (gene for gene in slopes if gene in LIVE):
            nudges[place.name, gene] = rng.pick((-_LIVE_NUDGE, _LIVE_NUDGE))
    return nudges


class Gain(NamedTuple):
    """By how much the first run of a pair was better, in units of noise.

    Attributes:
        here: In that of its own problem, which makes the most of every run.
        overall: In that of a typical one. Gates go by this: the few days on which one of their
            steps does very badly must not be outvoted.
    """

    here: float
    overall: float


def weighed(parameters: Parameters, problem: int, share: float, gain: float) -> Gain:
    """Where a run had this share of the budget."""
    calmed, noise = gain * share**_CALMING, parameters.noise
    latest = max(abs(calmed), _QUIETEST)
    typical = median(noise.values()) if noise else latest
    own = noise.get(problem, typical)
    noise[problem] = own + _LATEST * (min(latest, 2 * _FREAK * own) - own)
    here, overall = (calmed / (1.25 * usual) for usual in (own, math.sqrt(own * typical)))
    return Gain(max(-_FREAK, min(here, _FREAK)), max(-2 * _FREAK, min(overall, 2 * _FREAK)))


def secondary(gain: Gain) -> Gain:
    return Gain(_SECONDARY * gain.here, _SECONDARY * gain.overall)


def decisive(gain: float) -> Gain:
    """For a pair that differs in tasks left out, or in routes."""
    return Gain(math.copysign(_FREAK, gain), math.copysign(2 * _FREAK, gain))


class Standing(NamedTuple):
    """Where a block stands in its job.

    Attributes:
        done: The progress of learning.
        pairs: About how many the whole job has.
        weight: What the block counts for.
        pace: That of the job's settings.
    """

    done: float
    pairs: float
    weight: float
    pace: float


def credit(
    parameters: Parameters,
    gains: Mapping[Place, list[Gain]],
    nudges: Nudges,
    day: Day,
    standing: Standing,
) -> None:
    """Takes in one block. `gains` has, for each place, those of the shapes that reached it."""
    done, pairs, weight, pace = standing
    parameters.blocks += 1
    patience = _PATIENCE * parameters.blocks / done if done else 0
    patience += _CAUTION * pairs * min(pairs / _LONG_JOB, 1)
    for place, its_gains in gains.items():
        parameter = parameters.known.setdefault(place.name, Parameter())
        # Shapes that are nudged alike on one block are far from independent.
        is_gate = place.number.kind == "Condition"
        gain = sum(g.overall if is_gate else g.here for g in its_gains) / math.sqrt(len(its_gains))
        gain *= weight
        step = pace * place.pace * _at(_STEPS, done) / math.sqrt(parameter.evidence + patience)
        parameter.evidence += 1
        drift = weight * _drift(place, parameter, day)
        upward = (gain if nudges[place.name, ""] > 0 else -gain) + drift
        if place.number.kind != "Score":
            parameter.offset += step * upward
            for gene in [gene for gene in day.genes if gene not in parameter.slopes]:
                parameter.slopes[gene] = Slope(parameters.blocks)
        for gene, slope in parameter.slopes.items():
            if gene in LIVE:
                pull = gain if nudges[place.name, gene] > 0 else -gain
            else:
                pull = upward * day.genes.get(gene, 0.0)
            slope.pull += pull
            slope.spread += pull * pull
            if slope.value:
                slope.value = min(
                    max(slope.value + step * (pull - _FADING * slope.value), -_STEEPEST), _STEEPEST
                )


def _drift(place: Place, parameter: Parameter, day: Day) -> float:
    """Back into the limits. Far beyond them, a nudge would change nothing, and teach nothing."""
    (least, most), offset = place.limits, day.offset(parameter)
    back = _SPRING * (min(max(offset, least), most) - offset)
    is_gate = place.number.kind == "Condition"
    return min(max(back, -1), 1) + is_gate * math.copysign(_TOLL, lean_of(place))


def _at(ends: tuple[float, float], done: float) -> float:
    return ends[0] + done * (ends[1] - ends[0])
