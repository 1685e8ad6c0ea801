"""An instance as NumPy's `.npz`: its JSON document, and beside that each matrix as an array."""

import io
import zipfile
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.formats import stored
from routewright.formats.files import Loaded, replacing
from routewright.formats.instances import INSTANCE_FILE, instance_document, instance_in
from routewright.formats.validation import valid
from routewright.model import Instance

_DOCUMENT = "routewright-instance"
_MATRICES = ("distances", "times", "road_classes")
# An array's file has a header of some hundred bytes before its cells.
_HEADER = 4096
# A ZIP file has the name of its first member here.
_NAME_OFFSET = 30


def write_archive(instance: Instance, path: Path) -> None:
    arrays: dict[str, Any] = {}

    def keep(matrix: Any) -> str:
        arrays[name := f"matrix-{len(arrays)}"] = matrix
        return name

    text = stored.as_text(instance_document(instance, keep), indent=None).encode(errors="replace")
    if len(text) > limits.FILE_BYTES:
        raise InputError(f"{path}: would be too large to read back; leave out some details")
    members: dict[str, Any] = {_DOCUMENT: np.frombuffer(text, np.uint8), **arrays}
    with replacing(path) as file:
        np.savez(file, **members)


def archived(source: Loaded | Path) -> Instance | None:
    """Returns the instance if the source is such an archive. A path is not loaded first, since its
    matrices may well be over the limit on a file."""
    if isinstance(source, Loaded):
        return _opened(io.BytesIO(source.content), source.path)
    try:
        if not source.is_file():
            return None
        with source.open("rb") as file:
            return _opened(file, source)
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror}") from None


def _opened(file: BinaryIO, path: Path) -> Instance | None:
    if file.read(100).find(_DOCUMENT.encode()) != _NAME_OFFSET:
        return None
    text = _array(file, path, _DOCUMENT, limits.FILE_BYTES).tobytes().decode(errors="replace")
    document = stored.checked(stored.parsed(text, path), path, "instance")
    with at(str(path)):
        valid(document, INSTANCE_FILE)
        profiles = list(document.get("profiles", {}).values())
        whole("the number of profiles", len(profiles), most=limits.PROFILES)
        named = [(it, key) for it in (document, *profiles) for key in it.keys() & _MATRICES]
        limits.check_places(count := len(document["places"]), with_matrix=bool(named))
    for owner, key in named:
        owner[key] = _array(file, path, owner[key], 8 * count**2)
    return instance_in(document, path)


def _array(file: BinaryIO, path: Path, name: object, most_bytes: int) -> Any:
    member, largest = f"{name}.npy", most_bytes + _HEADER
    try:
        with zipfile.ZipFile(file) as archive, archive.open(member) as content:
            if archive.getinfo(member).file_size > largest:
                raise ValueError(f"{member} is larger than it can be")
            return np.lib.format.read_array(content, allow_pickle=False)
    except Exception as error:  # Only zipfile and NumPy run here, and they have a dozen errors.
        raise InputError(f"{path}: is a damaged archive ({error})") from None
