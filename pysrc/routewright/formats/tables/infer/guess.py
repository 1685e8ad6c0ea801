"""A column whose meaning is being worked out, and what its cells look like."""

import dataclasses
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables import cells
from routewright.formats.tables.dates import moment_in, weekdays_in
from routewright.formats.tables.faults import Faults, option
from routewright.formats.tables.fields import DETAIL
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.headings import LIKELY, SAID, SAID_WITH_UNIT, words_in
from routewright.formats.tables.schema import Column
from routewright.formats.tables.table import Table
from routewright.formats.tables.windows import is_window

_FIGURE = re.compile(r"[-+\u2212(]?[€$£]? ?[-.]?\d[\d.,' e)]*( ?([^\W\d]{1,8}\d?|[€$£%]))?")
# Under such a heading, figures are labels, and times only record what has happened.
_LABELS = re.compile(
    r"phone|mobil|\b(tel|fax|zip|post|plz|house|address|street|city|town|country|e?mail|invoice)"
    r"|\b(ref|reference|refno|plate|registration)\b|\b(id|no|nr|number|code|year)\W*$"
    r"|\b(price|value|vat|tax|discount|balance|amount due|salary|cost cent\w+)\b"
    r"|\b(card|sku|floor|age|rating)\b|\bbatch$",
    re.I,
)
# These describe a vehicle, but an order may well be for fuel or for doors.
_OF_VEHICLES = re.compile(r"\b(fuel|engine|battery|mileage|odometer|doors|max speed)\b", re.I)
_RECORDS = re.compile(
    r"creat|updat|modifi|stamp|ordered|order date|invoice|print|export|since|expir|birth|\bdob\b"
    r"|\blast (visit|seen|order|deliver(y$|ed)|service|collected|inspection)"
    r"|\b(mot|insurance|renewal|tacho|tax|licen[cs]e|warranty|contract|payment|reported)\b",
    re.I,
)
_SAMPLE = 200


@dataclasses.dataclass(eq=False)
class Guess(Column):
    """A column whose meaning is being worked out. `cells` has each filled cell once."""

    word: str = ""
    rank: int = 0
    cells: list[Any] = dataclasses.field(default_factory=list)
    # Whether it is a capacity that was set aside, as no order has such an amount.
    is_spare_limit: bool = False

    @property
    def is_said(self) -> bool:
        return self.rank <= SAID

    @property
    def is_sure(self) -> bool:
        return self.rank < LIKELY

    @property
    def unit_is_said(self) -> bool:
        return self.rank == SAID_WITH_UNIT

    @cached_property
    def kind(self) -> str:
        """What most of its cells are: number, time, date, weekday, window, flag or text."""
        kinds = Counter(map(_kind_of, self.cells[:_SAMPLE]))
        return kinds.most_common(1)[0][0] if kinds else ""

    @property
    def may_be_rule(self) -> bool:
        harmless = _RECORDS if self.kind in ("time", "date") else _LABELS
        words = " ".join(words_in(self.heading))
        is_of_vehicle = self.topic == "vehicles" and _OF_VEHICLES.search(words)
        return not (harmless.search(words) or is_of_vehicle)

    @property
    def numbers(self) -> list[float]:
        """The cells that are bare numbers, read roughly: any comma is a decimal one."""
        texts = (str(cell).replace(",", ".").replace("\u2212", "-") for cell in self.cells)
        return [float(text) for text in texts if cells.is_number(text)]

    @cached_property
    def labels(self) -> set[str]:
        """A few of its labels in lower case, which show what an unknown column is."""
        own = self.cells[:_SAMPLE] if self.field == DETAIL else self.cells
        return {label.casefold() for cell in own for label in cells.labels(cell)}

    @property
    def name(self) -> str:
        return shown(self.heading)

    def option(self, meaning: str) -> str:
        return option(meaning, self.heading)

    def set_aside(self) -> None:
        self.field, self.label, self.unit = DETAIL, "", ""


class GuessedTable(Table[Guess]):
    """A table whose columns are being worked out."""

    def __init__(self, grid: Grid, top: int, hidden_rows: str | None, faults: Faults) -> None:
        super().__init__(grid, top, hidden_rows)
        self.faults = faults

    def doubt(self, cause: str, fixes: Mapping[str, str], columns: Iterable[Guess] = ()) -> None:
        """Records a doubt about these `columns`, with the option in `fixes` for each reading."""
        self.faults.doubt(self.where, cause, fixes)
        for column in columns:
            column.rank = SAID

    def ask(self, columns: Sequence[Guess], cause: str, meanings: Mapping[str, Any]) -> None:
        """Records a doubt between meanings of these columns, unless the user has given one."""
        if not all(column.is_said for column in columns):
            fixes = {reading: options_for(columns, own) for reading, own in meanings.items()}
            self.doubt(f"{columns[0].name} {cause}", fixes, columns)

    def could_be(self, column: Guess, cause: str, *fields: str) -> None:
        meanings = {f"for {field}": [field] for field in fields}
        self.ask([column], cause, meanings | {"if it sets no rule": [DETAIL]})

    def unexplained(self, *kinds: str) -> list[Guess]:
        """Returns the unused columns of these kinds that might yet hold a rule."""
        unused = (it for it in self.series(DETAIL) if not it.is_said and it.kind in kinds)
        return [column for column in unused if column.may_be_rule]


def _kind_of(cell: Any) -> str:
    text = cells.text(cell)[:100]
    if isinstance(cell, cells.Formula) or cells.ERROR.fullmatch(text):
        return "number"
    try:
        moment = moment_in(cell)
    except InputError:
        return "window" if is_window(cell) else "text"
    if moment:
        return "date" if moment.date and not moment.minutes else "time"
    if is_window(cell):
        return "window"
    if _FIGURE.fullmatch(text):
        # A long run of digits is a phone number or a code.
        return "text" if re.search(r"^\+\d{6}|^0\d{4}|^\d{9}", text.replace(" ", "")) else "number"
    return "flag" if text.lower() in cells.FLAGS else "weekday" if weekdays_in(text) else "text"


def options_for(columns: Sequence[Guess], meanings: Sequence[str]) -> str:
    """Writes the options that give each column its meaning, one for each heading."""
    return " ".join(dict.fromkeys(map(Guess.option, columns, meanings)))
