"""CELAR's radio links, as the data files of MiniZinc's benchmarks have them."""

import re
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from routewright.errors import InputError, at, one_of, real, shown, whole
from routewright.formats.tables.cells import number
from routewright.model.others.frequency import (
    FrequencyAllocation,
    checked_frequencies,
    checked_rule,
)

# Each list, with the number that says how long it is.
_LENGTHS = {"categories": "num_categories", "domains": "num_variables"}
_LENGTHS |= {f"hardctr{part}": "num_hardconstraints" for part in "xyk"}
_LENGTHS |= {f"softctr{part}": "num_softconstraints" for part in "xykw"}
_NAMES = {"costs", "min_freq", "max_freq", *_LENGTHS, *_LENGTHS.values()}


def recognises(text: str) -> bool:
    return bool(re.search(r"^\s*(num_categories|categories|hardctrx|softctrx)\s*=", text, re.M))


def parse(text: str, path: Path) -> FrequencyAllocation:
    data = _Data(text, path)
    for name, length in _LENGTHS.items():
        with data.at(name):
            if length in data and [len(data[name])] != data[length]:
                raise InputError(f"has {len(data[name])} entries, which is not what {length} says")
    with data.at("categories"):
        categories = [checked_frequencies(each) for each in data["categories"]]
    with data.at("domains"):
        numbers = (whole("a category", it, 1, len(categories)) for it in data["domains"])
        links = [categories[it - 1] for it in numbers]
    with data.at("costs"):
        costs = [real("a cost", each) for each in data["costs"]]
    with data.at("softctrw"):
        weights = [costs[whole("a weight", it, 1, len(costs)) - 1] for it in data["softctrw"]]
    rules: dict[str, list[Any]] = {"hard": [], "soft": []}
    for kind, more in (("hard", []), ("soft", [weights])):
        columns = [*(data[f"{kind}ctr{part}"] for part in "xyk"), *more]
        with data.at(f"{kind}ctrx"):
            if len(set(map(len, columns))) > 1:
                raise InputError(f"the lists of the {kind} rules differ in length")
            for index, rule in enumerate(zip(*columns, strict=True), 1):
                with at(f"{kind} rule {index}"):
                    rules[kind].append(checked_rule(rule, range(1, len(links) + 1)))
    with at(str(path)):
        return FrequencyAllocation(links, rules["hard"], rules["soft"], path.stem)


class _Data(dict[str, list[Any]]):
    """The statements `name = value;`. Each value is a list, of numbers or of sets of them."""

    def __init__(self, text: str, path: Path) -> None:
        self._path, self._lines, line = path, dict[str, int](), 1
        *statements, rest = re.sub("%.*", "", text).split(";")
        for statement in [*statements, *[rest] * bool(rest.strip())]:
            name, _, value = (part.strip() for part in statement.partition("="))
            start = line + statement[: len(statement) - len(statement.lstrip())].count("\n")
            with at(f"{path}, line {start}"):
                if one_of("name", name, _NAMES) in self:
                    raise InputError(f"{name} is given twice")
                self[name], self._lines[name] = _value(value, name == "categories"), start
            line += statement.count("\n")
        for name in sorted({"costs", *_LENGTHS} - self.keys()):
            raise InputError(f"{path}: has no {name}; is it cut off?")

    def at(self, name: str) -> AbstractContextManager[None]:
        return at(f"{self._path}, line {self._lines[name]} ({name})")


def _value(text: str, has_sets: bool) -> list[Any]:
    if text.startswith("[") != text.endswith("]"):
        raise InputError("a list is not closed; is the file cut off?")
    inner = text.removeprefix("[").removesuffix("]")
    if not has_sets:
        return [number(word) for word in inner.replace(",", " ").split()]
    if between := re.sub(r"\{[^{}]*\}|[\s,]", "", inner):
        raise InputError(f"expected sets of frequencies, not {shown(between)}")
    return [_value(each, False) for each in re.findall(r"\{([^{}]*)\}", inner)]
