"""Random terms, from the package's own table of operators."""

from hypothesis import strategies as st

from routewright import Term
from routewright.terms import OPERATORS


@st.composite
def terms(draw, sort="Build", depth=3, among=OPERATORS):
    sorts = {"Build": ("Build", "Lds", "Same"), "Optimize": ("Optimize", "Same"), "Lds": ("Lds",)}
    rows = [r for r in OPERATORS.values() if r.sort in sorts[sort] and (depth or not r.children)]
    row = draw(st.sampled_from([row for row in rows if row.name in among]))
    slots = row.children * (draw(st.integers(1, 3)) if row.variadic else 1)
    numbers = [
        draw(st.integers(n.legal[0], n.usual[1]) | st.sampled_from(n.legal))
        for n in row.numbers * (len(slots) if row.weighted else 1)
    ]
    children = [draw(terms(sort if s == "Same" else s, depth - 1, among)) for s in slots]
    return Term(row.name, tuple(numbers), tuple(children))
