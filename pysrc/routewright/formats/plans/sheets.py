"""A plan as a workbook: an overview, a sheet for each driver, and the orders that have no route."""

import datetime as dt
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from routewright.formats.plans.keys import KEY
from routewright.formats.plans.past import EXACT, PAST
from routewright.formats.plans.rows import Row, Rows, TimeCell
from routewright.formats.plans.table_reading import WORKBOOK_VERSION
from routewright.formats.spreadsheet import xml_safe
from routewright.model import Instance, Schedule
from routewright.model.places import shown_details
from routewright.model.plan import Plan, notes_of
from routewright.model.schedule import AT_DEPOT

_BOLD, _WRAPPED = Font(bold=True), Alignment(vertical="top", wrap_text=True, horizontal="left")
# A driver's sheet always has these. Of the others it has those that say something.
_ALWAYS = ("stop", "name", "note", "start", "departure")


def as_bytes(plan: Plan) -> bytes:
    book, source = _Book(plan.instance), Rows(plan)
    overview = ("route", "vehicle", "stops", "departure", "end", "distance", "cost")
    remarks = [[], *([text] for text in (*plan.faults, *plan.changes, *notes_of(plan)))]
    book.add("Routes", overview, list(map(_summary, plan.schedules)), below=remarks)
    order = ("stop", "arrival", "name", *source.details, "deliver", "collect", "window", "note")
    order += ("wait", "start", "departure", "load", PAST, EXACT, KEY)
    for schedule in plan.schedules:
        rows, vehicle, number = source.of_route(schedule), schedule.vehicle, schedule.number
        title = ["route", number, "vehicle", vehicle.name]
        title += [f"{key}: {text}" for key, text in shown_details(vehicle).items()]
        headings = [key for key in order if key in _ALWAYS or any(row.get(key) for row in rows)]
        book.add(f"{number} {vehicle.name}", headings, rows, above=[title])
    for name, rows in (("Waiting", source.waiting()), ("Unserved", source.unserved())):
        if rows:
            keys = [key for key in order if any(row.get(key) for row in rows)]
            book.add(name, [*keys[:-1], EXACT, KEY] if PAST in keys else keys, rows)
    if rows := source.of_past():
        book.add("Past", ("name", "vehicle", "note", PAST, EXACT, KEY), rows)
    return book.as_bytes()


def _summary(schedule: Schedule) -> Row:
    return {
        "route": schedule.number,
        "vehicle": schedule.vehicle.name,
        "stops": sum(stop.kind not in AT_DEPOT for stop in schedule.stops),
        "departure": TimeCell(schedule.departure),
        "end": TimeCell(schedule.end),
        "distance": round(schedule.distance, 2),
        "cost": round(schedule.cost, 2),
    }


def _cut(text: str, most: int) -> str:
    """Shortens text to a length in units of UTF-16, as Excel counts."""
    return text.encode("utf-16-le")[: 2 * most].decode("utf-16-le", "ignore")


@contextmanager
def _streaming(page: Any) -> Iterator[None]:
    """Closes the temporary file into which openpyxl streams a sheet, also on a full disk."""
    try:
        yield
        page.close()
    except OSError:
        with suppress(OSError, AttributeError):
            page._writer.close()
        raise


class _Book:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._book = instance, Workbook(write_only=True)
        self._book.properties.creator = "routewright"
        self._book.properties.keywords = f"routewright-plan {WORKBOOK_VERSION}"
        units = instance.units
        self._units = {"distance": units.distance, "cost": units.cost, "wait": units.time}
        self._units |= dict.fromkeys(("deliver", "collect", "load"), " | ".join(units.load))
        moments = () if instance.clock else ("arrival", "start", "departure", "end", "window")
        self._units |= dict.fromkeys(moments, units.time)

    def add(
        self,
        title: str,
        keys: Sequence[str],
        rows: Sequence[Row],
        above: Sequence[Sequence[Any]] = (),
        below: Sequence[Sequence[Any]] = (),
    ) -> None:
        """Adds a sheet that prints one page wide, with its heading on every page."""
        allowed = re.sub(r"[\\/*?:\[\]'\s]", " ", xml_safe(title))
        page: Any = self._book.create_sheet(_cut(allowed, 31).strip())
        headings = [f"{key} ({unit})" if (unit := self._units.get(key)) else key for key in keys]
        for index, (key, heading) in enumerate(zip(keys, headings, strict=True), 1):
            longest = max(map(self._width, (heading, *(row.get(key) for row in rows))))
            page.column_dimensions[get_column_letter(index)].width = min(max(longest, 6), 40) + 2
        page.freeze_panes, page.print_title_rows = f"A{len(above) + 2}", f"1:{len(above) + 1}"
        page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
        shown = [key for key in keys if key not in (EXACT, KEY)]
        if KEY in keys:
            page.column_dimensions[get_column_letter(len(keys))].hidden = True
        if EXACT in keys:
            page.print_area = f"A1:{get_column_letter(len(shown))}{len(above) + 1 + len(rows)}"
        with _streaming(page):
            for values in (*above, headings):
                page.append(self._cells(page, values, font=_BOLD))
            for row in rows:
                wrapped = self._cells(page, map(row.get, shown), alignment=_WRAPPED)
                page.append(wrapped + self._cells(page, map(row.get, keys[len(shown) :])))
            for values in below:
                page.append(self._cells(page, values))

    def as_bytes(self) -> bytes:
        self._book.save(file := io.BytesIO())
        return file.getvalue()

    def _width(self, value: Any) -> int:
        if isinstance(value, TimeCell):
            return 16 if self._instance.day else 7
        return len(str(value or ""))

    def _cells(self, page: Any, values: Iterable[Any], **style: Any) -> list[Any]:
        found = [self._cell(page, value) for value in values]
        for cell in found:
            for name, value in style.items():
                setattr(cell, name, value)
        return found

    def _cell(self, page: Any, value: Any) -> Any:
        cell: Any = WriteOnlyCell(page)
        if isinstance(value, TimeCell):
            cell.value, cell.number_format = self._moment(value.time)
        elif isinstance(value, str):
            # Whatever it looks like, it is no formula or number, now or after it is edited.
            text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", xml_safe(value))
            cell.value = _cut(text, 32_767) or None
            cell.data_type, cell.number_format = "s" if cell.value else "n", "@"
        elif value is not None and math.isfinite(value):
            cell.value = value
        return cell

    def _moment(self, time: float) -> tuple[Any, str]:
        day = self._instance.day
        if not self._instance.clock or not 0 <= time < 1e8:
            return round(time, 6) if math.isfinite(time) else None, "0.00"
        elapsed = dt.timedelta(seconds=round(60 * time))
        if day is None:
            return elapsed, "[hh]:mm"
        return dt.datetime.combine(day, dt.time()) + elapsed, "yyyy-mm-dd hh:mm"
