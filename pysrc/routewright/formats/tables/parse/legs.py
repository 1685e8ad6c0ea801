"""A matrix as rows of from, to, and a distance or a time."""

import math

import numpy as np

from routewright.errors import InputError, at, shown
from routewright.formats.tables.matrices.labels import Aliases, arranged, loose, order_of
from routewright.formats.tables.options import MATRICES
from routewright.formats.tables.parse.records import Reader
from routewright.model.matrices import Matrix, road_matrix
from routewright.notes import note


def matrices_of_legs(reader: Reader, wanted: str, aliases: Aliases) -> dict[str, Matrix]:
    """Reads a table of legs as a matrix for each of its columns. An empty cell is no road."""
    table, known = reader.table, {loose(name) for names in aliases for name in names}
    for field in (it for it in ("from", "to", MATRICES[wanted]) if not table.first(it)):
        raise InputError(f"{table.where}: has no {field}; name it with --columns {field}=HEADING")
    places: dict[str, int] = {}
    legs: dict[tuple[int, int], list[float]] = {}
    for record in map(reader.record, table.rows):
        ends = [loose(record.values.get(end, "")) for end in ("from", "to")]
        figures = [record.values.get(scale, math.inf) for scale in MATRICES.values()]
        if not all(ends) or min(figures) < 0:
            record.fault("needs a place to come from, one to go to, and figures of at least 0")
        elif known.issuperset(ends):
            start, end = (places.setdefault(it, len(places)) for it in ends)
            if legs.setdefault((start, end), figures) != figures:
                record.fault("an earlier row has other figures for the same way")
    both = np.full((len(places), len(places), 2), math.nan)
    starts, finishes = np.array([*legs], dtype=int).reshape(-1, 2).T
    both[starts, finishes] = np.reshape([*legs.values()], (-1, 2))
    both[np.diag_indices(len(places))] = 0
    back = both.transpose(1, 0, 2)
    if np.isnan(both).any() and (np.isnan(both + back) | (both == back)).all():
        note("only one direction is given, so it holds for both", table.label)
        both = np.where(np.isnan(both), back, both)
    with at(table.label):
        for names in (it for it in aliases if places.keys().isdisjoint(map(loose, it))):
            raise InputError(f"has no row between {shown(names[0])} and the day's other places")
        order = order_of([*places, ""], aliases) or []
        both = arranged(both, order, order)
        for start, end in np.argwhere(np.isnan(both[:, :, 0]))[:1]:
            way = f"from {shown(aliases[start][0])} to {shown(aliases[end][0])}"
            raise InputError(f"has no row {way}; add it, with an empty cell if there is no road")
        given = (it for it in enumerate(MATRICES.items()) if table.first(it[1][1]))
        return {field: road_matrix(field, both[:, :, at], len(order)) for at, (field, _) in given}
