"""The settings that tuning searches, and how they map to Optuna's parameters."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, TypeAlias

from routewright.errors import InputError, at, one_of, real, whole
from routewright.learning.settings import POOLS, Settings
from routewright.model.values import is_many, settle

if TYPE_CHECKING:
    from optuna import Trial
    from optuna.distributions import BaseDistribution

Params = dict[str, Any]
Span: TypeAlias = "Sequence[Any] | BaseDistribution | float | str | None"
_RATES = ("shallow_rate", "average_rate", "deep_rate")
_WHOLE = ("pool_size", "elites", "rounds", "heats", "reruns", "final_runs", "max_size")
_FACTORS = ("nudge", "pace", "formula_price")
_CHOICES: dict[str, tuple[Any, ...]] = {"evaluation": ("race", "plain")}
_CHOICES |= dict.fromkeys(("warm_start", "prune"), (True, False))
# What the paper's rule gives for its usual 40 iterations.
_PAPER_ROUNDS = 3


@dataclass(frozen=True, kw_only=True)
class SearchSpace:
    """For each of the learner's `Settings`: its least and most, one value, or an Optuna
    distribution. None leaves it as it is in the settings that tuning starts from.

    The three rates are the weights of the three levels of mutation. `nudge`, `pace` and
    `formula_price` are searched on a logarithmic scale.
    """

    pool_size: Span = (5, 36)
    elites: Span = (1, 6)
    shallow_rate: Span = (0.1, 4.0)
    average_rate: Span = (0.1, 4.0)
    deep_rate: Span = (0.0, 4.0)
    crossover_share: Span = (0.0, 0.7)
    invention_share: Span = (0.0, 0.6)
    ignore_steer: Span = (0.0, 0.5)
    rounds: Span = (0, 3)
    strictness: Span = (0.55, 0.99)
    refine_share: Span = (0.0, 0.8)
    evaluation: Span = ("race", "plain")
    nudge: Span = None
    pace: Span = None
    heats: Span = None
    formula_price: Span = None
    reruns: Span = None
    final_runs: Span = None
    max_size: Span = None
    warm_start: Span = None
    validation_share: Span = None
    prune: Span = None

    def __post_init__(self) -> None:
        """`vars` then holds only what is searched."""
        for field in fields(self):
            if (given := getattr(self, field.name)) is None and field.default is None:
                del vars(self)[field.name]
            elif given is not None and not _is_distribution(given):
                with at(f"the range of {field.name}"):
                    span = _checked(field.name, tuple(given) if is_many(given) else (given,))
                settle(self, **{field.name: span})
        for end in (0, -1):
            settings_from(
                {name: _ends(span)[end] for name, span in _spans(self).items()}, Settings()
            )

    @staticmethod
    def only(**spans: Span) -> "SearchSpace":
        """One that searches nothing else."""
        nothing = dict.fromkeys(field.name for field in fields(SearchSpace))
        return SearchSpace(**nothing | {one_of("setting", n, nothing): spans[n] for n in spans})


def _spans(space: SearchSpace) -> dict[str, Any]:
    return {name: span for name, span in vars(space).items() if span is not None}


def _is_distribution(span: object) -> bool:
    """Without loading Optuna."""
    return hasattr(span, "to_internal_repr")


def _ends(span: Any) -> Sequence[Any]:
    if not _is_distribution(span):
        return tuple(span)
    return span.choices if hasattr(span, "choices") else (span.low, span.high)


def _checked(name: str, span: tuple[Any, ...]) -> tuple[Any, ...]:
    if name in _CHOICES and span:
        known = {str(choice): choice for choice in _CHOICES[name]}
        return tuple(dict.fromkeys(known[one_of(name, str(value), known)] for value in span))
    ends = [(whole if name in _WHOLE else real)("each end", end) for end in span]
    if len(ends) not in (1, 2) or ends[0] > ends[-1]:
        raise InputError("give one value, or the least and the most")
    return ends[0], ends[-1]


def _distributions(space: SearchSpace) -> dict[str, Any]:
    from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution

    def of(name: str, span: Any) -> Any:
        if _is_distribution(span):
            return span
        if name in _CHOICES:
            return CategoricalDistribution([each for each in _CHOICES[name] if each in span])
        if name in _WHOLE:
            return IntDistribution(*span)
        return FloatDistribution(span[0], span[1], log=name in _FACTORS)

    return {name: of(name, span) for name, span in _spans(space).items()}


def described(space: SearchSpace) -> dict[str, str]:
    """The range of each setting that is searched, as text that a study can keep."""
    return {name: range_text(each) for name, each in _distributions(space).items()}


def range_text(distribution: Any) -> str:
    if hasattr(distribution, "choices"):
        return " or ".join(map(str, distribution.choices))
    steps = f" by {distribution.step:g}" if distribution.step not in (None, 1) else ""
    scale = " on a logarithmic scale" if distribution.log else ""
    return f"{distribution.low:.15g} to {distribution.high:.15g}{steps}{scale}"


def suggest(space: SearchSpace, trial: "Trial") -> Params:
    def one(name: str, it: Any) -> Any:
        if hasattr(it, "choices"):
            # Optuna refuses a change of choices within a study, so one choice stays out of it.
            return it.choices[0] if it.single() else trial.suggest_categorical(name, it.choices)
        draw: Any = trial.suggest_int if isinstance(it.low, int) else trial.suggest_float
        return draw(name, it.low, it.high, step=it.step, log=it.log)

    try:
        return {name: one(name, each) for name, each in _distributions(space).items()}
    except ValueError as error:
        raise InputError(f"the space does not fit the study or its sampler: {error}") from None


def first_trials(space: SearchSpace, start: Settings) -> dict[str, Params]:
    """The user's settings, the paper's pools and the default, as far as the space holds them."""
    own, searched = {} if start == Settings() else {"start": start}, _distributions(space)
    found: dict[str, Params] = {}
    for name, settings in (own | POOLS | {"default": Settings()}).items():
        params = params_of(settings)
        # A pool is itself only if all that makes it one is searched.
        is_whole = name not in POOLS or vars(SearchSpace()).keys() <= searched.keys()
        params = {key: params[key] for key in searched}
        is_held = all(_holds(searched[key], value) for key, value in params.items())
        if is_whole and is_held and params not in found.values():
            found[name] = params
    return found


def _holds(distribution: Any, value: Any) -> bool:
    if hasattr(distribution, "choices"):
        return value in distribution.choices
    steps = (value - distribution.low) / distribution.step if distribution.step else 0
    return bool(distribution.low <= value <= distribution.high and abs(steps - round(steps)) < 1e-8)


def settings_from(params: Params, start: Settings) -> Settings:
    """What is no parameter stays as it is in `start`."""
    given: Params = {**params_of(start), "rounds": start.rounds, **params}
    shares = max(1.0, given["crossover_share"] + given["invention_share"])
    given |= {share: given[share] / shares for share in ("crossover_share", "invention_share")}
    given |= {"elites": min(given["elites"], given["pool_size"])}
    rates = tuple(given.pop(rate) for rate in _RATES)
    return Settings(**given, mutation_rates=rates)


def params_of(settings: Settings) -> Params:
    params = dict(zip(_RATES, settings.mutation_rates, strict=True))
    names = (field.name for field in fields(SearchSpace) if field.name not in _RATES)
    rounds = _PAPER_ROUNDS if settings.rounds is None else settings.rounds
    return {name: getattr(settings, name) for name in names} | params | {"rounds": rounds}


USUAL_SPACE = SearchSpace(nudge=(0.4, 2.5), pace=(0.3, 4.0), heats=(1, 5), formula_price=(0.7, 2.0))
