"""Algorithms as values, and the table of operators that they are made of."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from routewright import _native
from routewright.errors import InputError, shown

Sort = Literal["Build", "Optimize", "Lds", "Same"]
Role = Literal[
    "Construct",
    "Start",
    "Finish",
    "Compose",
    "Rebuild",
    "Move",
    "Sequence",
    "Choice",
    "Loop",
    "Anneal",
    "Reduce",
    "Aim",
    "Divide",
    "Population",
    "Assemble",
    "Wrapper",
]
Need = Literal["Nothing", "Order", "Kinds", "Scarcity"]
_LINE = 88


@dataclass(frozen=True)
class Number:
    """A numeric parameter of an operator; see `rust/term/operator.rs`."""

    name: str
    legal: tuple[int, int]
    usual: tuple[int, int]
    scale: Literal["Choice", "Linear", "Log"]
    costly: bool
    is_share: bool
    meaning: str


@dataclass(frozen=True)
class Operator:
    name: str
    signature: str
    sort: Sort
    role: Role
    numbers: tuple[Number, ...]
    children: tuple[Sort, ...]
    variadic: bool
    weighted: bool
    needs: Need
    in_paper: bool
    fills_budget: bool
    sentence: str

    @property
    def repeats(self) -> bool:
        """Whether its sub-terms are run over and over."""
        return self.role in ("Rebuild", "Loop", "Anneal", "Reduce")

    @property
    def shares_budget(self) -> bool:
        return any(number.is_share for number in self.numbers)


def _operator(row: dict[str, Any]) -> Operator:
    row["numbers"] = tuple(Number(**number) for number in row["numbers"])
    row["children"] = tuple(row["children"])
    return Operator(**row)


OPERATORS = {row["name"]: _operator(row) for row in _native.operators()}


@dataclass(frozen=True, repr=False)
class Term:
    """An algorithm: an operator with its numbers and sub-terms.

    `Term.parse(str(term)) == term` for every term.
    """

    operator: str
    numbers: tuple[int, ...] = ()
    children: tuple["Term", ...] = ()

    @staticmethod
    def parse(text: str) -> "Term":
        """Read the paper's notation, such as `DO(INSERT(2),CHAIN(80,2))`."""
        if not isinstance(text, str):
            raise InputError(f"a term is text such as 'INSERT(3)', not {shown(text)}")
        text = text.encode(errors="replace").decode()
        try:
            return _from_tree(_native.parse(text))
        except ValueError as error:
            column, cause = error.args
            raise InputError(f"term, column {column}: {cause}\n{_point_at(text, column)}") from None

    def __str__(self) -> str:
        return self._text

    def __hash__(self) -> int:
        return hash(self._text)

    @cached_property
    def _text(self) -> str:
        numbers, children = map(str, self.numbers), map(str, self.children)
        is_weighted = self.operator in OPERATORS and OPERATORS[self.operator].weighted
        pairs = (f"{weight}:{child}" for weight, child in zip(numbers, children, strict=False))
        return f"{self.operator}({','.join(pairs if is_weighted else (*numbers, *children))})"

    def __repr__(self) -> str:
        return f"Term.parse({str(self)!r})"

    def pretty(self) -> str:
        """On a few indented lines, with shared steps and numbers named. It parses back."""
        uses = Counter(child for step in set(self.steps()) for child in step.children)
        # Inner steps come first, since a name is defined before it is used.
        shared = sorted(
            (step for step in dict.fromkeys(self.steps()) if uses[step] > 1),
            key=lambda step: len(str(step)),
        )
        names: dict[Term, str] = {}
        lines = []
        for step in shared:
            word = "build" if sort_of(step) == "Build" else "step"
            taken = sum(name.startswith(word) for name in names.values())
            name = f"{word}{taken + 1}" if taken else word
            lines.append(_laid_out(step, names, f"{name} = "))
            names[step] = name
        return "\n".join([*lines, _laid_out(self, names)])

    def estimate(self, customers: int = 100) -> float:
        """The paper's estimate of the insertions in one run."""
        return _native.estimate(str(self), customers)

    def steps(self) -> Iterator["Term"]:
        """This term and all inside it, in reading order."""
        yield self
        for child in self.children:
            yield from child.steps()

    @property
    def sentence(self) -> str:
        """What the outermost operator does, in plain words."""
        row = OPERATORS[self.operator]
        names = (number.name for number in row.numbers)
        return row.sentence.format_map(dict(zip(names, self.numbers, strict=False)))

    @cached_property
    def fills_budget(self) -> bool:
        """Whether the term runs for as long as it is given."""
        return OPERATORS[self.operator].fills_budget or any(c.fills_budget for c in self.children)


def sort_of(term: Term) -> Sort:
    """Build or Optimize."""
    sort = OPERATORS[term.operator].sort
    return sort_of(term.children[0]) if sort == "Same" else "Build" if sort == "Lds" else sort


def _laid_out(term: Term, names: dict[Term, str], lead: str = "", indent: str = "") -> str:
    """On one line if that is short, and otherwise with a line for each sub-term."""
    if term in names:
        return indent + lead + names[term]
    row = OPERATORS[term.operator]
    if row.weighted:
        numbers, leads = [], [f"{weight}: " for weight in term.numbers]
    else:
        pairs = zip(row.numbers, term.numbers, strict=True)
        numbers, leads = [f"{n.name}={value}" for n, value in pairs], [""] * len(term.children)
    children = [
        _laid_out(child, names, before, indent + "  ")
        for child, before in zip(term.children, leads, strict=True)
    ]
    start = f"{indent}{lead}{term.operator}("
    line = start + ", ".join([*numbers, *map(str.lstrip, children)]) + ")"
    if not children or (len(line) <= _LINE and "\n" not in line and not row.weighted):
        return line
    return start + "".join(f"{n}, " for n in numbers).rstrip() + "\n" + ",\n".join(children) + ")"


def _from_tree(tree: "_native.Tree") -> Term:
    name, numbers, children = tree
    return Term(name, tuple(numbers), tuple(map(_from_tree, children)))


def _point_at(text: str, column: int) -> str:
    start = max(0, column - 50)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : column + 25])
    return f"  {excerpt}\n  {' ' * (column - 1 - start)}^"
