"""Gives each column of one table its field, by its heading and by what it holds."""

import re

from routewright.errors import InputError
from routewright.formats.tables import cells
from routewright.formats.tables.dates import from_unix
from routewright.formats.tables.faults import Faults
from routewright.formats.tables.fields import DETAIL, FIELDS, GLOBE, IGNORE, PLANE, SIZES
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.headings import (
    LIKELY,
    SAID,
    Reading,
    heading_row,
    readings_of,
    simple,
)
from routewright.formats.tables.infer.guess import Guess, GuessedTable
from routewright.formats.tables.infer.presence import settle_presence
from routewright.formats.tables.options import Options
from routewright.formats.tables.parse.depots import DEPOT_WORDS
from routewright.formats.tables.parse.goods import PICKUP
from routewright.formats.tables.schema import SPELLINGS
from routewright.formats.tables.units import known_unit
from routewright.notes import note

_EXAMPLES = {
    "vehicles": "name,capacity",
    "traffic": "from,to,speed",
    "progress": "route,stop,leaves",
}
# What the cells must look like, for a heading that is only likely.
_SUITS = {"moment": "number time date", "window": "window", "flag": "flag", "time": "number time"}
_WINDOWS = {"ready": "window", "due": "window", "service": "window", "break from": "break window"}
_WINDOWS |= {"shift start": "shift", "shift end": "shift"}
TIME_OFF = re.compile(
    r"lunch|break|pause|\b(rest|no|not|except|off)\b|closed|blackout|unavail|holiday|leave"
    r"|avoid|restrict|\bnap\b|exclu|block",
    re.I,
)
_LAYOUT = re.compile(r"h[:. ]?mm|(mm?|min):(ss|sec)", re.I)
_IDENTIFIER = re.compile(r"(id|no|name|plate|reg|registration|driver|courier|carer|technician)$")
_FIGURE = re.compile(
    r"^[^€$£]*\d[^€$£]*$|^[#=]|\b(one|two|five|ten|twenty|half|short|long|h|hours?|min\w*)\b", re.I
)
# These head a figure only if there is one under them: a size may be Small, and an amount £12.
_VAGUE = ("size", "amount", "service", "returns", "collect", "range")


def guessed_table(grid: Grid, topic: str, options: Options, faults: Faults) -> GuessedTable:
    top, fields = heading_row(grid, topic, options.said)
    if not fields:
        cause = f"has no heading row of {topic}, such as {_EXAMPLES.get(topic, 'name,x,y,demand')}"
        advice = "say what each column is, as in --columns name=Kunde, for each that counts"
        other = "choose another sheet" if grid.sheet else "is it in a format that is not read?"
        raise InputError(f"{grid.label}: {cause}; {advice}; or {other}")
    table = GuessedTable(grid, top, options.hidden_rows, faults)
    # A heading that repeats is read without the number that tells it apart.
    texts = {it: it.removesuffix(f" (column {at + 1})") for it, at in table.indices.items()}
    for heading, readings in readings_of(texts, topic, options.said).items():
        is_said = bool(readings) and readings[0].rank <= SAID
        choices = [[reading] for reading in readings] if is_said else [readings]
        table.columns += (own := [_suited(table, topic, heading, each) for each in choices])
        if own[1:] and not all(column.is_used for column in own):
            both = " and ".join(column.field for column in own)
            raise InputError(f"{grid.label}: columns: {own[0].name} is both {both}; keep one")
    count = len(table.rows)
    table.drop_total()
    for column in table.columns if len(table.rows) < count else ():
        column.cells = _distinct(table, column.heading)
    if topic in ("orders", "depots"):
        _settle_orders(table)
    _choose_among_rivals(table)
    for column in table.columns:
        _settle_unit(table, column)
        if column.field == "id" and column.word.startswith("cust"):
            column.field = "customer id"
        if column.heading in ("column 1", "Unnamed: 0") and column in table.unexplained("number"):
            column.field = IGNORE  # It holds the numbers of the rows.
    if topic == "vehicles":
        _settle_vehicles(table)
    if topic in ("orders", "vehicles"):
        settle_presence(table, topic)
    return table


def _distinct(table: GuessedTable, heading: str) -> list[object]:
    return [cell for cell in dict.fromkeys(table.cells(heading)) if cell not in cells.DASHES]


def _suited(table: GuessedTable, topic: str, heading: str, readings: list[Reading]) -> Guess:
    """Picks the first reading that the cells suit. A sure one holds even if they do not."""
    guess = Guess(topic, heading, cells=_distinct(table, heading))

    def suits(reading: Reading) -> bool:
        holds = FIELDS[topic][reading.field].holds
        if holds == "flag" and guess.labels <= {"0", "1"}:
            return True
        if holds == "moment" and any(from_unix(cell) is not cell for cell in guess.cells[:2]):
            return True  # They look like phone numbers.
        is_free = holds in ("text", "typed time", "labels") or not guess.cells
        return is_free or guess.kind in _SUITS.get(holds, "number").split()

    vague = [it for it in readings if it.word in _VAGUE and it.rank > SAID]
    if vague and guess.cells and not any(_FIGURE.search(str(it)[:100]) for it in guess.cells[:200]):
        readings = [it for it in readings if it not in vague]
    sure = (each for each in readings if each.rank < LIKELY)
    if found := next(filter(suits, readings), None) or next(sure, None):
        guess.field, guess.label, guess.end, guess.unit, guess.word, guess.rank = found
    elif readings:
        guess.end = readings[0].end
    if guess.kind == "window" and guess.field in _WINDOWS and not guess.is_said:
        guess.field = DETAIL if guess.field == "service" else _WINDOWS[guess.field]
    if guess.field in ("name", "id") and table.is_hidden(heading) and not guess.is_said:
        # A hidden column still sets a rule, but it gives no text that the outputs show.
        note(f"the column of {guess.field}s is hidden, so it is not used; unhide it", table.label)
        is_order = topic != "vehicles"
        guess.field, guess.unit = ("is depot", "by name") if is_order else (IGNORE, "")
    return guess


def _settle_orders(table: GuessedTable) -> None:
    if any(column.end for column in table.columns):
        _settle_shipments(table)
    else:
        _find_types(table)
        # Under any heading, a column in which one row says Depot has the names.
        for column in () if table.first("name") else table.series(DETAIL):
            words = [str(cell).lower() for cell in table.cells(column.heading)]
            is_free = not column.is_said and not table.is_hidden(column.heading)
            if is_free and words.count("depot") == 1 and len(words) == len(table.rows):
                column.field = "name"
                break
    # Beside a closing time, a due date says the day, if anything.
    if any(column.kind == "time" for column in table.series("due")):
        for column in (it for it in table.series("due") if it.kind == "date" and not it.is_said):
            column.set_aside()
    if all(map(table.first, GLOBE)):
        for column in table.series(*PLANE):
            column.set_aside()
    for end in {column.end for column in table.columns}:
        own = (it for it in table.series("ready", "due", "window") if it.kind != "date")
        timed = (it for it in own if it.end in (end, ""))
        for column in () if any(timed) else table.unexplained("window"):
            if column.end == end and not TIME_OFF.search(column.heading):
                column.field, column.rank = "window", 0


def _settle_shipments(table: GuessedTable) -> None:
    """Lets what only one end states of the whole shipment hold for both ends."""
    for column in table.series("type"):
        column.set_aside()
    for column in table.series("date", "demand", "id", "pair", "prize", "max ride"):
        others = [it for it in table.series(column.field) if it is not column]
        if column.field == "id" and column.end and any(not it.end for it in others):
            column.set_aside()
        elif column.field == "date" and column.end == "delivery" and others:
            continue
        elif not any(it.end not in ("", column.end) for it in others):
            column.end = ""


def _find_types(table: GuessedTable) -> None:
    """Takes a column of the words pickup and delivery as the type, whatever its heading is."""
    words = {*DEPOT_WORDS, "delivery", "deliver", "d", "drop", "dropoff", "drop-off", "customer"}
    for column in table.series(DETAIL):
        pickups = set(filter(PICKUP.fullmatch, column.labels))
        is_telling = max(map(len, pickups), default=0) > 2 or simple(column.heading) == "depot"
        if is_telling and column.labels <= pickups | words and not column.is_said:
            column.field, column.label = "type", "2" if table.first("type") else ""
    for column in table.series("type"):
        if "depot" in column.heading.lower() and column.labels <= cells.FLAGS.keys():
            column.field = "is depot"
    # Under the heading `depot`, 1 may also be the number of the depot that serves a customer.
    for column in (it for it in table.series("is depot") if not it.is_sure):
        marked = [row for _, row in table.rows if cells.FLAGS.get(table.word(row, column))]
        named = [r for _, r in table.rows if table.word(r, table.first("name")) in DEPOT_WORDS]
        if 2 * len(marked) > len(table.rows) or any(row not in marked for row in named):
            column.set_aside()


def _settle_vehicles(table: GuessedTable) -> None:
    if (name := table.first("name")) and not table.first("id"):
        # Where a column of types repeats, one of ids or plates tells the vehicles apart.
        keys = (it for it in table.series(DETAIL) if _IDENTIFIER.search(simple(it.heading)))
        if key := next((it for it in keys if len(it.cells) > len(name.cells)), None):
            key.field = "id"
    for count in (it for it in table.series("count") if it.word == "number" and not it.is_said):
        is_one = len(table.rows) == 1 and max(count.numbers, default=0) < 100
        if len(count.cells) == len(table.rows) and not (is_one and not table.series(DETAIL)):
            meanings = {"for a count": ["count"], "for each one's own number": [DETAIL]}
            table.ask([count], "could say how many there are, or which it is", meanings)


def _choose_among_rivals(table: GuessedTable) -> None:
    """Picks the most telling of several columns for a name. For a figure, it asks the user.

    Amounts all stay, unless the user has chosen: each may be a dimension of its own.
    """
    best: dict[tuple[str, str], Guess] = {}
    for column in sorted(table.columns, key=lambda it: (not it.cells, it.rank)):
        if not column.is_used or column.field in ("is depot", "absent"):
            continue
        first = best.setdefault((column.key, column.end), column)
        gives_way = first.is_said and not column.is_said
        is_dimension = column.holds == "amount" and (first.unit_is_said or not gives_way)
        if first is column or is_dimension:
            continue
        is_equal = column.rank == first.rank or (first.is_said and column.is_said)
        is_name = column.holds in ("text", "labels")
        is_rival = (is_equal and column.is_sure) if is_name else (is_equal or column.is_sure)
        if is_rival and column.cells and not gives_way:
            doubt_between(table, first, column)
        column.set_aside()


def doubt_between(table: GuessedTable, one: Guess, other: Guess) -> None:
    fixes = {f"for {a.name}": b.option(DETAIL) for a, b in ((one, other), (other, one))}
    if one.holds == "amount":
        fixes["for their sum"] = " ".join(it.option(f"{it.field} sum") for it in (one, other))
    elif one.of_field.repeats and one.holds != "time":
        if one.field == "window":
            fixes["if both must hold"] = other.option("opening hours")
        fixes["if either will do"] = f"{one.option(one.key)} {other.option(f'{other.field} 2')}"
    table.doubt(f"{one.name} and {other.name} could each be the {one.key}", fixes)
    other.rank = min(other.rank, SAID)


def _settle_unit(table: GuessedTable, column: Guess) -> None:
    """Keeps what a heading says only where it bears on the figures. It may be any remark."""
    quantity, unit = column.of_field.quantity, column.unit
    if column.holds == "degrees" and "rad" in unit.lower():
        table.faults.add(table.where, f"{column.name} is in radians; give it in degrees")
    if column.topic == "traffic" and column.field == "speed":
        column.unit = "%" if "%" in unit + column.heading else ""
    elif quantity is None:
        column.unit = unit if column.field in (*SIZES, "is depot") or column.unit_is_said else ""
    elif quantity != column.holds and not column.unit_is_said:
        known = known_unit(unit, quantity)
        spelled = SPELLINGS.findall(unit.lower().replace("hh.mm", "h.mm"))
        column.unit = " ".join(spelled) or (known.symbol if known else "")
    else:
        try:
            is_telling = any(column.measure) or _LAYOUT.search(unit) or column.unit_is_said
            own = column.measure.unit if quantity == "amount" else None
            column.unit = own.symbol if own else unit if is_telling else ""
        except InputError as error:
            fix = f"name it with {column.option(column.in_unit('UNIT'))}"
            table.faults.add(table.where, f"{column.heading:.60}: {error}; {fix}")
            column.field, column.label, column.unit, column.rank = IGNORE, "", "", SAID
