"""The answer to a problem that is not about routing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

from routewright import hooks
from routewright.errors import InputError, at
from routewright.model.others.other import Other, items_of
from routewright.model.snapshot import Snapshot
from routewright.terms import Term


@dataclass(frozen=True)
class Assignment:
    """Which resource holds which tasks.

    Attributes:
        resources: The tasks of each resource that holds any: the links on a frequency, or the days
            that an employee works.
        cost: For bin packing, the number of bins.
        choices: For each task its resource, for each link its frequency, or for each employee a
            shift or None for each day. None if there is none.
        faults: The rules that it breaks, as the checker finds them. They count tasks, resources
            and links from 1, as files do.
        trace: As a plan's.
    """

    resources: dict[int, list[int]]
    unserved: list[int]
    cost: float
    term: Term | None
    insertions: int
    work: int
    interrupted: bool
    choices: Sequence[Any] = field(default=(), repr=False, compare=False)
    faults: tuple[str, ...] = ()
    problem: Other | None = field(default=None, repr=False, compare=False)
    trace: tuple[Snapshot, ...] = field(default=(), repr=False, compare=False)

    @property
    def feasible(self) -> bool:
        """Whether it is a whole answer, and keeps every rule."""
        return not self.faults and not self.unserved

    def write(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Save as `.csv`, `.json` or an `.html` report. Not for bin packing or a `Domain`."""
        hooks.module_for("writing").write_answer(self, path, overwrite)

    def to_dict(self) -> dict[str, Any]:
        """What its JSON file would hold."""
        return dict(hooks.module_for("writing").answer_as_dict(self))

    def to_dataframe(self) -> Any:
        """The rows of its CSV file, as a pandas DataFrame. For bin packing or a `Domain`, those
        are each task and its resource, counted from 0."""
        return hooks.module_for("frames").answer_frame(self)

    def _repr_html_(self) -> str | None:
        documents = hooks.module_for("documents")
        return None if self.problem is None else str(documents.in_notebook(self.to_dict()))


def checked_answer(problem: Other, choices: Iterable[Any]) -> Assignment:
    given, checked = items_of("the choices", choices), []
    if len(given) != problem._size():
        raise InputError(f"there must be {problem._size():,} choices, not {len(given):,}")
    for index, choice in enumerate(given):
        with at(f"choices[{index}]"):
            checked.append(problem._checked_choice(choice))
    cost, faults, _ = problem._judge(checked)
    # An employee without a line has all days off, which may be fine.
    unserved = [index for index, choice in enumerate(checked) if choice is None and faults]
    holders = problem._holders(checked)
    return Assignment(holders, unserved, cost, None, 0, 0, False, checked, tuple(faults), problem)
