"""An algorithm as a value."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from routewright import _native
from routewright.errors import InputError, one_of, real, shown
from routewright.terms import layout
from routewright.terms.tables import FEATURES, OPERATORS

Features = Mapping[str, float]


@dataclass(frozen=True, repr=False, eq=False)
class Term:
    """An algorithm: an operator with its numbers and sub-terms.

    `Term.parse(str(term)) == term` for every term.

    Attributes:
        numbers: Each is a whole number, or the text of a formula.
    """

    operator: str
    numbers: tuple[int | str, ...] = ()
    children: tuple["Term", ...] = ()

    @staticmethod
    def parse(text: str) -> "Term":
        """Read the paper's notation, such as `DO(INSERT(2),CHAIN(tasks / 2,2))`."""
        return _parsed(text, must_run=False)

    def __str__(self) -> str:
        return self._with_names if self.has_formulas else self._text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Term) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return f"Term.parse({str(self)!r})"

    def _repr_html_(self) -> str:
        return layout.as_html(self)

    def pretty(self, features: Features | None = None, *, aloud: bool = False) -> str:
        """Writes the term on indented lines that name its shared steps and numbers, and parse back.

        Args:
            features: Those of a day, to show the term as it is worked out for that.
            aloud: Whether each step has a comment that says it in words, formulas and all.
        """
        term = self if features is None else self.worked_out(features)
        return layout.on_several_lines(term, aloud)

    def worked_out(self, features: Features) -> "Term":
        """Returns the same algorithm with numbers for these features, and without the steps that
        they rule out. `rw.features` gives those of a day, and so does a plan."""
        if not isinstance(features, Mapping):
            raise InputError(
                f"features map names to numbers, not {shown(features)}; see features()"
            )
        known = {one_of("feature", n, FEATURES): real(n, v, -1e15) for n, v in features.items()}
        return from_tree(_native.work_out(str(self), known))

    def estimate(self, customers: int = 100) -> float:
        """Returns the paper's estimate of the insertions in one run."""
        return _native.estimate(str(self), customers)

    def steps(self) -> Iterator["Term"]:
        """Yields this term and all steps inside it, in reading order."""
        yield self
        for child in self.children:
            yield from child.steps()

    @property
    def sentence(self) -> str:
        """What the outermost operator does, in plain words."""
        row = OPERATORS[self.operator]
        names, words = (number.name for number in row.numbers), map(layout.in_words, self.numbers)
        return row.sentence.format_map(dict(zip(names, words, strict=False)))

    @cached_property
    def fills_budget(self) -> bool:
        """Whether the term runs for as long as it is given."""
        return OPERATORS[self.operator].fills_budget or any(c.fills_budget for c in self.children)

    @cached_property
    def has_formulas(self) -> bool:
        is_own = any(isinstance(number, str) for number in self.numbers)
        return is_own or any(child.has_formulas for child in self.children)

    @cached_property
    def _text(self) -> str:
        return layout.called(self, [getattr(c, "_text", None) or str(c) for c in self.children])

    @cached_property
    def _with_names(self) -> str:
        """The text in which a repeated step is written only once, since formulas are long."""
        names = layout.shared_steps(self)
        defined = (f"{name}={layout.on_one_line(step, names)};" for step, name in names.items())
        return "".join(defined) + layout.on_one_line(self, names)


def runnable(text: str) -> Term:
    """Parses a term, and refuses a step that cannot run by itself, such as a policy."""
    return _parsed(text, must_run=True)


def from_tree(tree: "_native.Tree") -> Term:
    known: dict[tuple[object, ...], Term] = {}

    def shared(tree: "_native.Tree") -> Term:
        name, numbers, inner, _ = tree
        children = tuple(map(shared, inner))
        key = (name, *numbers, None, *map(id, children))
        return known.get(key) or known.setdefault(key, Term(name, tuple(numbers), children))

    return shared(tree)


def _parsed(text: str, must_run: bool) -> Term:
    if not isinstance(text, str):
        raise InputError(f"a term is text such as 'INSERT(3)', not {shown(text)}")
    text = text.encode(errors="replace").decode()
    try:
        return from_tree(_native.parse(text, must_run))
    except ValueError as error:
        column, cause = error.args
        raise InputError(f"term, column {column}: {cause}\n{_point_at(text, column)}") from None


def _point_at(text: str, column: int) -> str:
    start = max(0, column - 50)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : column + 25])
    return f"  {excerpt}\n  {' ' * (column - 1 - start)}^"
