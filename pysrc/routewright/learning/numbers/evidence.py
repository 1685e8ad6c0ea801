"""Moves parameters by what pairs of runs say of them (Spall, 1992).

One run of a pair nudges every number at random, and the other nudges it the opposite way. Their
difference says a little about each. Credited to the day's genes too, it says how each should depend
on those.
"""

import math
from collections.abc import Iterable, Mapping
from statistics import median

from routewright.learning.numbers.genes import LIVE
from routewright.learning.numbers.parameters import Parameter, Parameters, Place, Slope
from routewright.learning.numbers.tuned import Day, Nudges
from routewright.rng import Rng

# As parts of a number's usual range, at the start of learning and at its end. A large nudge stands
# out from the noise, and a small one finds the best value more exactly.
_NUDGES = (0.45, 0.25)
# How far a pair moves a parameter that has had no other, at the start and at the end.
_STEPS = (0.14, 0.03)
# For each unit of its gene.
_LIVE_NUDGE = 0.2
# A gate is nudged by at least so much, and now and then by far more, so that the step which it
# rules out is still tried.
_GATE_NUDGE, _GATE_TAIL = 0.2, 2 / 3
_STEEPEST = 0.7
# How much the latest pair counts in a problem's noise, and how that falls with the budget.
_LATEST, _CALMING = 0.12, 0.3
_QUIETEST = 2e-4
# A freak pair counts for no more than so many usual ones.
_FREAK = 4.0


def draw_nudges(places: Iterable[Place], parameters: Parameters, done: float, rng: Rng) -> Nudges:
    """`done` is the progress of learning."""
    nudges = {}
    for place in places:
        is_gate = place.number.kind == "Condition"
        size = _GATE_NUDGE / (1 - rng.unit()) ** _GATE_TAIL if is_gate else _at(_NUDGES, done)
        nudges[place.name, ""] = rng.pick((-size, size))
        slopes = parameters.known[place.name].slopes if place.name in parameters.known else {}
        for gene in (gene for gene in slopes if gene in LIVE):
            nudges[place.name, gene] = rng.pick((-_LIVE_NUDGE, _LIVE_NUDGE))
    return nudges


def weighed(parameters: Parameters, problem: int, share: float, gain: float) -> float:
    """Relative to the noise, where a run had this share of the budget.

    A noisy problem counts for less, but not for so much less that the days on which a term does
    very badly are outvoted.
    """
    calm, noise = share**_CALMING, parameters.noise
    latest = max(calm * abs(gain), _QUIETEST)
    typical = median(noise.values()) if noise else latest
    own = noise.get(problem, typical)
    noise[problem] = own + _LATEST * (min(latest, _FREAK * own) - own)
    return max(-_FREAK, min(calm * gain / (1.25 * math.sqrt(own * typical)), _FREAK))


def credit(
    parameters: Parameters,
    gains: Mapping[Place, list[float]],
    nudges: Nudges,
    day: Day,
    done: float,
) -> None:
    """Takes in one block. `gains` has, for each place, those of the shapes that reached it."""
    parameters.blocks += 1
    for place, its_gains in gains.items():
        parameter = parameters.known.setdefault(place.name, Parameter())
        # Shapes that are nudged alike on one block are far from independent.
        gain = sum(its_gains) / math.sqrt(len(its_gains))
        step = place.pace * _at(_STEPS, done) / math.sqrt(parameter.evidence)
        parameter.evidence += 1
        upward = gain if nudges[place.name, ""] > 0 else -gain
        if place.number.kind != "Score":
            least, most = place.limits
            parameter.offset = min(max(parameter.offset + step * upward, least), most)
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
                slope.value = min(max(slope.value + step * pull, -_STEEPEST), _STEEPEST)


def _at(ends: tuple[float, float], done: float) -> float:
    return ends[0] + done * (ends[1] - ends[0])
