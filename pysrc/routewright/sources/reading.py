"""`read`, for a file or for an instance of a public set."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from routewright.choices import Backhauls, Rounding
from routewright.formats.files import PathLike
from routewright.formats.reading import read_file
from routewright.formats.tables.options import Options
from routewright.model import Vehicle
from routewright.model.traffic import Period
from routewright.sources.sets import load_one, names_a_set


def read(
    source: PathLike | Any,
    *,
    schema: PathLike | Any | None = None,
    rounding: Rounding | None = None,
    vehicles: int | Sequence[Vehicle] | PathLike | Any | None = None,
    capacity: float | Sequence[float] | None = None,
    distances: PathLike | Any | None = None,
    times: PathLike | Any | None = None,
    speed: float | None = None,
    first: int | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    depot: str | tuple[float, float] | PathLike | Any | None = None,
    sheet: str | None = None,
    vehicles_sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    matrix_units: Mapping[str, str] | None = None,
    hidden_rows: Literal["read", "skip"] | None = None,
    backhauls: Backhauls | None = None,
    duration_balance: float | None = None,
    load_balance: float | None = None,
    waves: str | Sequence[float | str] | None = None,
    date: str | dt.date | None = None,
    roads: PathLike | Mapping[str, PathLike] | None = None,
    traffic: Sequence[Period] | PathLike | Any | None = None,
) -> Any:
    """Read a table of orders, a VROOM file, or a benchmark's file such as Solomon's or VRPLIB.

    That gives an `Instance`. The file of an assignment, of frequencies or of a roster gives that
    problem. A table that could mean two different days is refused, with the argument that picks
    each. What is only worth knowing is a warning, and is kept in the instance's `notes`.

    Args:
        source: Or an instance of a public set, such as "solomon:R101". Wherever a file is taken,
            so are its bytes, an open file, or a dict in place of JSON. A table is CSV, a workbook,
            a DataFrame, a dict of columns or a list of records.
        schema: A TOML file from `routewright inspect --out`. It says how each column is read, so
            that nothing is inferred.
        rounding: Of arcs. By default "exact", or for a public set that of its published results.
        vehicles: How many there are, a list of `Vehicle`, or a table of them.
        capacity: Of every vehicle, in the unit of the demands.
        distances: A road matrix: an array, a table, a `.npy` file, or a saved OSRM table reply.
            A table may also have rows of from, to and distance.
        times: Travel times, likewise.
        speed: Distance per hour where times are clock times or places have latitudes, and
            otherwise per unit of time.
        first: Keep only so many customers and their partners, as in Solomon's sets of 25 and 50.
        columns: The headings that are not recognised, of the orders or the vehicles, as
            `{"demand": "Kisten"}` or `{"demand (kg)": "Gewicht"}`. A field may have a list of them.
            "detail" passes a column on to the drivers, and "ignore" keeps it out of all outputs.
        depot: The name of its row, its coordinates (latitude first), or a table of depots.
        sheet: The sheet of a workbook that has the orders.
        vehicles_sheet: The sheet that has the vehicles.
        encoding: Of text files, where it is not recognised.
        decimal: The decimal mark, where a table leaves it unclear.
        date_order: Whether the day or the month comes first, where no date shows it.
        matrix_units: For a matrix that names no unit, as `{"distances": "m", "times": "s"}`.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        backhauls: This and the two balances set the fields of `Instance`.
        waves: When vehicles leave: numbers, or times as they are typed, such as "08:00,10:00".
        date: The day to take from a table that has several, as "2026-10-14" or "Monday".
        roads: An OpenStreetMap extract or the address of an OSRM server, or one for each profile.
        traffic: Periods as `Instance` takes them, a table of them, or text as in "7:00-9:00=0.6".
    """
    given = {name: value for name, value in locals().items() if name != "source"}
    if isinstance(source, str) and names_a_set(source):
        return load_one(source, **given).problem
    return read_file(source, Options(**given))
