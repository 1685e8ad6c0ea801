"""Our own JSON files. Each names its format and the version of it."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from routewright.errors import InputError, at, shown
from routewright.formats.files import read_text, write_text

Document = dict[str, Any]
VERSIONS = {"term": 1, "checkpoint": 3, "tuning": 1, "plan": 4, "bench": 2, "library": 2}
VERSIONS |= {"inspection": 1, "quote": 1, "answer": 1, "instance": 2, "comparison": 1, "schema": 1}
_PREFIX = "routewright-"


def labelled(kind: str, content: Mapping[str, Any]) -> Document:
    return {"format": _PREFIX + kind, "version": VERSIONS[kind], **content}


def as_text(document: Mapping[str, Any], indent: int | None = 2) -> str:
    text = json.dumps(document, indent=indent, ensure_ascii=False, allow_nan=False)
    # JSON would let through some of a terminal's codes, and halves of characters.
    return re.sub("[\x7f-\x9f\ud800-\udfff]", lambda it: f"\\u{ord(it[0]):04x}", text) + "\n"


def save(path: Path, document: Mapping[str, Any], indent: int | None = 2) -> None:
    write_text(path, as_text(document, indent))


def parsed(text: str, path: Path) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: is damaged JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: is damaged JSON") from None


def kind_of(document: object) -> str | None:
    label = document.get("format") if isinstance(document, dict) else None
    return next((kind for kind in VERSIONS if label == _PREFIX + kind), None)


def load(path: Path, *kinds: str) -> Document:
    return checked(parsed(read_text(path), path), path, *kinds)


def checked(document: Document, path: Path, *kinds: str) -> Document:
    """Returns the document in today's format. Other kinds and newer versions are refused."""
    kind = kind_of(document)
    if kind is None or kind not in kinds:
        found = f"a {kind} file" if kind else "not from routewright"
        raise InputError(f"{path}: expected a {' or '.join(kinds)} file, but this is {found}")
    if document.get("version") not in range(1, VERSIONS[kind] + 1):
        raise InputError(
            f"{path}: has format version {shown(document.get('version'))}, and this release "
            f"reads up to version {VERSIONS[kind]}; upgrade routewright"
        )
    from routewright.formats.migrations import upgraded  # The terms and msgspec are slow to load.

    with at(str(path)):
        return upgraded(kind, document)


@contextmanager
def opened(path: Path, **types: Any) -> Iterator[Document]:
    """Yields a file's document, validated as the type that is given for its kind.

    An InputError in the block gets the file's name.
    """
    from routewright.formats.validation import valid

    document = load(path, *types)
    with at(str(path)):
        yield document | valid(document, types[kind_of(document) or ""])
