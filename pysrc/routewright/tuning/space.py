"""The settings that tuning searches, and how they map to Optuna's parameters."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from routewright.errors import InputError, at, one_of, real, whole
from routewright.learning.settings import POOLS, Settings
from routewright.model.values import is_many, settle

if TYPE_CHECKING:
    from optuna import Trial

Params = dict[str, Any]
_RATES = ("shallow_rate", "average_rate", "deep_rate")
_WHOLE = ("pool_size", "elites", "rounds")
# What the paper's rule gives for its usual 40 iterations.
_PAPER_ROUNDS = 3


@dataclass(frozen=True, kw_only=True)
class SearchSpace:
    """The least and most of each of the learner's `Settings`. Equal ends fix a value.

    The three rates are the weights of the three levels of mutation.
    """

    pool_size: tuple[int, int] = (5, 36)
    elites: tuple[int, int] = (1, 6)
    shallow_rate: tuple[float, float] = (0.1, 4.0)
    average_rate: tuple[float, float] = (0.1, 4.0)
    deep_rate: tuple[float, float] = (0.0, 4.0)
    crossover_share: tuple[float, float] = (0.0, 0.7)
    invention_share: tuple[float, float] = (0.0, 0.6)
    ignore_steer: tuple[float, float] = (0.0, 0.5)
    rounds: tuple[int, int] = (0, 3)
    strictness: tuple[float, float] = (0.55, 0.99)
    refine_share: tuple[float, float] = (0.0, 0.8)
    evaluation: tuple[str, ...] = ("race", "plain")

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            given = getattr(self, name)
            with at(f"the range of {name}"):
                settle(self, **{name: _checked(name, tuple(given) if is_many(given) else (given,))})
        for end in (0, -1):
            settings_from({name: span[end] for name, span in vars(self).items()}, Settings())


def suggest(space: SearchSpace, trial: "Trial") -> Params:
    def one(name: str, span: Any) -> Any:
        if name == "evaluation":
            # Optuna refuses a change of choices within a study, so one choice stays out of it.
            return trial.suggest_categorical(name, ("race", "plain")) if span[1:] else span[0]
        return (trial.suggest_int if name in _WHOLE else trial.suggest_float)(name, *span)

    return {name: one(name, span) for name, span in vars(space).items()}


def first_trials(space: SearchSpace, start: Settings) -> dict[str, Params]:
    """The user's settings, the paper's pools and the default, as far as the space holds them."""
    own = {} if start == Settings() else {"start": start}
    named = {name: params_of(s) for name, s in (own | POOLS | {"default": Settings()}).items()}
    return {name: params for name, params in named.items() if _holds(space, params)}


def _holds(space: SearchSpace, params: Params) -> bool:
    spans = ((params[name], span) for name, span in vars(space).items() if name != "evaluation")
    is_inside = all(low <= value <= high for value, (low, high) in spans)
    return is_inside and params["evaluation"] in space.evaluation


def _checked(name: str, span: tuple[Any, ...]) -> tuple[Any, ...]:
    if name == "evaluation" and span:
        return tuple(dict.fromkeys(one_of(name, value, ("race", "plain")) for value in span))
    ends = [(whole if name in _WHOLE else real)("each end", end) for end in span]
    if len(ends) not in (1, 2) or ends[0] > ends[-1]:
        raise InputError("give one value, or the least and the most")
    return ends[0], ends[-1]


def settings_from(params: Params, start: Settings) -> Settings:
    """What is no parameter stays as it is in `start`."""
    given = {name: value for name, value in params.items() if name not in _RATES}
    shares = max(1.0, params["crossover_share"] + params["invention_share"])
    given |= {share: params[share] / shares for share in ("crossover_share", "invention_share")}
    given |= {"elites": min(params["elites"], params["pool_size"])}
    given |= {"mutation_rates": tuple(params[rate] for rate in _RATES)}
    return start.replace(**given)


def params_of(settings: Settings) -> Params:
    params = dict(zip(_RATES, settings.mutation_rates, strict=True))
    names = (field.name for field in fields(SearchSpace) if field.name not in _RATES)
    rounds = _PAPER_ROUNDS if settings.rounds is None else settings.rounds
    return {name: getattr(settings, name) for name in names} | params | {"rounds": rounds}
