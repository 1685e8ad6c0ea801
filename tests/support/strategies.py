"""Random terms and formulas, from the package's own tables, and randomly damaged text."""

import re

from hypothesis import strategies as st

from routewright import Term
from routewright.terms import FEATURES, OPERATORS

SORTS = {
    "Build": ("Build", "Lds", "Same"),
    "Optimize": ("Optimize", "Same"),
    "Policy": ("Policy", "Optimize", "Same"),
    "Lds": ("Lds",),
}
FIGURES = st.sampled_from(["0", "1", "2", "0.5", "37", "1e-300", "1e30"])


def formulas(of_a_task=False):
    """Draws formulas as a person might write them. Each reads at least one feature."""
    subjects = ("Problem", "Run", *["Task"] * of_a_task)
    names = [f.name for f in FEATURES.values() if f.subject in subjects]
    features = st.sampled_from(names + ["task.own"] * of_a_task)
    signs = st.sampled_from(["+", "-", "*", "/", "^", "<", ">=", "==", "!="])

    def larger(parts):
        return (
            st.builds("({}) {} ({})".format, parts, signs, parts | FIGURES)
            | st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), FIGURES, parts)
            | st.builds("{}({})".format, st.sampled_from(["log", "exp", "-"]), parts)
        )

    return st.recursive(features, larger, max_leaves=4)


@st.composite
def _terms(draw, sort, depth, among, with_formulas):
    rows = [r for r in OPERATORS.values() if r.sort in SORTS[sort] and (depth or not r.children)]
    row = draw(st.sampled_from([r for r in rows if r.name in among and r.role != "Dispatch"]))
    slots = row.children * (draw(st.integers(1, 3)) if row.variadic else 1)

    def number(n):
        plain = st.integers(n.legal[0], n.usual[1]) | st.sampled_from(n.legal)
        return draw(plain | formulas(n.kind == "Score") if with_formulas else plain)

    numbers = [number(n) for n in row.numbers * (len(slots) if row.weighted else 1)]
    same = "Optimize" if sort == "Policy" else sort
    inner = (_terms(same if s == "Same" else s, depth - 1, among, with_formulas) for s in slots)
    return Term(row.name, tuple(numbers), tuple(map(draw, inner)))


def terms(sort="Build", depth=3, among=OPERATORS, with_formulas=False):
    made = _terms(sort, depth, among, with_formulas)
    return made.map(lambda term: Term.parse(str(term))) if with_formulas else made


NASTY = ["", "-1", "0", "inf", "nan", "1e308", "1e15", "9" * 30, "0.5", "99:99", *'\n,":²[']


@st.composite
def damaged(draw, text):
    """The text, with up to three of its words or signs replaced, added or cut."""
    pieces = re.findall(r"[\w.]+|.", text, re.S)
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(pieces)))
        new = draw(st.sampled_from(NASTY) | st.sampled_from(pieces or [""]) | st.text(max_size=2))
        pieces[at : at + draw(st.sampled_from([0, 1, 1, 1, 4, 999]))] = [new]
    return "".join(pieces)
