"""Decides which slopes have earned a place in a formula, and which genes are tried next."""

import math
from collections.abc import Sequence

from routewright.learning.numbers.genes import LIVE, OF_A_TASK, OF_THE_RUN, Genes
from routewright.learning.numbers.parameters import Parameter, Parameters, Place, Slope
from routewright.rng import Rng
from routewright.terms import FEATURES

# A slope gets its place once the evidence for it is so many standard errors from none. Thousands
# are on trial at once, so luck alone would pass a usual test. Most numbers depend on sizes, and few
# on a gene that was bred.
_SURE, _SURE_OF_SIZE, _SURE_IF_BRED, _LEAST_BLOCKS = 3.0, 2.6, 3.8, 60
# It starts at this value, and loses its place below the other.
_FIRST, _LEAST = 0.07, 0.025
# In all, and in one formula.
_MOST, _MOST_IN_ONE = 80, 5
# So many bred genes are on trial at once, and so many slopes on the run, each for so many blocks.
_BRED, _LIVE_TRIALS, _TRIAL = 10, 4, 3000


def genes_in_play(parameters: Parameters, genes: Genes) -> list[str]:
    """Those of the problem."""
    held = (g for p in parameters.known.values() for g, slope in p.slopes.items() if slope.value)
    return [g for g in dict.fromkeys([*genes.simple, *parameters.bred, *held]) if g not in LIVE]


def review(
    parameters: Parameters, places: Sequence[Place], genes: Genes, price: float, rng: Rng
) -> None:
    """To be called between iterations, with the places of the survivors. `price` multiplies the
    evidence that a slope needs."""
    live = {place: parameters.known.setdefault(place.name, Parameter()) for place in places}
    for parameter in live.values():
        _admit(parameter, genes, price, parameters.blocks)
    held = [slope for p in live.values() for slope in p.slopes.values() if slope.value]
    for rank, slope in enumerate(sorted(held, key=lambda slope: -abs(slope.value))):
        if rank >= _MOST or slope.value * slope.sign < _LEAST:
            slope.value = slope.pull = 0.0
    _breed_genes(parameters, list(live.values()), genes, rng)
    _start_live_trials(live, parameters.blocks, rng)


def _admit(parameter: Parameter, genes: Genes, price: float, now: int) -> None:
    """At most one slope. What that explains is no longer evidence for genes like it."""
    slopes = parameter.slopes
    tried = [g for g, s in slopes.items() if not s.value and s.spread]
    sureness = {gene: abs(slopes[gene].pull) / math.sqrt(slopes[gene].spread) for gene in tried}
    needed = {gene: price * _needed(gene, genes) for gene in tried}
    best = max(tried, key=lambda gene: sureness[gene] - needed[gene], default=None)
    if best is None or sureness[best] < needed[best] or now - slopes[best].since < _LEAST_BLOCKS:
        return
    if sum(bool(slope.value) for slope in slopes.values()) < _MOST_IN_ONE:
        new = slopes[best]
        new.sign = 1 if new.pull > 0 else -1
        new.value = new.sign * _FIRST
        for gene in set(tried) - {best}:
            overlap = min((now - slopes[gene].since) / (now - new.since), 1)
            slopes[gene].pull -= genes.regression(gene, best) * new.pull * overlap


def _needed(gene: str, genes: Genes) -> float:
    if gene in genes.simple:
        return _SURE if gene in FEATURES else _SURE_OF_SIZE
    return _SURE if gene in LIVE else _SURE_IF_BRED


def _breed_genes(parameters: Parameters, live: list[Parameter], genes: Genes, rng: Rng) -> None:
    """From the simple genes that have earned most places."""
    now = parameters.blocks
    parameters.bred = {gene: born for gene, born in parameters.bred.items() if now - born < _TRIAL}
    parents = [
        g for p in live for g, slope in p.slopes.items() if slope.value and g in genes.simple
    ]
    for _ in range(_BRED - len(parameters.bred) if parents else 0):
        if genes.varies(child := genes.bred(rng.pick(parents), rng)):
            parameters.bred.setdefault(child, now)
    in_play = {*genes.simple, *parameters.bred, *LIVE}
    for parameter in live:
        parameter.slopes = {g: s for g, s in parameter.slopes.items() if s.value or g in in_play}


def _start_live_trials(live: dict[Place, Parameter], now: int, rng: Rng) -> None:
    """A live slope needs a nudge of its own, which adds to the noise. So few are on trial."""
    on_trial = 0
    for place, parameter in live.items():
        for gene in OF_A_TASK if place.number.kind == "Score" else ():
            parameter.slopes.setdefault(gene, Slope(now))
        for gene in OF_THE_RUN:
            if (slope := parameter.slopes.get(gene)) and not slope.value:
                if now - slope.since < _TRIAL / 2:
                    on_trial += 1
                else:
                    del parameter.slopes[gene]
    repeated = [
        p for place, p in live.items() if place.is_repeated and place.number.kind == "Whole"
    ]
    for _ in range(_LIVE_TRIALS - on_trial if repeated else 0):
        rng.pick(repeated).slopes.setdefault(rng.pick(list(OF_THE_RUN)), Slope(now))
