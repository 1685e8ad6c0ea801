from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import routewright as rw
from routewright.cli import options
from routewright.cli.files import Files
from routewright.cli.reading import ReadOptions
from routewright.errors import InputError


def report(
    files: Annotated[
        list[str],
        Argument(help="JSON files from solve, learn, tune and bench; or an instance and its plan."),
    ],
    *,
    out: Annotated[Path, Option(help="The page to write.")] = Path("report.html"),
    tiles: options.Tiles = None,
    overwrite: options.Overwrite = False,
    reading: ReadOptions,
) -> None:
    """Show results on one HTML page that works offline."""
    from routewright.benchmark.comparison import COMPARISON_FILE
    from routewright.benchmark.result import BENCH_FILE
    from routewright.learning.result import TERM_FILE
    from routewright.report.page import section_of, section_of_file, write_report
    from routewright.tuning.result import TUNING_FILE

    Files(report=out, overwrite=overwrite).check("report", [files, *vars(reading).values()])
    if all(file.lower().endswith(".json") for file in files):
        types = {"term": TERM_FILE, "tuning": TUNING_FILE}
        types |= {"bench": BENCH_FILE, "comparison": COMPARISON_FILE}
        sections = [section_of_file(Path(file), types, tiles) for file in files]
    elif len(files) == 2:
        result = rw.read_plan(files[1], reading.case(files[0]).problem)
        sections = [section_of(result.to_dict(), tiles)]
    else:
        raise InputError("give JSON files from routewright, or one instance and its plan")
    write_report(out, sections, tiles)
    print(out)
