from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.cli.options import option
from routewright.cli.reading import ReadOptions
from routewright.progress_bar import progress_bar


def tune(
    sources: options.Sources,
    *,
    trials: Annotated[int, Option(help="How many the study should have in the end.")] = 40,
    repeats: Annotated[int, Option(help="Learner runs in each trial.")] = 3,
    learner_seconds: float | None = option("The work of every learner run.", "1,000 solves"),
    space: list[str] | None = option(
        "Set a range, such as pool_size=8,20; repeatable.", metavar="NAME=LOW,HIGH"
    ),
    settings: str | None = option("Settings to start from and to beat, in place of the default."),
    storage: Annotated[str, Option(help="A file or a database's URL.")] = "sqlite:///tuning.db",
    study: Annotated[str, Option(help="The study's name in the storage.")] = "routewright",
    presets: Annotated[
        bool, Option(help="Whether the paper's pools and the default are the first trials.")
    ] = True,
    out: Path | None = option("Write the result, which --settings takes."),
    report: options.Report = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    training: options.Training,
    reading: ReadOptions,
) -> None:
    """Search for the learner's best settings.

    The same command resumes the study.
    """
    import optuna

    from routewright.tuning.result import tuning_document

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    files = Files([out] if out else [], report, overwrite, as_json)
    files.check("tuning", [sources, storage.removeprefix("sqlite:///"), *vars(reading).values()])
    ranges = options.values_for(rw.SearchSpace, "range", options.pairs("space", space))
    instances = [case.problem for case in reading.cases(sources, training.objective)]
    with progress_bar("tuning") as advance:
        result = rw.tune(
            instances,
            **vars(training),
            trials=trials,
            repeats=repeats,
            learner_seconds=learner_seconds,
            space=rw.SearchSpace(**ranges) if ranges else None,
            presets=presets,
            settings=settings,
            storage=storage,
            study=study,
            on_trial=lambda trial, done: advance(done, f"trial {trial.number}"),
        )
    if out is not None:
        result.write(out, overwrite=overwrite)
    output.deliver(tuning_document(result), files, lambda: _show(result))


def _show(result: "rw.TuneResult") -> None:
    def short(value: object) -> str:
        if isinstance(value, tuple):
            return ", ".join(map(short, value))
        return f"{value:.3g}" if isinstance(value, float) else str(value)

    settings = asdict(result.best_settings).items()
    output.print_table(["setting", "best"], ((name, short(value)) for name, value in settings))
    if result.importances:
        print()
        shares = ((name, f"{share:.0%}") for name, share in result.importances.items())
        output.print_table(["parameter", "importance"], shares)
    print(f"\n{result.verdict}")
