from typing import Any

from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.formats import stored
from routewright.phrases import printable

_LOADS = {"name": "load", "unit": "unit", "demand": "to deliver", "pickup": "to collect"}
_LOADS |= {"largest_order": "largest order", "largest_vehicle": "largest vehicle", "fleet": "fleet"}


@options.with_reading_options
def inspect(
    source: options.Source, *, as_json: options.AsJson = False, reading: options.Reading
) -> None:
    """Show how a file is understood, without solving it."""
    from routewright.formats.account import account_of

    account = account_of(*reading.understood(source))
    output.deliver(stored.labelled("inspection", account), Files(), as_json, lambda: _show(account))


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
