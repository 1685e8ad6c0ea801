from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import routewright as rw
from routewright.cli import options
from routewright.errors import InputError


@options.with_reading_options
def report(
    files: Annotated[
        list[str],
        Argument(help="JSON files from solve, learn, tune and bench; or an instance and its plan."),
    ],
    *,
    out: Annotated[Path, Option(help="The page to write.")] = Path("report.html"),
    tiles: options.Tiles = None,
    reading: options.Reading,
) -> None:
    """Show results on one HTML page that works offline."""
    from routewright.formats.plans.document import plan_document
    from routewright.report.page import write_report, write_report_of_files

    options.check_outputs([out], list(files))
    if all(file.lower().endswith(".json") for file in files):
        write_report_of_files(out, [Path(file) for file in files], tiles)
    elif len(files) == 2:
        plan = rw.read_plan(files[1], reading.instance(files[0]))
        write_report(out, [plan_document(plan)], tiles)
    else:
        raise InputError("give JSON files from routewright, or one instance and its plan")
    print(out)
