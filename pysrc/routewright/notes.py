"""What was assumed or left aside, which is no error but which the user should know."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_KEPT: ContextVar[tuple[list[str], ...]] = ContextVar("notes", default=())


def note(text: str) -> None:
    """A warning now, and a line in the outputs of whatever is being made."""
    kept = _KEPT.get()
    if kept and text in kept[-1]:
        return
    for notes in kept:
        notes.append(text)
    warnings.warn(text, stacklevel=2)


@contextmanager
def keeping_notes() -> Iterator[list[str]]:
    """Yields the list that this thread's notes are added to."""
    notes: list[str] = []
    token = _KEPT.set((*_KEPT.get(), notes))
    try:
        yield notes
    finally:
        _KEPT.reset(token)


def notes_so_far() -> list[str]:
    """Those of the outermost block that keeps any."""
    return list(dict.fromkeys(next(iter(_KEPT.get()), ())))
