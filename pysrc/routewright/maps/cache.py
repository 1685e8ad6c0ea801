"""What is made from an extract is kept in the user's cache, by the extract's content."""

import hashlib
import shutil
import tempfile
import time
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import pooch

from routewright.errors import InputError

_PARTIAL, _DAY = ".partial-", 86_400


def key_of(extract: Path) -> str:
    try:
        facts = extract.stat()
        return _digest(extract, facts.st_mtime_ns, facts.st_size)
    except OSError as error:
        raise InputError(f"{extract}: cannot be read: {error.strerror}") from None


@lru_cache(maxsize=16)
def _digest(extract: Path, *_changes_with: int) -> str:
    with extract.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:32]


def folder_of(key: str, name: str) -> Path:
    return Path(pooch.os_cache("routewright")) / "roads" / key / name


def made(folder: Path, make: Callable[[Path], None]) -> Path:
    """Returns the folder, made first if need be. It gets its name only once it is whole."""
    if folder.is_dir():
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        for left in folder.parent.glob(f"{_PARTIAL}*"):
            if time.time() - left.stat().st_mtime > _DAY:
                shutil.rmtree(left, ignore_errors=True)
        with tempfile.TemporaryDirectory(prefix=_PARTIAL, dir=folder.parent) as scratch:
            (partial := Path(scratch) / folder.name).mkdir()
            make(partial)
            partial.rename(folder)
    except OSError as error:
        # Another process may just have made it.
        if not folder.is_dir():
            raise InputError(f"{folder}: cannot keep the prepared map: {error.strerror}") from None
    return folder
