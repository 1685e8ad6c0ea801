"""Reads an instance from a file in whichever format it has."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from routewright.errors import InputError, at, whole
from routewright.formats import dabia, instances, pairs, solomon, vrplib
from routewright.formats.archives import archived
from routewright.formats.day import Day, Extras, day_of_instance, day_of_table, speed_of
from routewright.formats.files import (
    NOT_READ,
    Loaded,
    as_path,
    decoded,
    is_in_memory,
    loaded,
    read_bytes,
)
from routewright.formats.now import moments
from routewright.formats.others import other_in
from routewright.formats.tables.dates import Dates
from routewright.formats.tables.grid import Dialect, Grid, grid_from_frame, grid_from_text
from routewright.formats.tables.sheets import Sheets
from routewright.formats.tables.shipments import with_a_row_for_each_end
from routewright.formats.tables.workbook import Workbook, is_workbook
from routewright.formats.traffic import with_traffic
from routewright.formats.vroom import problem
from routewright.model import Instance
from routewright.model.instance import part_of
from routewright.model.others import Other
from routewright.model.pairs import with_whole_pairs
from routewright.model.places import PlaceError
from routewright.model.preferences import lacks_price
from routewright.notes import keeping_notes, note
from routewright.phrases import with_unit

_BENCHMARKS = (".txt", ".vrp", ".tsp", ".atsp", ".vrptw", ".dzn")
_SUFFIXES = (*_BENCHMARKS, ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".npz")
_FOREIGN = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|%PDF|\{\\rtf|\[\s*[\[{])", re.I)
# A line that could head a table: words between separators, or a lone heading for names.
_HEADINGS = r"(?im)[,;\t|][ \"']*[^\W\d]|^\W?(name|id|customer|stop)\W?$"
_NO_SPEED = "has latitudes and longitudes; give a speed in km/h, or travel times, or roads"


@dataclass(frozen=True)
class Options:
    """The arguments of `read`. Without `needs_speed`, the lack of one is only a note."""

    rounding: Any = None
    vehicles: Any = None
    capacity: float | Sequence[float] | None = None
    distances: Any = None
    times: Any = None
    speed: float | None = None
    first: int | None = None
    columns: Mapping[str, str | Sequence[str]] | None = None
    depot: Any = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    hidden_rows: str | None = None
    backhauls: Any = None
    duration_balance: float | None = None
    load_balance: float | None = None
    waves: Any = None
    date: Any = None
    roads: Any = None
    traffic: Any = None
    needs_speed: bool = True


class _Saved(NamedTuple):
    """Our own file says everything."""

    instance: Instance


def read_file(source: Any, options: Options) -> Instance | Other:
    return _read_days(source, options, takes_all=False)[0][0]


def understand(source: Any, options: Options) -> tuple[Instance, Day | None]:
    """The instance, and what it was made from."""
    problem, day = _read_days(source, options, takes_all=False)[0]
    return routing_only(problem), day


def routing_only(problem: Instance | Other) -> Instance:
    if isinstance(problem, Other):
        takers = "solve, check, report, learn, tune and bench"
        raise InputError(f"{problem.name} is not about routing, so only {takers} take it")
    return problem


def _read_days(
    source: Any, options: Options, takes_all: bool
) -> Sequence[tuple[Instance | Other, Day | None]]:
    with keeping_notes() as notes:
        if not hasattr(source, "columns"):
            source = loaded(source) if is_in_memory(source) else as_path(source)
            if saved := archived(source):
                return [_as_saved(saved, str(getattr(source, "path", source)), options)]
            source = source if isinstance(source, Loaded) else loaded(source)
        found, extras = _opened(source, options)
    source = source.path if isinstance(source, Loaded) else "DataFrame"
    if isinstance(found, Other):
        _refuse_options(options, f"{source}: is not about routing", "exact")
        return [(found, None)]
    if isinstance(found, _Saved):
        return [_as_saved(found.instance, str(source), options)]
    if isinstance(found, Instance):
        if options.date is not None:
            raise InputError(f"{source}: only a table of orders has dates")
        return [_finished(partial(day_of_instance, found, str(source), extras), notes, options)]
    with keeping_notes() as more:
        dates = Dates(with_a_row_for_each_end(found, extras.dialect), extras.dialect, options.depot)

    def day(date: Any) -> Day:
        made = day_of_table(dates.grid(date), extras)
        made.fields["name"] += f" {date}" * (len(dates.days) > 1)
        made.fields["date"] = dates.label(date)
        return made

    is_all = takes_all and options.date is None and len(dates.days) > 1
    wanted = dates.days if is_all else [options.date]
    return [_finished(partial(day, date), [*notes, *more], options) for date in wanted]


def _as_saved(instance: Instance, label: str, options: Options) -> tuple[Instance, None]:
    _refuse_options(options, f"{label}: is a saved instance", instance.rounding)
    return instance, None


def _refuse_options(options: Options, cause: str, rounding: str) -> None:
    usual = vars(Options(encoding=options.encoding, needs_speed=options.needs_speed))
    for name, value in vars(options).items():
        if value is not usual[name] and (name != "rounding" or value != rounding):
            raise InputError(f"{cause}, so {name} does not apply")


def _finished(
    make: Callable[[], Day], earlier: list[str], options: Options
) -> tuple[Instance, Day]:
    """`earlier` are the notes on the file as a whole."""
    with keeping_notes(earlier) as notes:
        day = make()
        with at(day.label):
            fields = day.fields | _rules(day, options)
        for figures in day.tables:
            figures.table.note_unused_columns()
        day.scales.note_assumptions()
    fields["notes"] = notes
    if options.waves is not None:
        fields["waves"] = [0]  # They are read in the day's own times, so only once it is made.
    try:
        instance = Instance(**fields)
        notes = list(instance.notes)
        if unpriced := [place.name for place in fields["places"] if lacks_price(place)]:
            instance = _with_note_of_price(instance, unpriced[0], day.label)
            notes = list(instance.notes)
        if options.waves is not None:
            with keeping_notes() as more, at("waves"):
                instance = instance.replace(waves=moments(options.waves, instance))
            instance = instance.replace(notes=[*notes, *more])
        if options.traffic is not None:
            with keeping_notes(instance.notes) as notes:
                dialect = Dialect(
                    encoding=options.encoding,
                    decimal=options.decimal,
                    hidden_rows=options.hidden_rows,
                )
                instance = with_traffic(instance, options.traffic, dialect)
            instance = instance.replace(notes=notes)
        if options.first is not None:
            instance = _cut(instance, whole("first", options.first, most=len(instance.customers)))
    except PlaceError as error:
        where = day.rows.get(error.name, f"{day.label}: {error.name}")
        raise InputError(f"{where}: {error.cause}") from None
    except InputError as error:
        raise InputError(f"{day.label}: {error}") from None
    return instance, day


def _with_note_of_price(instance: Instance, example: str, label: str) -> Instance:
    price = next(c.preference_cost for c in instance.customers.values() if c.name == example)
    with keeping_notes(instance.notes) as notes:
        cost, advice = (
            with_unit(f"{price:g}", instance.units.cost),
            "add the column preference cost",
        )
        note(f"another than the preferred vehicle costs {cost}; to set that, {advice}", label)
    return instance.replace(notes=notes)


def read_all(path: Path, options: Options) -> list[Instance | Other]:
    """Every day of a file, or of those in a folder."""
    files = [path]
    if path.is_dir():
        # A folder may hold the tables of vehicles and depots beside the days.
        others = {
            Path(str(table)[:4000]).resolve()
            for table in (options.vehicles, options.depot, options.traffic)
        }
        if not (files := [file for file in files_at(path) if file.resolve() not in others]):
            raise InputError(f"{path}: has no file that ends in {', '.join(_SUFFIXES)}")
    return [day for file in files for day, _ in _read_days(file, options, takes_all=True)]


def files_at(path: Path) -> list[Path]:
    """The file itself, or those of the folder that may hold an instance."""
    if not path.is_dir():
        return [path] if path.is_file() else []
    visible = (file for file in sorted(path.iterdir()) if not file.name.startswith((".", "~$")))
    return [file for file in visible if file.is_file() and _may_hold_a_day(file)]


def _may_hold_a_day(file: Path) -> bool:
    """Plans, terms and matrices are JSON too."""
    if file.suffix.lower() != ".json":
        return file.suffix.lower() in _SUFFIXES
    marks = rb'"(jobs|shipments)"\s*:\s*\[|"routewright-instance"'
    return re.search(marks, read_bytes(file).replace(b"\0", b"")) is not None


def _opened(source: Any, options: Options) -> tuple[Grid | Instance | Other | _Saved, Extras]:
    dialect = Dialect(
        columns=options.columns or {},
        sheet=options.sheet,
        encoding=options.encoding,
        decimal=options.decimal,
        hidden_rows=options.hidden_rows,
        has_waves=options.waves is not None,
        has_roads=options.roads is not None,
    )
    given = ("vehicles", "capacity", "distances", "times", "speed", "depot", "roads")
    extras = Extras(dialect, **{name: getattr(options, name) for name in given})
    if not isinstance(source, Loaded):
        return grid_from_frame(source), extras
    path, content = source
    if is_workbook(content):
        return _from_sheets(Sheets(Workbook(content, path), dialect), extras, path)
    text = decoded(content, path, dialect.encoding)
    if _FOREIGN.match(text):
        raise InputError(f"{path}: {NOT_READ}")
    if path.suffix.lower() not in (".csv", ".tsv"):
        if instances.recognises(text):
            return _Saved(instances.parse(text, path)), extras
        if other := other_in(text, path):
            return other, extras
        if dabia.recognises(text):
            return dabia.parse(text, path), extras
        if problem.recognises(text):
            return problem.parse(text, path, options.speed, options.roads), extras
        for reader in (solomon, pairs, vrplib):
            if reader.recognises(text):
                return reader.parse(text, path), extras
        if not dialect.columns and not re.search(_HEADINGS, text[:100_000]):
            raise InputError(f"{path}: {NOT_READ}")
    return grid_from_text(text, path), extras


def _from_sheets(sheets: Sheets, extras: Extras, path: Path) -> tuple[Grid, Extras]:
    """The workbook's other sheets give what the user has not."""
    orders = sheets.orders()
    for name, topic in (("vehicles",) * 2, ("distances",) * 2, ("times",) * 2, ("depot", "depots")):
        given = getattr(extras, name)
        is_own = isinstance(given, str | Path) and Path(given) == path
        is_replaced = extras.roads is not None and name in ("distances", "times")
        if (given is None or is_own) and not is_replaced and (grid := sheets.take(topic)):
            extras = replace(extras, **{name: grid})  # type: ignore[arg-type]
    if isinstance(extras.vehicles, int) and (fleet := sheets.take("vehicles")):
        advice = "leave the count out, or change it on that sheet"
        raise InputError(f"{fleet.label}: has the vehicles, so a count would lose them; {advice}")
    sheets.note_unread()
    return orders, extras


def _rules(day: Day, options: Options) -> dict[str, Any]:
    names = ("rounding", "backhauls", "duration_balance", "load_balance")
    rules = {name: value for name in names if (value := getattr(options, name)) is not None}
    if day.fields.get("priorities") == "summed":
        return rules  # VROOM's reader has taken the speed.
    if (speed := speed_of(day, options.speed)) is None:
        if options.needs_speed:
            raise InputError(_NO_SPEED)
        note(_NO_SPEED, day.label)
    return rules | {"speed": speed or 1.0}


def _cut(instance: Instance, count: int) -> Instance:
    rows = with_whole_pairs(instance.pairs, {*instance.depots, *list(instance.customers)[:count]})
    return part_of(instance, rows, name=f"{instance.name}.{count}")
