"""How a term is written: on one line, or on several for people to read."""

from collections import Counter
from collections.abc import Iterator, Mapping
from html import escape
from typing import Protocol, Self, TypeVar

from routewright import _native
from routewright.terms.tables import FEATURES, OPERATORS, Sort, names_in

_LINE = 88


class Step(Protocol):
    """A term, as far as writing it is concerned."""

    @property
    def operator(self) -> str: ...
    @property
    def numbers(self) -> tuple[int | str, ...]: ...
    @property
    def children(self) -> tuple[Self, ...]: ...
    @property
    def sentence(self) -> str: ...
    @property
    def _text(self) -> str: ...


S = TypeVar("S", bound=Step)


def sort_of(term: Step) -> Sort:
    """Says whether the term is a Build, an Optimize or a Policy."""
    sort = OPERATORS[term.operator].sort
    return sort_of(term.children[0]) if sort == "Same" else "Build" if sort == "Lds" else sort


def on_one_line(term: Step, names: Mapping[Step, str]) -> str:
    """Writes a term on one line, with these names in place of the steps that have one."""
    children = [names.get(child) or on_one_line(child, names) for child in term.children]
    return called(term, children)


def called(term: Step, children: list[str]) -> str:
    numbers = map(str, term.numbers)
    is_weighted = term.operator in OPERATORS and OPERATORS[term.operator].weighted
    pairs = (f"{weight}:{child}" for weight, child in zip(numbers, children, strict=False))
    return f"{term.operator}({','.join(pairs if is_weighted else (*numbers, *children))})"


def shared_steps(term: Step) -> dict[Step, str]:
    """Names each step that is used twice. Inner ones come first, to be defined before use."""
    distinct = distinct_steps(term)
    uses = Counter(child for step in distinct for child in step.children)
    names: dict[Step, str] = {}
    for step in sorted((s for s in distinct if uses[s] > 1), key=lambda step: len(step._text)):
        word = "build" if sort_of(step) == "Build" else "step"
        taken = sum(name.startswith(word) for name in names.values())
        names[step] = f"{word}{taken + 1}" if taken else word
    return names


def distinct_steps(term: S) -> list[S]:
    """Returns the term and each different step inside it, in reading order."""
    found: dict[S, None] = {}

    def visit(step: S) -> None:
        if step not in found:
            found[step] = None
            for child in step.children:
                visit(child)

    visit(term)
    return list(found)


def formulas_of(term: Step) -> list[str]:
    numbers = (number for step in distinct_steps(term) for number in step.numbers)
    return list(dict.fromkeys(number for number in numbers if isinstance(number, str)))


def glossary(term: Step) -> dict[str, str]:
    """Returns the meaning of each feature that the term reads."""
    read = {name for formula in formulas_of(term) for name in names_in(formula)}
    return {name: feature.meaning for name, feature in FEATURES.items() if name in read}


def in_words(number: int | str) -> str:
    return f"[{_native.aloud(number)}]" if isinstance(number, str) else str(number)


def on_several_lines(term: Step, aloud: bool) -> str:
    names, lines = dict[Step, str](), []
    for step, name in shared_steps(term).items():
        lines.append(_laid_out(step, names, aloud, f"{name} = "))
        names[step] = name
    meanings = [f"# {name}: {meaning}" for name, meaning in glossary(term).items()]
    return "\n".join([*lines, _laid_out(term, names, aloud), *meanings])


def as_html(term: Step) -> str:
    """Returns the term's text, and a table of what each operator does."""
    left = '<td style="text-align: left">'
    rows = dict.fromkeys(
        f"<tr>{left}<code>{step.operator}</code></td>{left}{escape(step.sentence)}</td></tr>"
        for step in distinct_steps(term)
    )
    return f"<pre>{escape(on_several_lines(term, aloud=False))}</pre><table>{''.join(rows)}</table>"


def _laid_out(
    term: Step, names: Mapping[Step, str], aloud: bool, lead: str = "", indent: str = ""
) -> str:
    """Writes a term on one line if that is short, and else with a line for each sub-term."""
    if term in names:
        return indent + lead + names[term]
    row = OPERATORS[term.operator]
    if row.weighted:
        numbers, leads = [], [f"{weight}: " for weight in term.numbers]
    else:
        pairs = zip(row.numbers, term.numbers, strict=True)
        numbers, leads = [f"{n.name}={value}" for n, value in pairs], [""] * len(term.children)
    inner = zip(term.children, leads, strict=True)
    children = [_laid_out(child, names, aloud, before, indent + "  ") for child, before in inner]
    start = f"{indent}# {term.sentence}\n" * aloud + f"{indent}{lead}{term.operator}("
    line = start + ", ".join([*numbers, *map(str.lstrip, children)]) + ")"
    if len(line) <= _LINE and "\n" not in line and not row.weighted:
        return line
    head = "".join(_wrapped(start, numbers, indent, term))
    return (head + "\n" + ",\n".join(children) if children else head[:-1]) + ")"


def _wrapped(start: str, numbers: list[str], indent: str, term: Step) -> Iterator[str]:
    """Yields the start and each number with its comma. Only formulas wrap onto a new line."""
    yield start
    width = len(start.rpartition("\n")[2])
    may_wrap = any(isinstance(number, str) for number in term.numbers)
    for at, number in enumerate(numbers):
        gap = " " * bool(at)
        if at and may_wrap and width + len(number) + 2 > _LINE:
            gap, width = f"\n{indent}    ", -1
        width += len(gap) + len(number) + 1
        yield f"{gap}{number},"
