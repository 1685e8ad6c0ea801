"""An answer as a table, and as our JSON."""

from collections.abc import Iterable
from typing import Any

from routewright.errors import InputError, at
from routewright.formats import stored
from routewright.formats.files import Loaded, decoded
from routewright.formats.tables.cells import number
from routewright.formats.tables.options import Options
from routewright.formats.tables.sources import Sources
from routewright.model.assignment import Assignment, checked_answer
from routewright.model.others import Other

_NAMES = ("employee", "shift")


def answer_document(answer: Assignment) -> stored.Document:
    if (problem := answer.problem) is None:
        raise InputError(
            "only the answer to an assignment, a frequency plan or a roster has a file"
        )
    content = {
        "problem": problem.name,
        "kind": problem._SET,
        "cost": answer.cost,
        "feasible": answer.feasible,
        "faults": answer.faults,
        "columns": problem._COLUMNS,
        "rows": problem._rows(answer.choices),
        **problem._judge(answer.choices).facts,
        "term": answer.term and str(answer.term),
        "work": answer.work,
        "interrupted": answer.interrupted,
    }
    return stored.labelled("answer", content)


def read_answer(file: Loaded, problem: Other) -> Assignment:
    path, content = file
    if path.suffix.lower() == ".json" or content.startswith(b"{"):
        document = stored.checked(stored.parsed(decoded(content, path), path), path, "answer")
        with stored.blamed(path):
            if document["kind"] != problem._SET:
                raise InputError("answers another kind of problem")
            return _answer(problem, enumerate(document["rows"], 1))
    (_, headings), *rows = Sources(str(path), Options()).open(file, "answer").rows or [(1, [])]
    found = [str(heading).lower() for heading in headings]
    with at(str(path)):
        if not set(problem._COLUMNS) <= set(found):
            raise InputError(f"its first row must have the headings {','.join(problem._COLUMNS)}")
        cells = ((line, dict(zip(found, row, strict=False))) for line, row in rows)
        return _answer(problem, ((n, [it.get(key) for key in problem._COLUMNS]) for n, it in cells))


def _answer(problem: Other, rows: Iterable[tuple[int, list[Any]]]) -> Assignment:
    choices = [None] * problem._size()
    for line, row in rows:
        with at(f"row {line}"):
            values = (_value(*each, problem) for each in zip(problem._COLUMNS, row, strict=True))
            problem._enter(choices, tuple(values))
    return checked_answer(problem, choices)


def _value(column: str, cell: Any, problem: Any) -> Any:
    if cell is None:
        raise InputError(f"has no {column}")
    if column not in _NAMES:
        return number(str(cell))
    names = problem.employees if column == "employee" else problem.shifts
    return str(cell) if str(cell) in names else str(cell).removeprefix("'")
