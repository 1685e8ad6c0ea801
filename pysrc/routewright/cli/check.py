from pathlib import Path
from typing import Annotated

import typer

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.cli.reading import ReadOptions
from routewright.phrases import printable


def check(
    source: options.Source,
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="XLSX, CSV, JSON or .sol.")],
    *,
    report: options.Report = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    reading: ReadOptions,
) -> None:
    """Recompute a plan from any solver.

    Exits with 1 if it breaks a rule or leaves out a required customer.
    """
    from routewright.formats.plans.document import plan_document
    from routewright.model.plan import required_unserved

    given = reading.case(source).problem
    files = Files(None, report, overwrite, as_json)
    files.check("report", [source, plan_file, *vars(reading).values()])
    if not isinstance(plan := rw.read_plan(plan_file, given), rw.Plan):
        return output.deliver_answer(plan, files)
    missing = len(required_unserved(plan))

    def show() -> None:
        output.print_plan(plan)
        print(*map(printable, plan.faults), sep="\n", end="\n" * bool(plan.faults))
        verdict = "feasible, but incomplete" if missing else "feasible"
        print("infeasible" if plan.faults else verdict)

    output.deliver(plan_document(plan), files, show)
    raise typer.Exit(1 if plan.faults or missing else 0)
