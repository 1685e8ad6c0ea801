"""What the formulas of a term read of a problem."""

from routewright.errors import positive
from routewright.model import Instance
from routewright.model.problems import Solvable, problem_of
from routewright.notes import note
from routewright.solving.budget import WORK_PER_SECOND
from routewright.terms import Term
from routewright.terms.layout import formulas_of
from routewright.terms.tables import names_in


def features(instance: Solvable, seconds: float = 1.0) -> dict[str, float]:
    """Returns a problem's features at a budget of so many seconds. `Term.pretty` takes them."""
    work = round(min(positive("seconds", seconds) * WORK_PER_SECOND, 2**63))
    return problem_of(instance).features(work)


def note_unknown_features(term: Term, instance: Instance) -> None:
    """Notes each `task.name` that the term reads and no customer has, as a likely slip."""
    if "task." not in str(term):
        return
    given = {name for each in instance.customers.values() for name in each.features or ()}
    read = (name for formula in formulas_of(term) for name in names_in(formula) if "." in name)
    for name in dict.fromkeys(read):
        if name.removeprefix("task.") not in given:
            note(f"the term reads {name}, which no customer has, so it is 0")
