from pathlib import Path
from typing import Annotated, Any

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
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
    on_board: Annotated[
        list[str] | None,
        Option(
            metavar="ORDER[=ROUTE]",
            help="A new order whose goods are on the vehicles that are out, or on one; repeatable.",
        ),
    ] = None,
    at_depot: Annotated[
        list[str] | None,
        Option(metavar="ORDER", help="Send it new goods from the depot; repeatable."),
    ] = None,
    broken: options.Broken = None,
    progress: options.Progress = None,
    late_cost: options.LateCost = None,
    afresh: Annotated[
        bool, Option("--afresh", help="Forget what had happened by the time of the initial plan.")
    ] = False,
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
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Plan routes for one instance, or solve one of the other problems."""
    from routewright.formats.now import moment

    instance = reading.case(source, objective).problem
    limits: dict[str, Any] = {"time_limit": time_limit, "work": work, "insertions": insertions}
    files = Files(out or (), report, overwrite, tiles)
    limits |= {"objective": objective, "seed": seed, "threads": threads}
    if not isinstance(instance, rw.Instance):
        news = (initial, now, at_depot, broken, progress, change_cost, usual, preference_cost)
        if any([*news, on_board, late_cost, afresh, target_routes, earliest_finish, tiles]):
            raise InputError(f"{source}: is not about routing, so it takes only a term and limits")
        files.check("answer", [source, term])
        return output.deliver_answer(rw.solve(instance, term, **limits), files, as_json)
    inputs = [source, term, progress, *vars(reading).values()]
    files.check_for_plan(instance, inputs, has_past=initial is not None and not afresh)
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
        on_board=_carriers(on_board or [], instance),
        broken=list(map(options.route_of, broken or ())),
        late_cost=late_cost,
        afresh=afresh,
        earliest_finish=earliest_finish,
        progress=progress,
        change_cost=change_cost,
    )
    return output.deliver_plan(plan, files, as_json)


def _carriers(given: list[str], instance: "rw.Instance") -> dict[str, Any]:
    """For each order, its route or None. A name may hold an equals sign of its own."""
    names = {place.name for place in instance.places}
    split = (
        text.rsplit("=", 1) if "=" in text and text not in names else (text, "") for text in given
    )
    routes: dict[str, str] = {}
    for order, route in split:
        if routes.setdefault(order, route) != route:
            raise InputError(f"--on-board gives {order} more than once; keep one")
    return {order: options.route_of(route) if route else None for order, route in routes.items()}
