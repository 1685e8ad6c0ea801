"""Users' own road matrices: a table, `.npy`, an array, or a saved reply of a routing engine."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np

from routewright.errors import InputError, at
from routewright.formats.files import Loaded
from routewright.formats.tables.faults import either
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.matrices import matrix_table, osrm
from routewright.formats.tables.matrices.labels import Aliases, arranged, order_of
from routewright.formats.tables.options import MATRICES
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.schema import Schema
from routewright.formats.tables.units import unit_of
from routewright.model.matrices import Matrix, numbers, road_matrix
from routewright.model.places import Places

_WORDS = {"m": "metres", "s": "seconds", "h": "hours"}


def matrices_in(
    sources: Mapping[str, Any], schema: Schema, places: Places, aliases: Aliases, scales: Scales
) -> dict[str, Matrix]:
    """Reads the sources of `distances` and `times`. A reply that has both gives both."""
    known: dict[str, Matrix] = {}
    for field, source in sources.items():
        own, scale = schema.table(field), MATRICES[field]
        unit = unit_of(own.unit, scale) if own.unit else None
        if isinstance(source, osrm.Reply):
            label, found = str(source.path), osrm.tables_of(source, field, places, scales)
        elif isinstance(source, Grid):
            unit = matrix_table.stated_unit(source, scale, is_needed=not unit) or unit
            matrix = matrix_table.read_matrix(source, scale, aliases, unit, own.decimal, scales)
            label, found = source.label, {field: matrix}
        else:
            if isinstance(source, Loaded):
                label, matrix = str(source.path), _from_npy(source, len(places))
            else:
                label, matrix = field, _in_order(field, source, aliases)
            found = {field: matrix * scales.factor(scale, unit) if unit else matrix}
        with at(label):
            checked = {key: road_matrix(key, each, len(places)) for key, each in found.items()}
        known = checked | known | {field: checked[field]}
    return known


def doubt_of_unit(field: str, matrix: Matrix, kilometres: Any, unit: str) -> str | None:
    """Returns a doubt if a matrix without a unit is hard to believe in the day's `unit`.

    The drives from the first place are held against their `kilometres`, if those are known.
    """
    drives, is_known = matrix[0], kilometres is not None
    if is_known:
        is_apart = np.isfinite(kilometres) & (kilometres > 0.1)
        drives = drives[is_apart] / kilometres[is_apart]
    if not len(drives := drives[np.isfinite(drives) & (drives > 0)]):
        return None
    usual = np.median(drives)
    if field == "distances":
        other = "m" if usual > (100 if is_known else 1000) else None
    # A km takes at most 25 minutes, and at least 12 seconds. Few days have drives of 5 hours.
    elif usual > (25 if is_known else 300):
        other = "s"
    else:
        other = "h" if is_known and usual < 0.2 else None
    fixes = {f"for {it}": f"--matrix-units {field}={it}" for it in (other, unit)}
    return other and either(f"the {field} name no unit, and look like {_WORDS[other]}", fixes)


def _in_order(field: str, source: Any, aliases: Aliases) -> Any:
    """Puts a matrix in the places' order. A DataFrame goes by its labels, as a file does."""
    matrix = numbers(field, source)
    if not hasattr(source, "columns") or matrix.shape[0] != matrix.shape[1]:
        return matrix_table.mirrored(matrix, field)
    with at("DataFrame"):
        across, down = (order_of(list(side), aliases) for side in (source.columns, source.index))
    whole = matrix_table.mirrored(matrix, field) if across == down else matrix
    return arranged(whole, down, across)


def _from_npy(source: Loaded, places: int) -> Any:
    """Reads a `.npy` file. Its header is checked first, since NumPy allocates what it claims."""
    file, npy, label = io.BytesIO(source.content), np.lib.format, str(source.path)
    try:
        is_old = npy.read_magic(file) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(file)
        fits = shape == (places, places) and kind.kind in "iuf"
        matrix = np.load(io.BytesIO(source.content)) if fits else None
    except Exception:  # A damaged header can raise nearly anything.
        raise InputError(f"{label}: is a damaged or cut-off .npy file") from None
    if matrix is None:
        needed = f"{places} places need numbers in the shape ({places}, {places})"
        raise InputError(f"{label}: holds {kind} in the shape {shape}, but {needed}")
    return matrix_table.without_slips(matrix_table.mirrored(matrix, label), label)
