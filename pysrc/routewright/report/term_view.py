"""What the page shows of a term."""

from collections.abc import Iterator
from typing import Any

from routewright import _native
from routewright.terms import FEATURES, Features, Term, layout
from routewright.terms.term import from_tree


def term_view(text: str, steps: list[dict[str, Any]], features: Features | None) -> dict[str, Any]:
    """Returns what the page shows of a term, worked out for a day's `features` if given."""
    term = Term.parse(text)
    known = {name: x for name, x in (features or {}).items() if name in FEATURES}
    known = known if term.has_formulas else {}
    tree = _native.work_out(text, known) if known else _native.parse(text, False)
    meanings = layout.glossary(term).items()
    return {
        "text": term.pretty() if term.has_formulas else text,
        "is_worked_out": bool(known),
        "rows": list(_rows(tree, steps, 0)),
        "formulas": [(formula, _native.aloud(formula)) for formula in layout.formulas_of(term)],
        "features": [(name, meaning, known.get(name)) for name, meaning in meanings],
    }


def _rows(
    tree: "_native.Tree", steps: list[dict[str, Any]], depth: int
) -> Iterator[dict[str, Any]]:
    """Yields each step with its depth, and its record if there is one."""
    name, numbers, children, index = tree
    did = steps[index] if index < len(steps) else None
    yield {
        "depth": depth,
        "name": name + (f"({','.join(map(str, numbers))})" if numbers else ""),
        "says": from_tree((name, numbers, [], index)).sentence,
        "did": did and did | {"share": did["work"] / (steps[0]["work"] or 1)},
    }
    for child in children:
        yield from _rows(child, steps, depth + 1)
