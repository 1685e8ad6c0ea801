from pathlib import Path
from typing import Annotated, Any

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.errors import InputError, at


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
    threads: options.MoreThreads = 1,
    target_routes: Annotated[int | None, Option(help="With fleet, few enough routes.")] = None,
    initial: Annotated[
        Path | None, Option(help="A plan to start from: XLSX, CSV, JSON or .sol.")
    ] = None,
    now: Annotated[
        str | None, Option(metavar="TIME", help="Lock what the initial plan has driven by then.")
    ] = None,
    at_depot: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A new order whose goods are on no vehicle; repeatable."),
    ] = None,
    broken: Annotated[
        list[int] | None, Option(metavar="ROUTE", help="Its vehicle has broken down; repeatable.")
    ] = None,
    progress: Annotated[
        Path | None, Option(help="A table of where the vehicles are: route, stop and leaves.")
    ] = None,
    change_cost: Annotated[
        float, Option(help="What it is worth to keep an order on its vehicle.")
    ] = 0.0,
    usual: Annotated[
        Path | None, Option(metavar="FOLDER", help="Prefer who came in these earlier plans.")
    ] = None,
    preference_cost: Annotated[
        float | None,
        Option(help="If another comes.  [default: twice a drive to the nearest neighbour]"),
    ] = None,
    earliest_finish: Annotated[
        bool, Option("--earliest-finish", help="End the last route as early as it can be.")
    ] = False,
    out: options.PlanFiles = None,
    report: options.Report = None,
    tiles: options.Tiles = None,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Plan routes for one instance, or solve one of the other problems."""
    from routewright.formats.now import moment

    instance = reading.case(source, objective).problem
    limits: dict[str, Any] = {"time_limit": time_limit, "work": work, "insertions": insertions}
    limits |= {"objective": objective, "seed": seed, "threads": threads}
    if not isinstance(instance, rw.Instance):
        news = (initial, now, at_depot, broken, progress, change_cost, usual, preference_cost)
        if any([*news, target_routes, earliest_finish, tiles]):
            raise InputError(f"{source}: is not about routing, so it takes only a term and limits")
        options.check_answer_outputs(out, report, [source, term])
        answer = rw.solve(instance, term, **limits)
        for path in out or []:
            answer.write(path)
        return output.deliver_answer(answer, report, as_json)
    options.check_plan_outputs(
        instance, out, report, [source, term, progress, *vars(reading).values()], tiles
    )
    if usual is not None:
        instance = rw.with_usual_drivers(instance, usual, preference_cost=preference_cost)
    elif preference_cost is not None:
        raise InputError("--preference-cost needs --usual; a table has the column preference cost")
    with at("--now"):
        time = None if now is None else moment(now, instance)
    plan = rw.solve(
        instance,
        term,
        **limits,
        target_routes=target_routes,
        initial=initial,
        now=time,
        at_depot=at_depot or (),
        broken=broken or (),
        earliest_finish=earliest_finish,
        progress=progress,
        change_cost=change_cost,
    )
    return output.deliver_plan(plan, out, report, as_json, tiles)
