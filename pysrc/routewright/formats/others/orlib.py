"""Generalised assignment as the OR-Library has it: the numbers of resources and tasks, then the
costs and the loads resource by resource, and then the capacities."""

import re
from pathlib import Path

import numpy as np

from routewright.errors import LARGEST_NUMBER, InputError, at, real
from routewright.formats import pairs
from routewright.formats.tables.cells import number
from routewright.model.others.generalised import GeneralisedAssignment, check_size

# A file may start with the number of its problems.
_COUNT = re.compile(r"\A\s*(\d{1,9})[^\S\n]*\n", re.A)


def recognises(text: str) -> bool:
    """Tells this format from Li and Lim's, which starts alike, by the count of its values."""
    first, _, rest = _COUNT.sub("", text).lstrip().partition("\n")
    if len(sizes := first.split()) != 2 or not all(w.isdecimal() and len(w) < 10 for w in sizes):
        return False
    resources, tasks = map(int, sizes)
    return not pairs.recognises(text) or len(rest.split()) == resources * (2 * tasks + 1)


def parse(text: str, path: Path) -> GeneralisedAssignment:
    if (count := _COUNT.match(text)) and int(count[1]) != 1:
        raise InputError(f"{path}: holds {count[1]} problems; save each in a file of its own")
    values: list[float] = []
    text = _COUNT.sub(lambda it: "\n" * it[0].count("\n"), text)
    resources, tasks = map(int, text.split(maxsplit=2)[:2])
    cells, lines = resources * tasks, text.rstrip().split("\n")
    for line, row in enumerate(lines, 1):
        with at(f"{path}, line {line}"):
            for word in row.split():
                if not values:
                    check_size(resources, tasks)
                elif len(values) == 2 + 2 * cells + resources:
                    raise InputError("goes on after the last capacity")
                is_cost = len(values) < 2 + cells
                name, least = ("a cost", -LARGEST_NUMBER) if is_cost else ("a load or capacity", 0)
                values.append(real(name, number(word), least))
    with at(f"{path}, line {len(lines)}"):
        if (found := len(values) - 2) < (needed := 2 * cells + resources):
            sizes = f"{resources} resources and {tasks} tasks need {needed:,} values"
            raise InputError(f"ends after {found:,}, but {sizes}; is it cut off?")
    costs, loads = np.reshape(values[2:-resources], (2, resources, tasks))
    return GeneralisedAssignment(costs, loads, values[-resources:], path.stem)
