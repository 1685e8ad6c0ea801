"""Tells the user what was assumed or left aside, which is no error but is worth knowing."""

import inspect
import itertools
import re
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import PureWindowsPath

_KEPT: ContextVar[tuple[list[str], ...]] = ContextVar("notes", default=())


def without_folder(source: object) -> str:
    """Returns the name of a file without its folder, whichever slash the path has."""
    return PureWindowsPath(str(source)).name


def note(text: str, source: object = None) -> None:
    """Warns the user now, and adds a line to the outputs of whatever is being made.

    Args:
        source: The file or table that it is about. Outputs are passed on, so its folder is cut off.
    """
    text = text if source is None else f"{without_folder(source)}: {text}"
    kept = _KEPT.get()
    if kept and text in kept[-1]:
        return
    for notes in kept:
        notes.append(text)
    # The warning shows the user's own line, not one of ours.
    frames = traceback.walk_stack(inspect.currentframe())
    callers = (frame.f_globals.get("__name__", "") for frame, _ in frames)
    own = itertools.takewhile(lambda name: name.startswith(("routewright.", "contextlib")), callers)
    warnings.warn(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text), stacklevel=sum(1 for _ in own) + 1)


@contextmanager
def keeping_notes(earlier: Iterable[str] = ()) -> Iterator[list[str]]:
    """Yields the list that this thread's notes are added to."""
    notes = list(earlier)
    token = _KEPT.set((*_KEPT.get(), notes))
    try:
        yield notes
    finally:
        _KEPT.reset(token)


def notes_so_far() -> list[str]:
    """Returns the notes of the outermost `keeping_notes` block."""
    return list(dict.fromkeys(next(iter(_KEPT.get()), ())))
