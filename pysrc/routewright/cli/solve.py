from pathlib import Path
from typing import Annotated, Any

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.cli.options import option
from routewright.cli.reading import ReadOptions
from routewright.errors import InputError


def solve(
    source: options.Source,
    *,
    insertions: options.Insertions = None,
    target_routes: int | None = option("With fleet, few enough routes."),
    initial: Path | None = option("A plan to start from: XLSX, CSV, JSON or .sol."),
    now: str | None = option("Lock what the initial plan has driven by then.", metavar="TIME"),
    on_board: list[str] | None = option(
        "A new order whose goods are on the vehicles that are out, or on one; repeatable.",
        metavar="ORDER[=ROUTE]",
    ),
    at_depot: list[str] | None = option(
        "Send it new goods from the depot; repeatable.", metavar="ORDER"
    ),
    afresh: Annotated[
        bool, Option("--afresh", help="Forget what had happened by the time of the initial plan.")
    ] = False,
    change_cost: Annotated[
        float, Option(help="What it is worth to keep an order on its vehicle.")
    ] = 0.0,
    usual: Path | None = option("Prefer who came in these earlier plans.", metavar="FOLDER"),
    preference_cost: float | None = option(
        "If another comes.", "twice a drive to the nearest neighbour"
    ),
    earliest_finish: Annotated[
        bool, Option("--earliest-finish", help="End the last route as early as it can be.")
    ] = False,
    search: options.Search,
    news: options.Disruptions,
    files: Files,
    reading: ReadOptions,
) -> None:
    """Plan routes for one instance, or solve one of the other problems."""

    instance = reading.case(source, search.objective).problem
    limits: dict[str, Any] = vars(search) | {"insertions": insertions}
    if not isinstance(instance, rw.Instance):
        given = [initial, now, on_board, at_depot, afresh, change_cost, *vars(news).values()]
        if any([*given, usual, preference_cost, target_routes, earliest_finish, files.tiles]):
            raise InputError(f"{source}: is not about routing, so it takes only a term and limits")
        files.check("answer", [source, search.term])
        return output.deliver_answer(rw.solve(instance, **limits), files)
    inputs = [source, search.term, news.progress, *vars(reading).values()]
    files.check_for_plan(instance, inputs, has_past=initial is not None and not afresh)
    if usual is not None:
        instance = rw.with_usual_drivers(instance, usual, preference_cost=preference_cost)
    elif preference_cost is not None:
        raise InputError("--preference-cost needs --usual; a table has the column preference cost")
    plan = rw.solve(
        instance,
        **limits,
        **news.arguments(),
        target_routes=target_routes,
        initial=initial,
        now=options.time_of(now, instance),
        at_depot=at_depot or (),
        on_board=_carriers(on_board or [], instance),
        afresh=afresh,
        earliest_finish=earliest_finish,
        change_cost=change_cost,
    )
    return output.deliver_plan(plan, files)


def _carriers(given: list[str], instance: "rw.Instance") -> dict[str, Any]:
    """Reads each ORDER[=ROUTE] of --on-board. An order's name may hold an equals sign too."""
    names, routes = {place.name for place in instance.places}, dict[str, str]()
    for text in given:
        order, route = text.rsplit("=", 1) if "=" in text and text not in names else (text, "")
        if routes.setdefault(order, route) != route:
            raise InputError(f"--on-board gives {order} more than once; keep one")
    return {order: options.route_of(route) if route else None for order, route in routes.items()}
