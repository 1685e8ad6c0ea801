"""Reads an instance from a file in whichever format it has."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from routewright.errors import InputError, at, whole
from routewright.formats import cordeau, dabia, instances, pairs, solomon, vrplib
from routewright.formats.archives import archived
from routewright.formats.files import (
    NOT_READ,
    Loaded,
    as_path,
    decoded,
    files_in,
    is_in_memory,
    loaded,
    read_bytes,
)
from routewright.formats.now import moments
from routewright.formats.others import other_in
from routewright.formats.tables.faults import Faults
from routewright.formats.tables.grid import Grid, grid_from_python, grid_from_text, is_python_table
from routewright.formats.tables.infer import infer
from routewright.formats.tables.options import Options
from routewright.formats.tables.parse.day import ParsedDay, parse
from routewright.formats.tables.parse.tables import Tables
from routewright.formats.tables.schema import read_schema
from routewright.formats.tables.sources import Sources
from routewright.formats.tables.workbook import Workbook, is_workbook
from routewright.formats.traffic import with_traffic
from routewright.formats.vroom import problem
from routewright.model import Instance
from routewright.model.assignment import Other
from routewright.model.instance import part_of
from routewright.model.pairs import with_whole_pairs
from routewright.model.places import PlaceError
from routewright.model.preferences import lacks_price
from routewright.model.schedule import check_near
from routewright.notes import keeping_notes, note
from routewright.phrases import with_unit

_BENCHMARKS = (".txt", ".vrp", ".tsp", ".atsp", ".vrptw", ".dzn")
_SUFFIXES = (*_BENCHMARKS, ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".npz")
_FOREIGN = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|%PDF|\{\\rtf|\[\s*[\[{])", re.I)
# A line that could head a table: words between separators, or a lone heading for names.
_HEADINGS = r"(?im)[,;\t|][ \"']*[^\W\d]|^\W?(name|id|customer|stop)\W?$"


def read_file(source: Any, options: Options) -> Instance | Other:
    return _read_days(source, options, takes_all=False)[0][0]


def understand(source: Any, options: Options) -> tuple[Instance, Tables | None]:
    """Returns the instance, and the tables that it was made from."""
    problems, tables = _read_days(source, options, takes_all=False)
    return routing_only(problems[0]), tables


def routing_only(problem: Instance | Other) -> Instance:
    if isinstance(problem, Other):
        takers = "solve, check, report, learn, tune and bench"
        raise InputError(
            f"{problem.__problem__().name} is not about routing, so only {takers} take it"
        )
    return problem


def _read_days(
    source: Any, options: Options, takes_all: bool
) -> tuple[Sequence[Instance | Other], Tables | None]:
    """Reads a source. With `takes_all`, a table with several dates gives a day for each."""
    schema = None if options.schema is None else read_schema(options)
    given = replace(options, encoding=options.encoding or (schema.encoding if schema else None))
    faults = Faults(has_schema=schema is not None)
    with faults.gathering():
        with keeping_notes() as notes:
            label, found, is_whole = _opened(source, given)
            if is_whole and isinstance(found, Instance | Other):
                _refuse_options(options, label, found)
                return [found], None
            base = found if isinstance(found, Instance) else None
            if base and schema and schema.orders:
                raise InputError(f"{label}: is no table of orders, but the schema is for one")
            sources = Sources(label, given, schema, faults)
            sources.open_all(found if isinstance(found, Grid | Workbook) else None)
            schema = schema or infer(sources, base)
            tables = Tables(sources, schema, bool(base and base.geographic and base.straight_lines))
        days = None if base or options.date is not None else tables.days["orders"]
        dates = list(days.rows) if takes_all and days and not days.is_one else [options.date]
        made = [_instance(tables, date, base, notes) for date in dates]
    return made, tables


def _refuse_options(options: Options, label: str, found: Instance | Other) -> None:
    usual = vars(Options(encoding=options.encoding, needs_speed=options.needs_speed))
    cause = "is a saved instance" if isinstance(found, Instance) else "is not about routing"
    for name, value in vars(options).items():
        is_own = name == "rounding" and value == getattr(found, "rounding", "exact")
        if value is not usual[name] and not is_own:
            raise InputError(f"{label}: {cause}, so {name} does not apply")


def _instance(tables: Tables, date: Any, base: Instance | None, earlier: list[str]) -> Instance:
    """Makes the instance of one date. It starts with the `earlier` notes on the whole file."""
    options, label = tables.sources.options, tables.sources.label
    rules = ("rounding", "backhauls", "duration_balance", "load_balance")
    with keeping_notes(earlier) as notes:
        day = parse(tables, date, base)
    day.fields.pop("notes", None)
    day.fields |= {name: value for name in rules if (value := getattr(options, name)) is not None}
    try:
        return _finished(day, notes, options, label)
    except PlaceError as error:
        row = day.rows.get(error.name)
        where = row.where(error.name) if row else f"{label}: {error.name}"
        raise InputError(f"{where}: {error.cause}") from None


def _finished(day: ParsedDay, notes: list[str], options: Options, label: str) -> Instance:
    """Makes the instance, and then adds waves and traffic, which are read in its own times."""
    waves: dict[str, Any] = {} if options.waves is None else {"waves": [0]}
    with _blamed(label):
        made = instance = Instance(**day.fields | waves, notes=notes)
    with keeping_notes(made.notes) as notes:
        if unpriced := next(filter(lacks_price, day.fields["places"]), None):
            own = next(it for it in made.customers.values() if it.name == unpriced.name)
            cost = with_unit(f"{own.preference_cost:g}", made.units.cost)
            advice = "to set that, add the column preference cost"
            note(f"another than the preferred vehicle costs {cost}; {advice}", label)
        if waves:
            with _blamed(f"{label}: waves"):
                instance = instance.replace(waves=moments(options.waves, instance))
                for wave in instance.waves:
                    check_near(instance, wave)
        if options.traffic is not None or "traffic" in day.readers:
            instance = with_traffic(instance, options.traffic, day.readers.get("traffic"))
    if len(notes) > len(made.notes):
        instance = instance.replace(notes=notes)
    if options.first is None:
        return instance
    with at(label):
        count = whole("first", options.first, most=len(instance.customers))
    rows = with_whole_pairs(instance.pairs, {*instance.depots, *list(instance.customers)[:count]})
    return part_of(instance, rows, name=f"{instance.name}.{count}")


@contextmanager
def _blamed(label: str) -> Iterator[None]:
    """Acts as `at` does, but leaves a fault in one place to the caller, which knows its row."""
    try:
        yield
    except PlaceError:
        raise
    except InputError as error:
        raise InputError(f"{label}: {error}") from None


def read_all(path: Path, options: Options) -> list[Instance | Other]:
    """Reads every day of a file, or of the files in a folder."""
    files = [path]
    if path.is_dir():
        # A folder may hold the tables of vehicles and depots beside the days.
        tables = options.vehicles, options.depot, options.traffic, options.distances, options.times
        others = {Path(str(table)[:4000]).resolve() for table in tables}
        if not (files := [file for file in files_at(path) if file.resolve() not in others]):
            raise InputError(f"{path}: has no file that ends in {', '.join(_SUFFIXES)}")
    return [day for file in files for day in _read_days(file, options, takes_all=True)[0]]


def files_at(path: Path) -> list[Path]:
    """Returns the file itself, or those files of a folder that may hold an instance."""
    if not path.is_dir():
        return [path] if path.is_file() else []
    return list(filter(_may_hold_a_day, files_in(path)))


def _may_hold_a_day(file: Path) -> bool:
    """Tells by the suffix, and for JSON by the content, since plans and terms are JSON too."""
    if file.suffix.lower() != ".json":
        return file.suffix.lower() in _SUFFIXES
    marks = rb'"(jobs|shipments)"\s*:\s*\[|"routewright-instance"'
    return re.search(marks, read_bytes(file).replace(b"\0", b"")) is not None


def _opened(source: Any, options: Options) -> tuple[str, Grid | Workbook | Instance | Other, bool]:
    """Returns the source's name in messages, its content, and whether options may not add to it."""
    if is_python_table(source):
        return (grid := grid_from_python(source)).label, grid, False
    source = loaded(source) if is_in_memory(source) else as_path(source)
    if saved := archived(source):
        return str(getattr(source, "path", source)), saved, True
    path, content = source if isinstance(source, Loaded) else loaded(source)
    if is_workbook(content):
        return str(path), Workbook(content, path), False
    text = decoded(content, path, options.encoding)
    if _FOREIGN.match(text):
        raise InputError(f"{path}: {NOT_READ}")
    if path.suffix.lower() not in (".csv", ".tsv"):
        parse_whole = instances.parse if instances.recognises(text) else other_in
        if whole := parse_whole(text, path):
            return str(path), whole, True
        if problem.recognises(text) and not dabia.recognises(text):
            return str(path), problem.parse(text, path, options.speed, options.roads), False
        for reader in (dabia, solomon, pairs, cordeau, vrplib):
            if reader.recognises(text):
                return str(path), reader.parse(text, path), False
        is_said = options.columns or options.schema
        if not is_said and not re.search(_HEADINGS, text[:100_000]):
            raise InputError(f"{path}: {NOT_READ}")
    return str(path), grid_from_text(text, path), False
