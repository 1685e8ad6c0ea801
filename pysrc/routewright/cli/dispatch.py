from typing import Annotated

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.errors import at


@options.with_reading_options
def dispatch(
    source: options.Source,
    *,
    now: Annotated[str, Option(metavar="TIME", help="The wave to decide.")],
    history: options.History = None,
    sent: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="An earlier wave's plan, or none if nothing left; repeatable."),
    ] = None,
    term: options.TermText = None,
    objective: options.Objective = "distance",
    time_limit: options.TimeLimit = None,
    work: options.Work = None,
    seed: options.Seed = 1,
    threads: options.MoreThreads = 1,
    out: options.PlanFiles = None,
    report: options.Report = None,
    tiles: options.Tiles = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Decide what leaves with one wave, and what waits."""
    from routewright.formats.now import moment

    case = reading.case(source, objective)
    files = Files(out or (), report, overwrite, tiles)
    files.check_for_plan(case.instance, [source, term, history, sent, *vars(reading).values()])
    with at("--now"):
        time = moment(now, case.instance)
    plan = rw.dispatch(
        case.instance,
        term,
        now=time,
        history=reading.history(history, case),
        sent=[None if each.lower() == "none" else each for each in sent or ()],
        objective=objective,
        time_limit=time_limit,
        work=work,
        seed=seed,
        threads=threads,
    )
    output.deliver_plan(plan, files, as_json)
