"""What all breeders do alike: pairing parents, and filling a pool."""

import itertools
from collections.abc import Callable, Sequence
from typing import TypeVar

from routewright.learning.breeding.shapes import is_sensible
from routewright.learning.grammar import Operators, belongs
from routewright.terms import Term

T = TypeVar("T")
TRIES = 30


def couples(parents: Sequence[T], count: int) -> list[tuple[T, T]]:
    """The better parents meet first."""
    pairs = sorted(itertools.combinations(range(len(parents)), 2), key=lambda pair: pair[::-1])
    chosen = itertools.islice(itertools.cycle(pairs or [(0, 0)]), count)
    return [(parents[one], parents[other]) for one, other in chosen]


def filled(
    pool: list[Term], grammar: Operators, makers: Sequence[Callable[[], Term]]
) -> list[Term]:
    """Each maker gets a few tries at a term that is new and sensible."""
    for make in makers:
        tries = (make() for _ in range(TRIES))
        fresh = (term for term in tries if term not in pool)
        new = next((term for term in fresh if belongs(term, grammar) and is_sensible(term)), None)
        pool += [new] if new else []
    return pool
