"""The parts of a term that can stand in for each other."""

from collections.abc import Callable
from typing import Literal

from routewright.learning.numbers.parameters import is_gate
from routewright.terms import OPERATORS, Term, sort_of
from routewright.terms.layout import distinct_steps
from routewright.terms.tables import Role

Kind = Literal["first build", "rebuild", "mix", "phase"]


def role(step: Term) -> Role:
    return OPERATORS[step.operator].role


def steps_where(term: Term, is_so: Callable[[Term], bool]) -> list[Term]:
    return [step for step in distinct_steps(term) if is_so(step)]


def parts(term: Term, kind: Kind) -> list[Term]:
    """A mix is what a phase repeats, and a phase is a step that fills its share of the budget."""
    if kind == "first build":
        is_around = role(term) in ("Compose", "Outfit")
        return parts(term.children[0], kind) if is_around else [term]
    if kind == "phase":
        return steps_where(term, _is_phase)
    if kind == "rebuild":
        inner = (step.children[0] for step in steps_where(term, lambda s: role(s) == "Rebuild"))
    else:
        loops = steps_where(term, lambda step: OPERATORS[step.operator].fills_budget)
        inner = (loop.children[0] for loop in loops if not loop.children[0].fills_budget)
    return list(dict.fromkeys(inner))


def leaves(term: Term) -> list[Term]:
    """The steps that change a plan."""
    return steps_where(term, lambda step: role(step) in ("Rebuild", "Move"))


def last_phase(term: Term) -> tuple[int, ...]:
    """The path to the step that a term ends in."""
    is_passed = role(term) in ("Compose", "Aim", "Sequence")
    return (len(term.children) - 1, *last_phase(term.children[-1])) if is_passed else ()


def size(shape: Term) -> int:
    """A shared step counts once, and a gate as the step that it takes at first."""
    found: set[Term] = set()

    def visit(step: Term) -> None:
        if is_gate(step):
            visit(step.children[step.numbers[0] == 0])
        elif step not in found:
            found.add(step)
            for child in step.children:
                visit(child)

    visit(shape)
    return len(found)


def shares_well(term: Term) -> bool:
    """Whether it uses its whole budget, and has no phase that comes after that is spent."""
    sequences = steps_where(term, lambda step: role(step) == "Sequence")
    return _takes_all(term) and not any(_takes_all(s) for q in sequences for s in q.children[:-1])


def _takes_all(step: Term) -> bool:
    if not step.fills_budget or role(step) in ("Watch", "Admit", "Reduce"):
        return False
    if OPERATORS[step.operator].fills_budget:
        return step.numbers[0] == 100
    return all(map(_takes_all, step.children if role(step) == "Condition" else step.children[-1:]))


def _is_phase(step: Term) -> bool:
    return step.fills_budget and sort_of(step) == "Optimize"
