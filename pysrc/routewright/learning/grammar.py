"""The operators that a job's terms may use."""

from collections.abc import Iterable

from routewright.choices import Grammar
from routewright.errors import InputError, one_of, shown
from routewright.terms import OPERATORS, Term
from routewright.terms.layout import distinct_steps

Operators = frozenset[str]
PAPER: Operators = frozenset(name for name, row in OPERATORS.items() if row.in_paper)
# Shorthand says nothing that the core cannot, and has fewer numbers to tune.
# What decides a wave is not bred among the steps of a search.
CORE: Operators = frozenset(
    name for name, row in OPERATORS.items() if not row.is_shorthand and row.role != "Dispatch"
)


def grammar_from(given: str | Iterable[str]) -> tuple[Grammar, Operators | None]:
    """How to breed, and the user's own set of operators if there is one.

    Terms that cannot fill their budget are bred as the paper's are.
    """
    if isinstance(given, str) and "," not in given and given.upper() not in OPERATORS:
        return "full" if one_of("grammar", given, ("full", "paper")) == "full" else "paper", None
    if not isinstance(given, Iterable):
        raise InputError(f"grammar is 'full', 'paper' or a set of operators, not {shown(given)}")
    names = given.split(",") if isinstance(given, str) else given
    chosen = frozenset(one_of("operator", str(name).strip().upper(), OPERATORS) for name in names)
    rows = [OPERATORS[name] for name in chosen]
    if not any(row.sort in ("Build", "Lds") and not row.children for row in rows):
        raise InputError("the grammar needs an operator that makes a plan, such as INSERT")
    if any(row.sort == "Optimize" for row in rows) and not {"DO"} <= chosen:
        raise InputError("the grammar needs DO, to improve a plan once it is made")
    steps = any(row.role in ("Rebuild", "Move") for row in rows)
    if not steps and any(row.sort == "Optimize" for row in rows):
        raise InputError("the grammar needs a step that changes a plan, such as LNS")
    loops = any(row.fills_budget and row.role in ("Anneal", "Loop") for row in rows)
    return "full" if loops else "paper", chosen


def belongs(term: Term, operators: Operators) -> bool:
    return all(step.operator in operators for step in distinct_steps(term))
