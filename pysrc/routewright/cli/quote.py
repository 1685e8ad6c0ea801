from collections.abc import Container
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.cli.options import option
from routewright.cli.reading import ReadOptions
from routewright.errors import InputError, at
from routewright.formats import stored
from routewright.notes import note
from routewright.phrases import with_unit


def quote(
    source: options.Source,
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="XLSX, CSV or JSON.")],
    *,
    order: str | None = option(
        "Its name or id in the orders.", "the one that is new", metavar="ORDER"
    ),
    window: list[str] | None = option(
        "To price in place of its own, as 10:00-12:00; repeatable.", metavar="FROM-TO"
    ),
    now: str | None = option("What has been driven by then stays.", metavar="TIME"),
    on_board: Annotated[
        bool, Option("--on-board", help="The vehicles that are out have its goods.")
    ] = False,
    at_depot: Annotated[
        bool, Option("--at-depot", help="Send new goods, although a vehicle has left with its own.")
    ] = False,
    out: options.PlanFiles = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    news: options.Disruptions,
    reading: ReadOptions,
) -> None:
    """Price one more order in a plan, without moving any other.

    --out writes the plan with the cheapest window. Exits with 1 if the order fits in none.
    """
    from routewright.formats.now import span
    from routewright.formats.plans.initial import initial_log
    from routewright.model import Profile
    from routewright.solving.quoting import PreparedDay, apart_from

    instance = reading.case(source).instance
    files = Files(out, None, overwrite, as_json)
    files.check_for_plan(instance, [source, news.progress, *vars(reading).values()], has_past=True)
    time = options.time_of(now, instance)
    with at("--window"):
        windows = [span(text, instance) for text in window or ()]
    log = initial_log(plan_file, instance, time)
    asked = order or _only_new_order(instance, log.orders)
    told = news.arguments() | {"now": time, "on_board": on_board, "at_depot": at_depot}
    others, own_goods = apart_from(asked, told)
    prepared = PreparedDay(instance, log, others, None)
    name = prepared.labels.name_of(asked)
    quotes = prepared.quotes(asked, windows or None, (Profile(), None), own_goods)
    labels: list[str | None] = [*window] if window else [None]
    answers = [{"window": w} | _answer(each, name) for w, each in zip(labels, quotes, strict=True)]
    if best := min(filter(None, quotes), key=lambda each: each.cost, default=None):
        for path in out or []:
            best.plan.write(path, overwrite=overwrite)
        if out and window:
            chosen = window[quotes.index(best)]
            note(f"give {name} the window {chosen} in the orders too, since a re-plan goes by them")
    document = stored.labelled("quote", {"order": name, "quotes": answers})
    output.deliver(document, files, lambda: _print(answers, instance))
    raise typer.Exit(0 if best else 1)


def _print(answers: list[dict[str, Any]], instance: "rw.Instance") -> None:
    from routewright.model.schedule import minute_text

    def cells(answer: dict[str, Any]) -> list[object]:
        if not answer["fits"]:
            return ["does not fit", None, None, None]
        start = minute_text(instance, answer["start"])
        cost = with_unit(f"{answer['cost']:.2f}", instance.units.cost)
        return [answer["vehicle"], answer["route"], start, cost]

    rows = [[each["window"] or "its own", *cells(each)] for each in answers]
    output.print_table(["window", "vehicle", "route", "start", "cost"], rows, 2)


def _only_new_order(instance: "rw.Instance", known: Container[str]) -> str:
    orders = (each for row, each in instance.customers.items() if row not in instance.pairs)
    new = [each.name for each in orders if each.name not in known]
    if len(new) != 1:
        raise InputError(f"the plan does not know {len(new)} of the orders; name one with --order")
    return new[0]


def _answer(found: "rw.Quote | None", name: str) -> dict[str, Any]:
    if found is None:
        return {"fits": False}
    route = next(each for each in found.plan.schedules if each.number == found.route)
    start = next(stop.start for stop in route.stops if stop.name == name)
    facts = {"route": found.route, "vehicle": route.vehicle.name, "start": start}
    return {"fits": True, "cost": found.cost} | facts
