from pathlib import Path
from typing import Annotated

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.cli.options import option
from routewright.cli.reading import ReadOptions
from routewright.phrases import counted
from routewright.progress_bar import progress_bar


def learn(
    sources: options.Sources,
    *,
    shortest: float | None = option("Learn for every budget from so many seconds up to --seconds."),
    iterations: int | None = option("[default: 40, or as time allows]"),
    time_limit: float | None = option("Seconds for all of the learning."),
    settings: str | None = option("One of the paper's pools, such as al2, or a file from tune."),
    changes: Annotated[
        list[str] | None,
        Option("--set", metavar="NAME=VALUE", help="Change a setting, such as pool_size=20."),
    ] = None,
    start: list[str] | None = option("A term for the first pool; repeatable.", metavar="TERM"),
    checkpoint: Path | None = option("Saved every iteration; the same command resumes from it."),
    out: Path | None = option("Write the result, which --term takes."),
    report: options.Report = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    training: options.Training,
    reading: ReadOptions,
) -> None:
    """Breed the best algorithm for your instances and budget."""
    from routewright.learning.result import result_document
    from routewright.learning.settings import resolve_settings

    files = Files([out] if out else [], report, overwrite, as_json)
    files.check("term", [sources, checkpoint, *vars(reading).values()])
    changed = options.values_for(rw.Settings, "setting", options.pairs("set", changes))
    chosen = resolve_settings(settings).replace(**changed)
    instances = [case.problem for case in reading.cases(sources, training.objective)]
    with progress_bar("learning") as advance:
        result = rw.learn(
            instances,
            **vars(training),
            shortest=shortest,
            iterations=iterations,
            time_limit=time_limit,
            settings=chosen,
            start=start or (),
            checkpoint=checkpoint,
            on_iteration=lambda step, done: advance(done, f"iteration {step.number}"),
        )
    if out is not None:
        result.write(out, overwrite=overwrite)
    output.deliver(result_document(result), files, lambda: _show(result))


def _show(result: "rw.LearnResult") -> None:
    print(result.term)
    if result.verdict:
        print(f"\n{result.term.pretty()}")
    if score := result.score:
        means = f"cost {score.cost:.2f}, {score.routes:.2f} routes"
        means += f", {score.insertions:,.0f} insertions"
        print(f"\nMeans over {counted(len(result.trained_on), 'training instance')}: {means}")
        if not score.within_budget:
            print(f"Even this term is over the budget of {result.budget}.")
    if result.verdict:
        print(result.verdict)
