from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import routewright as rw
from routewright.cli import options
from routewright.cli.files import Files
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
    overwrite: options.Overwrite = False,
    reading: options.Reading,
) -> None:
    """Show results on one HTML page that works offline."""
    from routewright.formats.answers import answer_document
    from routewright.formats.plans.document import plan_document
    from routewright.report.page import section_of, write_report, write_report_of_files

    Files(report=out, overwrite=overwrite).check("report", [files, *vars(reading).values()])
    if all(file.lower().endswith(".json") for file in files):
        write_report_of_files(out, [Path(file) for file in files], tiles)
    elif len(files) == 2:
        problem = reading.case(files[0], "distance").problem
        if isinstance(problem, rw.Instance):
            write_report(
                out, [section_of(plan_document(rw.read_plan(files[1], problem)), tiles)], tiles
            )
        else:
            write_report(out, [section_of(answer_document(rw.read_plan(files[1], problem)), None)])
    else:
        raise InputError("give JSON files from routewright, or one instance and its plan")
    print(out)
