"""The one place that reads users' files, and the one that writes."""

import itertools
import json
import os
import re
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from routewright import limits
from routewright.errors import InputError, shown
from routewright.notes import note

PathLike = str | os.PathLike[str]
# Messages name what is not on a disk as if it were in this folder.
MEMORY = Path("<memory>")
_MEGABYTES = limits.FILE_BYTES // 2**20
NOT_READ = (
    "is in a format that is not read; use CSV, a workbook, VROOM's JSON or a benchmark's text"
)
# Figures and cells of plain ASCII say nothing about the encoding, and would drown out the rest.
_PLAIN_CELLS = re.compile(rb"(\A|[\d,;\t\r\n])[\t\r\n -~]*([\d,;\t\r\n]|\Z)|[\d,;\t\r\n]")


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected the path of a file, not {shown(path)}")
    return Path(path).expanduser()


def files_in(folder: Path) -> list[Path]:
    """Returns the folder's files in order, without hidden ones and a spreadsheet's lock files."""
    visible = (file for file in sorted(folder.iterdir()) if not file.name.startswith((".", "~$")))
    return [file for file in visible if file.is_file()]


def is_file(text: str) -> bool:
    """Says whether the text names a file, also for text that is no valid path."""
    try:
        return Path(text).expanduser().is_file()
    except (OSError, ValueError, RuntimeError):
        return False


class Loaded(NamedTuple):
    path: Path
    content: bytes


def is_in_memory(source: object) -> bool:
    return isinstance(source, bytes | bytearray | memoryview | Mapping) or hasattr(source, "read")


def loaded(source: Any) -> Loaded:
    """Reads a path, bytes, an open file, or a dict that stands for its JSON."""
    if not is_in_memory(source):
        return Loaded(path := as_path(source), read_bytes(path))
    name = getattr(source, "name", None)
    path = MEMORY / (Path(name).name if isinstance(name, str) and "\0" not in name else "data")
    try:
        if isinstance(source, Mapping):
            source = json.dumps(dict(source), default=lambda array: array.tolist())
        elif hasattr(source, "read"):
            chunks = itertools.takewhile(bool, map(source.read, itertools.repeat(2**20)))
            source = b"".join(map(_as_bytes, _within_limit(chunks, path)))
    except InputError:
        raise
    except (OSError, ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path}: cannot be read: {error}") from None
    return Loaded(path, b"".join(_within_limit([_as_bytes(source)], path)))


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else bytes(content)


def _within_limit(chunks: Iterable[Any], path: Path) -> Iterator[Any]:
    size = 0
    for chunk in chunks:
        if (size := size + len(chunk)) > limits.FILE_BYTES:
            raise InputError(f"{path}: is over the limit of {_MEGABYTES} MB")
        yield chunk


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise InputError(f"{path}: is over the limit of {_MEGABYTES} MB")
        with path.open("rb") as file:
            # A pipe or a device tells no size.
            return b"".join(_within_limit(iter(lambda: file.read(2**20), b""), path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_text(path: Path, encoding: str | None = None) -> str:
    return decoded(read_bytes(path), path, encoding)


def decoded(content: bytes, path: Path, encoding: str | None = None) -> str:
    """Decodes a file's bytes, in the encoding given or found, to text with plain line ends."""
    from chardet import EncodingEra, detect  # It is slow to load.

    sample = _PLAIN_CELLS.sub(b" ", content)
    options: Any = {"encoding_era": EncodingEra.MODERN_WEB, "prefer_superset": True}
    found = encoding or detect(sample, max_bytes=limits.FILE_BYTES, **options)["encoding"]
    try:
        text = content.decode(found or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {shown(encoding)}") from None
    except UnicodeError as error:
        if not encoding and b"\0" in content:
            raise InputError(f"{path}: {NOT_READ}") from None
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"is not valid {found or 'text'}; name its encoding"
        raise InputError(f"{path}, line {line}: {cause}") from None
    if "\0" in text:
        raise InputError(f"{path}: {NOT_READ}")
    if not (text := text.lstrip("\ufeff").rstrip("\x1a")) or text.isspace():
        raise InputError(f"{path}: is empty")
    if not encoding and not text.isascii() and "utf" not in str(found).lower():
        note(
            f"is not Unicode, and is read as {found}; if names look wrong, name its encoding", path
        )
    return re.sub(r"\r{1,2}\n|\r", "\n", text)


def check_writable(path: Path) -> None:
    """Refuses a path that cannot be written, so that this shows before any long work."""
    if path.is_dir():
        raise InputError(f"{path}: is a folder; name a file")
    if not path.parent.is_dir():
        raise InputError(f"{path}: cannot be written: there is no folder {path.parent}")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"{path}: cannot be written: permission denied")


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    with replacing(path) as file:
        file.write(text.encode(encoding, "replace"))


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yields a file that replaces the one at `path` whole, or else leaves it as it was."""
    check_writable(path)
    target = path.resolve()
    temporary = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as file:  # A pipe or a device must not be replaced.
                yield file
            return
        try:
            with temporary.open("xb") as file:
                if target.exists():
                    temporary.chmod(target.stat().st_mode)
                yield file
                file.flush()
                os.fsync(file.fileno())
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
