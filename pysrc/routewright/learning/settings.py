"""Every knob of the learner, and the paper's named pools."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Literal

from routewright.errors import InputError, one_of, real, shown, whole
from routewright.formats import stored
from routewright.formats.validation import arguments_of, having
from routewright.model.values import is_many, settle


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How the learner breeds and judges terms.

    Attributes:
        pool_size: The terms of one iteration: the best so far, and new ones.
        elites: How many of the best terms survive, and breed.
        mutation_rates: The weights of shallow, average and deep mutation.
        crossover_share: The part of the new terms that is made by crossover.
        invention_share: The part that is invented. The rest are mutants.
        ignore_steer: The chance that a mutation ignores its parent's measured cost. Only the
            paper's grammar has a use for it, since other terms always fill their budget.
        rounds: Separate rounds, whose winners meet in a final one. None is the paper's rule: a
            round of 10 iterations for every 12, from 24 iterations on.
        evaluation: "race" drops beaten terms early and, in the full grammar, tunes their numbers.
            "plain" runs all terms on all instances.
        strictness: In a race, how sure the learner must be that a term is beaten, to drop it.
        refine_share: The last part of learning, which breeds no more, and only tunes the numbers
            of the survivors. Full grammar only.
        reruns: In plain evaluation, the extra runs of each elite.
        final_runs: The runs on each instance that judge the finalists.
        max_size: The most operators in a term. In the full grammar, a shared step counts once.
        warm_start: Whether the default term joins the first pool, and is returned if nothing
            beats it. Without it, the learner starts from nothing.
        validation_share: The part of the instances held out, to compare the new term with the
            default.
        prune: Whether to take out steps that contribute nothing, or that a mix hardly takes.
        nudge: How far the two runs of a pair differ in each number, as a multiple of the usual.
        pace: Likewise, how far a pair moves each number towards the better run.
        formula_price: Likewise, the evidence that a feature needs for a place in a formula.
        heats: The heats of a race. Each has twice the runs of the last, from the third on.
    """

    pool_size: int = 12
    elites: int = 3
    mutation_rates: tuple[float, float, float] = (3.0, 2.0, 1.0)
    crossover_share: float = 0.2
    invention_share: float = 0.1
    ignore_steer: float = 0.1
    rounds: int | None = 0
    evaluation: Literal["race", "plain"] = "race"
    strictness: float = 0.9
    refine_share: float = 0.5
    reruns: int = 2
    final_runs: int = 4
    max_size: int = 30
    warm_start: bool = True
    validation_share: float = 0.25
    prune: bool = True
    nudge: float = 1.0
    pace: float = 1.0
    formula_price: float = 1.0
    heats: int = 4

    def __post_init__(self) -> None:
        given = self.mutation_rates if is_many(self.mutation_rates) else ()
        rates = tuple(real("a mutation rate", rate) for rate in given)
        if len(rates) != 3 or not any(rates):
            raise InputError("mutation_rates needs three weights, not all 0")
        pool_size = whole("pool_size", self.pool_size, 2, 10_000)
        settle(
            self,
            pool_size=pool_size,
            elites=whole("elites", self.elites, 1, pool_size),
            mutation_rates=rates,
            crossover_share=real("crossover_share", self.crossover_share, 0, 1),
            invention_share=real("invention_share", self.invention_share, 0, 1),
            ignore_steer=real("ignore_steer", self.ignore_steer, 0, 1),
            rounds=None if self.rounds is None else whole("rounds", self.rounds, 0, 1000),
            evaluation=one_of("evaluation", self.evaluation, ("race", "plain")),
            strictness=real("strictness", self.strictness, 0.5, 0.9999),
            refine_share=real("refine_share", self.refine_share, 0, 0.95),
            reruns=whole("reruns", self.reruns, 0, 1000),
            final_runs=whole("final_runs", self.final_runs, 1, 1000),
            max_size=whole("max_size", self.max_size, 4, 60),
            validation_share=real("validation_share", self.validation_share, 0, 0.5),
            nudge=real("nudge", self.nudge, 0.01, 10),
            pace=real("pace", self.pace, 0.01, 100),
            formula_price=real("formula_price", self.formula_price, 0.01, 100),
            heats=whole("heats", self.heats, 1, 10),
        )
        if self.crossover_share + self.invention_share > 1 + 1e-9:
            raise InputError("crossover_share and invention_share add up to more than 1")

    @staticmethod
    def named(pool: str) -> "Settings":
        """One of the paper's pools: al2, am2, ag2, ai2, ap0, ap1 or ap2."""
        return POOLS[one_of("pool", pool, POOLS)]

    def replace(self, **changes: object) -> "Settings":
        """A copy with some fields changed."""
        return replace(self, **changes)  # type: ignore[arg-type]


def births(settings: Settings) -> tuple[int, int, int]:
    """How many terms of an iteration are mutated, crossed and invented."""
    new = settings.pool_size - 1
    crossed = round(settings.crossover_share * new)
    invented = min(round(settings.invention_share * new), new - crossed)
    return new - crossed - invented, crossed, invented


def _pool(elites: int, mutated: int, crossed: int, invented: int) -> Settings:
    new = mutated + crossed + invented
    return Settings(
        pool_size=1 + new,
        elites=elites,
        mutation_rates=(1.0, 1.0, 1.0),
        crossover_share=crossed / new,
        invention_share=invented / new,
        ignore_steer=0.1,
        rounds=None,
        evaluation="plain",
        refine_share=0.0,
        final_runs=10,
        warm_start=False,
        validation_share=0.0,
        prune=False,
    )


# Sections 5.2 and 5.3.
POOLS = {
    "al2": _pool(3, 9, 3, 3),
    "am2": _pool(4, 12, 1, 2),
    "ag2": _pool(5, 1, 10, 4),
    "ai2": _pool(2, 6, 1, 8),
    "ap0": _pool(2, 6, 1, 2),
    "ap1": _pool(6, 18, 10, 6),
    "ap2": _pool(5, 15, 6, 2),
}


def resolve_settings(given: Settings | str | PathLike[str] | None) -> Settings:
    """From a pool's name, or from a file that `tune` or `learn` wrote."""
    if given is None or isinstance(given, Settings):
        return given or Settings()
    if not isinstance(given, str | PathLike):
        raise InputError(f"settings must be Settings, a pool's name or a file, not {shown(given)}")
    if isinstance(given, str) and (
        given in POOLS or not (Path(given).suffix or Path(given).exists())
    ):
        return Settings.named(given)
    needed = having(settings=arguments_of(Settings))
    with stored.opened(Path(given), tuning=needed, term=needed) as document:
        return Settings(**document["settings"])
