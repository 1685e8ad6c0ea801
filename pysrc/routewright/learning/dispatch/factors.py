"""Breeds the factors of a price: products of two simple genes go on trial, and the idle ones go."""

from routewright.learning.dispatch.policy import Policy
from routewright.learning.dispatch.price import PLAIN, split
from routewright.learning.dispatch.sample import Sample
from routewright.learning.numbers.parameters import Slope
from routewright.learning.settings import Settings
from routewright.rng import Rng

# A factor is on trial for so many pairs of runs. It stays if it moves the logarithm of a price by
# so much, in a way that no others can.
_TRIAL, _WORTH = 1000, 0.025
# More would not fit a formula.
_MOST = 32


def in_play(policy: Policy, sample: Sample) -> list[str]:
    """The genes that these days can teach."""
    return [gene for gene in policy.plain.slopes if sample.varies(gene)]


def add_simple(policy: Policy, sample: Sample) -> None:
    for gene in filter(sample.varies, PLAIN):
        if len(policy.plain.slopes) + 2 * len(policy.rest) < _MOST:
            policy.plain.slopes.setdefault(gene, Slope(0))


def prune(policy: Policy, sample: Sample, settings: Settings, now: int) -> None:
    """The others take over what they can of a factor that goes."""
    slopes = policy.plain.slopes
    while True:
        genes = in_play(policy, sample)
        tried = (g for g in genes if split(g)[1:] and now - slopes[g].since >= _TRIAL)
        stand_ins = {gene: sample.without(genes, gene) for gene in tried}
        worth = {gene: abs(slopes[gene].value) * left for gene, (_, left) in stand_ins.items()}
        least = min(worth, key=worth.__getitem__, default=None)
        is_idle = (
            least is not None and settings.prune and worth[least] < _WORTH * settings.formula_price
        )
        if least is None or not (is_idle or len(slopes) > settings.max_size):
            return
        rate = slopes.pop(least).value
        policy.move({gene: rate * by for gene, by in stand_ins[least][0].items()})


def breed(policy: Policy, sample: Sample, settings: Settings, now: int, rng: Rng) -> None:
    """One parent of each is the likelier, the more it moves prices."""
    slopes = policy.plain.slopes
    simple = [gene for gene in in_play(policy, sample) if gene in PLAIN]
    weights = [abs(slopes[gene].value) * sample.spread(gene) + 0.02 for gene in simple]
    on_trial = sum(bool(split(g)[1:]) and now - slope.since < _TRIAL for g, slope in slopes.items())
    room = min(settings.pool_size // 2 - on_trial, _MOST - len(slopes) - 2 * len(policy.rest))
    for _ in range(room if simple else 0):
        child = " * ".join(sorted([rng.weighted(simple, weights), rng.pick(simple)]))
        if sample.varies(child):
            slopes.setdefault(child, Slope(now))
