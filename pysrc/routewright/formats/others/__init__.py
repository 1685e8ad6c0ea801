"""The files of the paper's other problems, and of their answers."""

from pathlib import Path

from routewright.formats.others import celar, curtois, orlib
from routewright.model.others import Other


def other_in(text: str, path: Path) -> Other | None:
    reader = next((each for each in (celar, curtois, orlib) if each.recognises(text)), None)
    return None if reader is None else reader.parse(text, path)
