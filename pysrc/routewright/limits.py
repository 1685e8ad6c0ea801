"""The most that routewright accepts. The parser holds the limits on a term."""

from routewright.errors import InputError

PLACES = 50_000
PLACES_WITH_MATRIX = 5_000
VEHICLE_TYPES = 2_000
WINDOWS = 50
BREAKS = 10
PRIORITY = 9
SUMMED_PRIORITY = 100
PROFILES = 20
THREADS = 1_024
# As many as a spreadsheet has, filled or not.
COLUMNS, LINES = 16_384, 2**20
FILE_BYTES = 300 * 2**20


def check_places(count: int, *, with_matrix: bool = False) -> None:
    most = PLACES_WITH_MATRIX if with_matrix else PLACES
    if count > most:
        which = " with a matrix" if with_matrix else ""
        raise InputError(f"{count:,} customers and depots are over the limit of {most:,}{which}")
