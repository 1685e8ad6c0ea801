"""What tuning returns."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from routewright.formats import stored
from routewright.formats.files import PathLike, as_path
from routewright.formats.outputs import checked_output
from routewright.formats.validation import Number, Scalar, arguments_of, fields_of, having, list_of
from routewright.learning.settings import Settings
from routewright.report import documents, plots

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from optuna import Study


class Gain(NamedTuple):
    """Over the settings that tuning started from, in percent of cost, with its 95% interval."""

    mean: float
    low: float
    high: float


class TrialRecord(NamedTuple):
    """`pool` names the first trials. A pruned trial's value is over the repeats that it had."""

    number: int
    pool: str | None
    value: float
    pruned: bool
    params: dict[str, Any]


Listener = Callable[[TrialRecord, float], object]
TUNING_FILE = having(
    settings=arguments_of(Settings),
    verdict=str,
    gain=fields_of(Gain) | None,
    importances=dict[str, Number],
    trials=list_of(fields_of(TrialRecord, params=dict[str, Scalar])),
    interrupted=bool,
)


@dataclass(frozen=True, repr=False)
class TuneResult:
    """The best settings found. `learn` takes them, or this result's file.

    Attributes:
        best_settings: Those that tuning started from, unless a trial beat them on fresh seeds.
        gain: None if tuning was interrupted.
        importances: The parameters that matter more than any does in shuffled results, each
            with its part of the importance of all.
        study: Optuna's own, for its plots and tables. It is not saved with the result.
    """

    best_settings: Settings
    gain: Gain | None
    importances: dict[str, float]
    trials: tuple[TrialRecord, ...]
    interrupted: bool
    study: "Study | None" = field(default=None, compare=False)

    @property
    def verdict(self) -> str:
        """How the best settings compare with those that tuning started from, in a sentence."""
        start = "the starting settings"
        if self.gain is None:
            return f"The best trial so far has not been compared with {start}."
        mean, low, high = self.gain
        interval = f"95% interval {low:+.2f}% to {high:+.2f}%"
        if low > 0:
            return f"The tuned settings give {mean:.2f}% better plans than {start} ({interval})."
        if high < 0:
            return f"The best trial is worse on fresh seeds ({interval}), so {start} stand."
        noise = f"The difference from {start} is noise ({mean:+.2f}%, {interval})"
        return f"{noise}." if mean > 0 else f"{noise}, so they stand."

    def write(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Save as JSON, or as a report if the name ends in `.html`."""
        documents.write_document(tuning_document(self), checked_output(path, "tuning", overwrite))

    @staticmethod
    def read(path: PathLike) -> "TuneResult":
        """Open a result's JSON file."""
        with stored.opened(as_path(path), tuning=TUNING_FILE) as document:
            return TuneResult(
                best_settings=Settings(**document["settings"]),
                gain=document["gain"] and Gain(**document["gain"]),
                importances=document["importances"],
                trials=tuple(TrialRecord(**trial) for trial in document["trials"]),
                interrupted=document["interrupted"],
            )

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the trials with Matplotlib."""
        return plots.plot_tuning(self.trials, axes)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"study": None}

    def _repr_html_(self) -> str:
        return documents.in_notebook(tuning_document(self))

    def __repr__(self) -> str:
        return f"<TuneResult: {len(self.trials)} trials. {self.verdict}>"


def tuning_document(result: TuneResult) -> stored.Document:
    content = {
        "settings": asdict(result.best_settings),
        "verdict": result.verdict,
        "gain": result.gain and result.gain._asdict(),
        "importances": result.importances,
        "trials": [trial._asdict() for trial in result.trials],
        "interrupted": result.interrupted,
    }
    return stored.labelled("tuning", content)
