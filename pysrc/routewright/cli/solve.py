from pathlib import Path
from typing import Annotated

from typer import Option

import routewright as rw
from routewright.cli import options, output


@options.with_reading_options
def solve(
    source: options.Source,
    *,
    term: options.TermText = None,
    objective: options.Objective = "distance",
    time_limit: options.TimeLimit = None,
    work: options.Work = None,
    insertions: options.Insertions = None,
    seed: options.Seed = 1,
    threads: Annotated[int, Option(help="More threads find a better plan in the time.")] = 1,
    target_routes: Annotated[int | None, Option(help="With fleet, few enough routes.")] = None,
    initial: Annotated[Path | None, Option(help="A .sol or JSON plan to start from.")] = None,
    now: Annotated[
        str | None, Option(metavar="TIME", help="Lock what the initial plan has driven by then.")
    ] = None,
    out: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="Write the plan: .sol, .csv, .json or .geojson; repeatable."),
    ] = None,
    report: options.Report = None,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Plan routes for one instance."""
    from routewright.formats.plans.document import plan_document
    from routewright.report.writing import check_plan_path

    instance = reading.instance(source, objective)
    options.check_outputs([*(out or []), report], [source, term, *vars(reading).values()])
    for path in out or []:
        check_plan_path(path, instance)
    if instance.straight_lines and (instance.geographic or instance.clock):
        output.note(
            "note: straight lines stand in for roads; give --distances or --times for real ones"
        )
    plan = rw.solve(
        instance,
        term,
        objective=objective,
        time_limit=time_limit,
        work=work,
        insertions=insertions,
        seed=seed,
        threads=threads,
        target_routes=target_routes,
        initial=None if initial is None else rw.read_plan(initial, instance),
        now=None if now is None else options.moment(now, instance),
    )
    for path in out or []:
        plan.write(path)
    output.deliver(plan_document(plan), report, as_json, lambda: output.print_plan(plan))
