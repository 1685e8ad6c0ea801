"""Users' own road matrices: CSV, XLSX, `.npy`, or a saved reply of OSRM's table service."""

import io
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from routewright.errors import InputError, at
from routewright.formats import stored
from routewright.formats.files import decoded, is_in_memory, loaded
from routewright.formats.roads import matrix_table, osrm
from routewright.formats.roads.labels import Aliases, arranged, order_of
from routewright.formats.tables.grid import Dialect, Grid
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.sheets import grid_in
from routewright.model import Customer, Depot
from routewright.model.matrices import Matrix, numbers, road_matrix

_SCALES = {"distances": "distance", "times": "time"}


@dataclass(frozen=True)
class _File:
    path: Path
    content: bytes

    @property
    def is_json(self) -> bool:
        start = self.content[:40].replace(b"\0", b"")
        return start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")


class Roads:
    """The sources of `distances` and `times`. An OSRM reply gives both, if it has both.

    If they are `is_real`, the instance is to ask OSRM for them.
    """

    def __init__(self, distances: Any, times: Any, dialect: Dialect, is_real: bool) -> None:
        given = {"distances": distances, "times": times}
        self.sources = {field: _loaded(each) for field, each in given.items() if each is not None}
        self._dialect, self.is_real = dialect, is_real

    @property
    def has_osrm(self) -> bool:
        return self.is_real or any(
            isinstance(each, _File) and each.is_json for each in self.sources.values()
        )

    def matrices(
        self, places: Sequence[Depot | Customer], aliases: Aliases, scales: Scales
    ) -> dict[str, Matrix]:
        known: dict[str, Matrix] = {}
        for field, source in self.sources.items():
            if not isinstance(source, _File | Grid):
                scales.factor(_SCALES[field], None, f"the {field}")
                known[field] = road_matrix(field, _in_order(field, source, aliases), len(places))
                continue
            found = self._read(field, source, places, aliases, scales)
            with at(source.label if isinstance(source, Grid) else str(source.path)):
                checked = {key: road_matrix(key, each, len(places)) for key, each in found.items()}
            known = checked | known | {field: checked[field]}
        return known

    def _read(
        self,
        field: str,
        source: _File | Grid,
        places: Sequence[Depot | Customer],
        aliases: Aliases,
        scales: Scales,
    ) -> dict[str, Any]:
        if isinstance(source, _File):
            path, content = source.path, source.content
            if content.startswith(b"\x93NUMPY"):
                scales.factor(_SCALES[field], None, f"the {field}")
                matrix = matrix_table.mirrored(_from_npy(content, path, len(places)), str(path))
                return {field: matrix_table.without_slips(matrix, str(path))}
            if source.is_json:
                reply = stored.parsed(decoded(content, path), path)
                return osrm.tables_of(reply, path, field, places, scales)
            source = grid_in(content, path, self._dialect, field)
        return {
            field: matrix_table.read_matrix(source, _SCALES[field], aliases, self._dialect, scales)
        }


def _loaded(source: Any) -> Any:
    is_file = isinstance(source, str | os.PathLike) or is_in_memory(source)
    return _File(*loaded(source)) if is_file and not hasattr(source, "columns") else source


def _in_order(field: str, source: Any, aliases: Aliases) -> Any:
    """A DataFrame is matched by its labels, as a file is."""
    matrix = numbers(field, source)
    if not hasattr(source, "columns") or matrix.shape[0] != matrix.shape[1]:
        return matrix_table.mirrored(matrix, field)
    with at("DataFrame"):
        across, down = (order_of(list(side), aliases) for side in (source.columns, source.index))
    return arranged(
        matrix_table.mirrored(matrix, field) if across == down else matrix, down, across
    )


def _from_npy(content: bytes, path: Path, places: int) -> Any:
    """The header is checked first, since NumPy would allocate whatever it claims."""
    file, npy = io.BytesIO(content), np.lib.format
    try:
        is_old = npy.read_magic(file) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(file)
        if shape == (places, places) and kind.kind in "iuf":
            return np.load(io.BytesIO(content))
    except Exception:  # A damaged header can raise nearly anything.
        raise InputError(f"{path}: is a damaged or cut-off .npy file") from None
    needed = f"{places} places need numbers in the shape ({places}, {places})"
    raise InputError(f"{path}: holds {kind} in the shape {shape}, but {needed}")
