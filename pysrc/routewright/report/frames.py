"""Plans and answers as pandas DataFrames."""

from typing import Any

from routewright.formats.answers import answer_document
from routewright.formats.plans.table import as_values
from routewright.model.assignment import Assignment
from routewright.model.plan import Plan


def plan_frame(plan: Plan) -> Any:
    headings, rows = as_values(plan)
    frame = data_frame(rows, columns=headings).astype({"route": "Int64", "stop": "Int64"})
    places = {place.name: row for row, place in enumerate(plan.instance.places)}
    frame = frame.rename(columns={"place": "order place"})
    frame.insert(4, "place", frame["name"].map(places).astype("Int64"))
    for loads in ("load", "deliver", "collect"):
        frame[loads] = frame[loads].map(_amounts, na_action="ignore")
    return frame


def answer_frame(answer: Assignment) -> Any:
    if answer.problem is not None:
        document = answer_document(answer)
        return data_frame(document["rows"], columns=document["columns"])
    held = [(task, resource) for resource, tasks in answer.resources.items() for task in tasks]
    left = [(task, None) for task in answer.unserved]
    return data_frame([*held, *left], columns=["task", "resource"], dtype="Int64")


def data_frame(rows: Any, **options: Any) -> Any:
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("to_dataframe needs pandas; run `pip install pandas`") from None
    return pd.DataFrame(rows, **options)


def _amounts(cell: float | str) -> float | tuple[float, ...]:
    """Reads a load back from its cell, which has several dimensions as `3 | 2`."""
    return tuple(map(float, cell.split("|"))) if isinstance(cell, str) else cell
