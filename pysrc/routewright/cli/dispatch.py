from pathlib import Path
from typing import Annotated

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.errors import at


@options.with_reading_options
def dispatch(
    source: options.Source,
    *,
    now: Annotated[str, Option(metavar="TIME", help="The wave to decide.")],
    history: options.History = None,
    sent: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="The plan of an earlier wave of the day; repeatable."),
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
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Decide what leaves with one wave, and what waits."""
    from routewright.formats.now import moment

    case = reading.case(source, objective)
    inputs = [source, term, *(history or ()), *(sent or ()), *vars(reading).values()]
    options.check_plan_outputs(case.instance, out, report, inputs, tiles)
    with at("--now"):
        time = moment(now, case.instance)
    plan = rw.dispatch(
        case.instance,
        term,
        now=time,
        history=reading.history(history, case),
        sent=sent or (),
        objective=objective,
        time_limit=time_limit,
        work=work,
        seed=seed,
        threads=threads,
    )
    output.deliver_plan(plan, out, report, as_json, tiles)
