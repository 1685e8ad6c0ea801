"""What the JSON file of a plan or an answer must hold for its report to be drawn."""

from typing import Annotated, Any

from msgspec import Meta

from routewright import limits
from routewright.formats.plans.document_reading import LOG_KEYS
from routewright.formats.validation import Count, Number, Scalar, fields_of, having, list_of
from routewright.model.advice import Shortfall
from routewright.model.plan import StepRecord

PLAN_FILE = having(
    **LOG_KEYS,
    **dict.fromkeys(("geographic", "straight_lines", "clock"), bool),
    **dict.fromkeys(("distance", "cost"), Number | None),
    **dict.fromkeys(("faults", "changes"), list[str]),
    instance=str,
    units=having(distance=str, time=str, cost=str, load=list[str]),
    roads=having(map=str | None) | None,
    traffic=list_of(list_of(Number | None, least=3)),
    shortfalls=list_of(fields_of(Shortfall)),
    term=str | None,
    steps=list_of(fields_of(StepRecord)),
    features=dict[str, Number] | None,
)
ANSWER_FILE = having(
    **dict.fromkeys(("problem", "kind"), str),
    **dict.fromkeys(("faults", "columns"), list[str]),
    cost=Number,
    feasible=bool,
    rows=list[list[Scalar]],
)
_Costs = list[tuple[Scalar, Scalar, Scalar, Number]]
# For each kind of answer that has a picture, what that is drawn from.
PICTURES: dict[str, Any] = {
    "assignment": having(
        resources=list_of(having(tasks=Count, load=Number, cost=Number, capacity=Number | None))
    ),
    "frequency": having(rows=list[tuple[Count, Count]], clashes=list[tuple[Count, Count, Number]]),
    "rosters": having(
        **dict.fromkeys(("shifts", "employees"), list[str]),
        **dict.fromkeys(("short", "over", "unmet"), _Costs),
        days=Annotated[int, Meta(ge=0, le=limits.DAYS)],
        rows=list[tuple[str, Count, str]],
    ),
}
