"""The most that routewright accepts. The parser holds the limits on a term."""

from routewright.errors import InputError

CUSTOMERS = 50_000
CUSTOMERS_WITH_MATRIX = 5_000
# There is room for so many depots beside the most customers.
_DEPOTS = 1_000
PLACES = CUSTOMERS + _DEPOTS
VEHICLE_TYPES = 2_000
WAVES = 100
# The routes of each type of vehicle are timed for each wave.
_DEPARTURES = 5_000
WINDOWS = 50
BREAKS = 10
PRIORITY = 9
SUMMED_PRIORITY = 100
PROFILES = 20
PERIODS = 300
ROAD_CLASSES = 32
ASSIGNMENT_CELLS = 2_000_000
LINKS, FREQUENCY, FREQUENCY_CELLS = 10_000, 10**9, 50_000_000
# Of the links that hard distances tie together: how many, and their ways to keep those.
TIED_LINKS, WAYS = 20, 2_000
DAYS, SHIFTS, EMPLOYEES, ROSTER_CELLS = 400, 50, 500, 60_000
# Of the rules on days on and off.
STRETCH = 31
THREADS = 1_024
# As many as a spreadsheet has, filled or not.
COLUMNS, LINES = 16_384, 2**20
FILE_BYTES = 300 * 2**20


def check_customers(count: int, *, with_matrix: bool = False) -> None:
    _check(count, "customers", 0, with_matrix)


def check_places(count: int, *, with_matrix: bool = False) -> None:
    """Refuses too many places, for a reader that does not yet know which are depots."""
    _check(count, "places", _DEPOTS, with_matrix)


def check_waves(waves: int, customers: int, types: int) -> None:
    if waves > WAVES:
        raise InputError(f"{waves:,} waves are over the limit of {WAVES}")
    if customers > CUSTOMERS_WITH_MATRIX:
        limit = f"{CUSTOMERS_WITH_MATRIX:,} with waves"
        raise InputError(f"{customers:,} customers are over the limit of {limit}")
    if waves * types > _DEPARTURES:
        product = f"{waves} waves times {types:,} types of vehicle"
        raise InputError(f"{product} are over the limit of {_DEPARTURES:,}")


def _check(count: int, what: str, depots: int, with_matrix: bool) -> None:
    most = CUSTOMERS_WITH_MATRIX if with_matrix else CUSTOMERS
    if count > most + depots:
        limit = f"{most:,}{' with a matrix' * with_matrix}"
        besides = f", and {depots:,} depots besides" * bool(depots)
        raise InputError(f"{count:,} {what} are over the limit of {limit}{besides}")
