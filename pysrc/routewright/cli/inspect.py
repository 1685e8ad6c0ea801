from pathlib import Path
from typing import Any

from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.cli.options import option
from routewright.cli.reading import ReadOptions
from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import write_text
from routewright.phrases import printable

_LOADS = {"name": "load", "unit": "unit", "demand": "to deliver", "pickup": "to collect"}
_LOADS |= {"largest_order": "largest order", "largest_vehicle": "largest vehicle", "fleet": "fleet"}


def inspect(
    source: options.Source,
    *,
    out: Path | None = option("Save the schema as .toml, for --schema.", metavar="FILE"),
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    reading: ReadOptions,
) -> None:
    """Show how a file is understood, without solving it, and save that as a schema."""
    from routewright.formats.account import account_of

    instance, tables = reading.understood(source)
    if out is not None:
        if tables is None or not tables.schema.tables:
            raise InputError(f"{source}: is no table, so it has no schema to save")
        # A schema may have been edited, so it is replaced only by the same text.
        text = tables.schema.as_text()
        is_same = out.is_file() and out.read_bytes() == text.encode()
        files = Files([out], overwrite=overwrite or is_same)
        files.check("schema", [source, *vars(reading).values()])
        write_text(out, text)
    account = account_of(instance, tables)
    document = stored.labelled("inspection", account)
    output.deliver(document, Files(as_json=as_json), lambda: _show(account))


def _show(account: dict[str, Any]) -> None:
    for table in account["tables"]:
        print(printable(table["source"]))
        keys = ("heading", "field", "unit", "example")
        rows = ([column[key] for key in keys] for column in table["columns"])
        output.print_table(["column", "is read as", "unit", "first value"], rows, text=4)
        print()
    for name, text in account["summary"].items():
        print(printable(f"{name}: {text}"))
    if account["loads"]:
        rows = ([_figure(load[key]) for key in _LOADS] for load in account["loads"])
        print()
        output.print_table(list(_LOADS.values()), rows, text=2)
    for finding in account["findings"]:
        print(printable(finding))


def _figure(value: Any) -> str:
    return "no limit" if value is None else value if isinstance(value, str) else f"{value:,.10g}"
