from typing import Annotated

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.cli.options import option
from routewright.cli.reading import ReadOptions


def dispatch(
    source: options.Source,
    *,
    now: Annotated[str, Option(metavar="TIME", help="The wave to decide.")],
    history: options.History = None,
    sent: list[str] | None = option(
        "An earlier wave's plan, or none if nothing left; repeatable.", metavar="FILE"
    ),
    search: options.Search,
    files: Files,
    reading: ReadOptions,
) -> None:
    """Decide what leaves with one wave, and what waits."""

    case = reading.case(source, search.objective)
    inputs = [source, search.term, history, sent, *vars(reading).values()]
    files.check_for_plan(case.instance, inputs)
    time = options.time_of(now, case.instance)
    earlier = [None if each.lower() == "none" else each for each in sent or ()]
    past = reading.history(history, case)
    plan = rw.dispatch(case.instance, now=time, history=past, sent=earlier, **vars(search))
    output.deliver_plan(plan, files)


def replay(
    source: options.Source,
    *,
    history: options.History = None,
    search: options.Search,
    files: Files,
    reading: ReadOptions,
) -> None:
    """Play a day wave by wave, never seeing ahead. Each limit is for one wave."""
    case = reading.case(source, search.objective)
    files.check_for_plan(case.instance, [source, search.term, history, *vars(reading).values()])
    plan = rw.replay(case.instance, history=reading.history(history, case), **vars(search))
    output.deliver_plan(plan, files)
