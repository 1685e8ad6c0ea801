"""Writes and reads the answer to a problem that is not about routing, as a table or as JSON."""

from collections.abc import Container, Iterable
from typing import Any

from routewright.errors import InputError, at
from routewright.formats import stored
from routewright.formats.files import Loaded, decoded
from routewright.formats.tables.cells import number
from routewright.formats.tables.options import Options
from routewright.formats.tables.sources import Sources
from routewright.formats.validation import Scalar, having, valid
from routewright.model.assignment import Assignment, Other
from routewright.model.others.tabled import TabledProblem


def tabled(given: Other | None) -> TabledProblem[Any]:
    """Returns the problem's wrapper, and refuses a problem whose answers have no file."""
    if given is None or not isinstance(problem := given.__problem__(), TabledProblem):
        raise InputError(
            "only the answer to an assignment, a frequency plan or a roster has a file"
        )
    return problem


def answer_document(answer: Assignment) -> stored.Document:
    problem = tabled(answer.problem)
    content = {
        "problem": problem.given.name,
        "kind": problem.kind,
        "cost": answer.cost,
        "feasible": answer.feasible,
        "faults": answer.faults,
        "columns": problem.columns,
        "rows": problem.rows(answer.choices),
        **problem.judge(answer.choices).facts,
        "term": answer.term and str(answer.term),
        "work": answer.work,
        "interrupted": answer.interrupted,
    }
    return stored.labelled("answer", content)


def read_answer(file: Loaded, given: Other) -> Assignment:
    (path, content), problem = file, tabled(given)
    if path.suffix.lower() == ".json" or content.startswith(b"{"):
        document = stored.checked(stored.parsed(decoded(content, path), path), path, "answer")
        with at(str(path)):
            document = valid(document, having(kind=str, rows=list[list[Scalar]]))
            if document["kind"] != problem.kind:
                raise InputError("answers another kind of problem")
            return _answer(problem, enumerate(document["rows"], 1))
    (_, headings), *rows = Sources(str(path), Options()).open(file, "answer").rows or [(1, [])]
    found = [str(heading).lower() for heading in headings]
    with at(str(path)):
        if not set(problem.columns) <= set(found):
            raise InputError(f"its first row must have the headings {','.join(problem.columns)}")
        cells = ((line, dict(zip(found, row, strict=False))) for line, row in rows)
        return _answer(problem, ((n, [it.get(key) for key in problem.columns]) for n, it in cells))


def _answer(problem: TabledProblem[Any], rows: Iterable[tuple[int, list[Any]]]) -> Assignment:
    choices = [None] * problem.size
    for line, row in rows:
        with at(f"row {line}"):
            if len(row) != len(problem.columns):
                raise InputError(f"must have the cells {','.join(problem.columns)}")
            cells = zip(problem.columns, row, strict=True)
            problem.enter(choices, tuple(_value(c, it, problem.names_in(c)) for c, it in cells))
    return problem.check(choices)


def _value(column: str, cell: object, names: Container[str] | None) -> float | str:
    if cell is None:
        raise InputError(f"has no {column}")
    if names is None:
        return number(str(cell))
    return str(cell) if str(cell) in names else str(cell).removeprefix("'")
