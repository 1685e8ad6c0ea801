"""Takes out of a tuned term what would hardly ever run."""

from collections.abc import Iterator
from statistics import fmean

from routewright.learning.breeding.shapes import put_everywhere
from routewright.learning.numbers.genes import Genes
from routewright.terms import OPERATORS, Term
from routewright.terms.layout import distinct_steps

# A branch stays if it has this part of a mix on average, or the other on some days.
_ON_AVERAGE, _SOMETIMES = 0.02, 0.08


def trimmed(term: Term, genes: Genes, prune: bool = True) -> Term:
    """With the heaviest branches first, and plain weights in per cent."""
    done: dict[Term, Term] = {}

    def trim(step: Term) -> Term:
        row, children = OPERATORS[step.operator], [visit(child) for child in step.children]
        if prune and row.role == "Aim" and step.numbers[0] == "noise":
            return children[0]
        if not row.weighted:
            return Term(step.operator, step.numbers, tuple(children))
        branches = zip(_shares_of(step, genes), step.numbers, children, strict=True)
        ranked = sorted(branches, key=lambda branch: -fmean(branch[0]))
        kept = [b for b in ranked if not prune or fmean(b[0]) >= _ON_AVERAGE or _is_needed(b[0])]
        _, weights, steps = zip(*kept or ranked, strict=True)
        if all(isinstance(weight, int) for weight in weights):
            weights = tuple(max(round(100 * w / (sum(weights) or 1)), 1) for w in weights)
        return Term(step.operator, weights, steps) if steps[1:] else steps[0]

    def visit(step: Term) -> Term:
        return done.get(step) or done.setdefault(step, trim(step))

    return visit(term.worked_out({}))


def cut_down(term: Term, most: int, genes: Genes) -> Term:
    """To so many distinct steps. What is taken least goes first: a branch, or a side of an IF."""
    while len(steps := distinct_steps(term)) > most:
        options = [option for step in steps for option in _without_one(step, genes)]
        if not options:
            break
        _, old, new = min(options, key=lambda option: option[0])
        term = put_everywhere(term, old, new)
    return term


def _without_one(step: Term, genes: Genes) -> Iterator[tuple[float, Term, Term]]:
    """How often the part that goes is taken, the step, and what is left of it."""
    row = OPERATORS[step.operator]
    if row.role == "Condition":
        taken = fmean(value > 0 for value in genes.column(str(step.numbers[0])))
        yield min(taken, 1 - taken), step, step.children[taken < 0.5]
    elif row.weighted and step.children[1:]:
        # Branches are in the order of their weights.
        rest = Term(step.operator, step.numbers[:-1], step.children[:-1])
        yield (
            fmean(_shares_of(step, genes)[-1]) / 4,
            step,
            rest if rest.children[1:] else rest.children[0],
        )


def _shares_of(mix: Term, genes: Genes) -> list[list[float]]:
    """For each branch, its part of the mix on each day of the sample."""
    weights = [[max(value, 0) for value in genes.column(str(weight))] for weight in mix.numbers]
    totals = [sum(day) or 1.0 for day in zip(*weights, strict=True)]
    return [[w / total for w, total in zip(each, totals, strict=True)] for each in weights]


def _is_needed(shares: list[float]) -> bool:
    return sorted(shares)[len(shares) * 97 // 100] >= _SOMETIMES
