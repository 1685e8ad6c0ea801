from dataclasses import fields
from pathlib import Path
from typing import Annotated

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.errors import one_of
from routewright.phrases import counted


@options.with_reading_options
def learn(
    sources: options.Sources,
    *,
    objective: options.Objective = "distance",
    insertions: options.Insertions = None,
    seconds: options.Seconds = None,
    shortest: Annotated[
        float | None, Option(help="Learn for every budget from so many seconds up to --seconds.")
    ] = None,
    grammar: options.Grammar = "full",
    iterations: Annotated[int | None, Option(help="[default: 40, or as time allows]")] = None,
    time_limit: Annotated[float | None, Option(help="Seconds for all of the learning.")] = None,
    settings: Annotated[
        str | None, Option(help="One of the paper's pools, such as al2, or a file from tune.")
    ] = None,
    changes: Annotated[
        list[str] | None,
        Option("--set", metavar="NAME=VALUE", help="Change a setting, such as pool_size=20."),
    ] = None,
    start: Annotated[
        list[str] | None, Option(metavar="TERM", help="A term for the first pool; repeatable.")
    ] = None,
    seed: options.Seed = 1,
    threads: options.AllThreads = None,
    scheduler: options.Scheduler = None,
    checkpoint: Annotated[
        Path | None, Option(help="Saved every iteration; the same command resumes from it.")
    ] = None,
    out: Annotated[Path | None, Option(help="Write the result, which --term takes.")] = None,
    report: options.Report = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Breed the best algorithm for your instances and budget."""
    from routewright.learning.result import result_document
    from routewright.learning.settings import resolve_settings

    files = Files([out] if out else [], report, overwrite)
    files.check("term", [sources, checkpoint, *vars(reading).values()])
    names = [field.name for field in fields(rw.Settings)]
    changed = options.pairs("set", changes).items()
    chosen = resolve_settings(settings).replace(
        **{one_of("setting", name, names): options.value_of(text) for name, text in changed}
    )
    instances = [case.problem for case in reading.cases(sources, objective)]
    with output.progress("learning") as advance:
        result = rw.learn(
            instances,
            objective=objective,
            insertions=insertions,
            seconds=seconds,
            shortest=shortest,
            grammar=grammar,
            iterations=iterations,
            time_limit=time_limit,
            settings=chosen,
            start=start or (),
            seed=seed,
            threads=threads,
            client=scheduler,
            checkpoint=checkpoint,
            on_iteration=lambda step, done: advance(done, f"iteration {step.number}"),
        )
    if out is not None:
        result.write(out, overwrite=overwrite)
    output.deliver(result_document(result), files, as_json, lambda: _show(result))


def _show(result: "rw.LearnResult") -> None:
    print(result.term)
    if result.verdict:
        print(f"\n{result.term.pretty()}")
    if score := result.score:
        means = (
            f"cost {score.cost:.2f}, {score.routes:.2f} routes, {score.insertions:,.0f} insertions"
        )
        print(f"\nMeans over {counted(len(result.trained_on), 'training instance')}: {means}")
        if not score.within_budget:
            print(f"Even this term is over the budget of {result.budget}.")
    if result.verdict:
        print(result.verdict)
