"""What learning returns."""

from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Any, NamedTuple

from routewright.formats import stored
from routewright.formats.files import PathLike, as_path
from routewright.formats.outputs import checked_output
from routewright.formats.validation import arguments_of, fields_of, list_of
from routewright.learning.settings import Settings
from routewright.model.plan import StepRecord
from routewright.report import documents, plots
from routewright.solving.budget import Budget
from routewright.terms import Term

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Iteration(NamedTuple):
    """The best term of one iteration, whether bred or refined.

    Work and seconds count from the start of learning.
    """

    number: int
    round: int
    term: Term
    value: float
    work: int
    seconds: float
    refined: bool = False


class Score(NamedTuple):
    """Means over the training instances and the final runs. `deviation` is that of the cost."""

    value: float
    cost: float
    routes: float
    insertions: float
    work: float
    deviation: float
    within_budget: bool


@dataclass(frozen=True, repr=False)
class LearnResult:
    """A learned term, and how it came about. `solve` takes it, or its file, as its term.

    Attributes:
        score: None if learning was cut short before the final evaluation.
        validation: The values of the learned and the shipped term on the instances held out.
        is_shipped: Whether nothing beat the term that ships with the package.
        steps: What each of `term.steps()` did on the first training instance.
        work: All that learning spent, the final evaluation included.
        verdict: How the term compares with the default, in a sentence; full grammar only.
    """

    term: Term
    objective: str
    budget: Budget
    grammar: str
    seed: int
    settings: Settings
    trained_on: tuple[str, ...]
    validated_on: tuple[str, ...]
    score: Score | None
    validation: dict[str, float]
    is_shipped: bool
    interrupted: bool
    work: int
    steps: tuple[StepRecord, ...]
    history: tuple[Iteration, ...]
    verdict: str = ""

    def write(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Save as JSON, or as a report if the name ends in `.html`."""
        documents.write_document(result_document(self), checked_output(path, "term", overwrite))

    @staticmethod
    def read(path: PathLike) -> "LearnResult":
        """Open a result's JSON file."""
        with stored.opened(as_path(path), term=TERM_FILE) as document:
            given: dict[str, Any] = {f.name: document[f.name] for f in fields(LearnResult)}
            given |= {
                "term": Term.parse(given["term"]),
                "budget": Budget(**given["budget"]),
                "settings": Settings(**given["settings"]),
                "score": given["score"] and Score(**given["score"]),
                "steps": tuple(StepRecord(**step) for step in given["steps"]),
                "history": tuple(
                    Iteration(**entry | {"term": Term.parse(entry["term"])})
                    for entry in given["history"]
                ),
            }
            return LearnResult(**given)

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the learning curve with Matplotlib."""
        return plots.plot_learning(self.history, axes)

    def _repr_html_(self) -> str:
        return documents.in_notebook(result_document(self))

    def __repr__(self) -> str:
        return f"<LearnResult: {self.term} for {self.objective} in {self.budget}>"


TERM_FILE = fields_of(
    LearnResult,
    term=str,
    budget=arguments_of(Budget),
    settings=arguments_of(Settings),
    score=fields_of(Score) | None,
    steps=list_of(fields_of(StepRecord)),
    history=list_of(fields_of(Iteration, term=str)),
)


def result_document(result: LearnResult) -> stored.Document:
    plain = {
        "term": str(result.term),
        "score": result.score and result.score._asdict(),
        "steps": [step._asdict() for step in result.steps],
        "history": [entry._asdict() | {"term": str(entry.term)} for entry in result.history],
    }
    return stored.labelled("term", asdict(result) | plain)
