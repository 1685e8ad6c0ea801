"""Ways to make a term smaller (section 4.3)."""

from collections.abc import Iterator

from routewright.learning.breeding.shapes import put, sites, size, with_children
from routewright.terms import OPERATORS, Term, sort_of


def shrinkings(term: Term) -> Iterator[tuple[int, Term]]:
    """Each term that lacks one step of this one, with the depth of that step."""
    for site in sites(term):
        children = site.term.children
        if OPERATORS[site.term.operator].variadic and len(children) > 1:
            rests = ([*children[:at], *children[at + 1 :]] for at in range(len(children)))
            smaller = [with_children(site.term, rest) for rest in rests]
        else:
            smaller = [child for child in children if sort_of(child) == sort_of(site.term)]
        yield from ((len(site.path), tidy(put(term, site.path, new))) for new in smaller)


def diet(term: Term, most: int) -> Term:
    """Cuts the steps farthest from the root until the term is small enough."""
    while size(term) > most:
        term = max(shrinkings(term), key=lambda option: option[0])[1]
    return term


def tidy(term: Term) -> Term:
    """The same algorithm, without the operators that do nothing."""
    children = [tidy(child) for child in term.children]
    match term.operator, term.numbers, children:
        case "THEN", _, _:
            flat = [s for c in children for s in (c.children if c.operator == "THEN" else [c])]
            return flat[0] if len(flat) == 1 else with_children(term, flat)
        case "LOOP", (1,), [only]:
            return only
        case "DO", _, [Term("DO", _, (build, step)), last]:
            return Term("DO", (), (build, tidy(Term("THEN", (), (step, last)))))
    return with_children(term, children)
