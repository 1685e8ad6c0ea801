from dataclasses import asdict, fields
from pathlib import Path
from typing import Annotated

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.errors import one_of


@options.with_reading_options
def tune(
    sources: options.Sources,
    *,
    objective: options.Objective = "distance",
    insertions: options.Insertions = None,
    seconds: options.Seconds = None,
    grammar: options.Grammar = "full",
    trials: Annotated[int, Option(help="How many the study should have in the end.")] = 40,
    repeats: Annotated[int, Option(help="Learner runs in each trial.")] = 3,
    learner_seconds: Annotated[
        float | None, Option(help="The work of every learner run.  [default: 1,000 solves]")
    ] = None,
    space: Annotated[
        list[str] | None,
        Option(metavar="NAME=LOW,HIGH", help="Set a range, such as pool_size=8,20; repeatable."),
    ] = None,
    settings: Annotated[
        str | None, Option(help="Settings to start from and to beat, in place of the default.")
    ] = None,
    storage: Annotated[str, Option(help="A file or a database's URL.")] = "sqlite:///tuning.db",
    study: Annotated[str, Option(help="The study's name in the storage.")] = "routewright",
    presets: Annotated[
        bool, Option(help="Whether the paper's pools and the default are the first trials.")
    ] = True,
    seed: options.Seed = 1,
    threads: options.AllThreads = None,
    scheduler: options.Scheduler = None,
    out: Annotated[Path | None, Option(help="Write the result, which --settings takes.")] = None,
    report: options.Report = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Search for the learner's best settings.

    The same command resumes the study.
    """
    import optuna

    from routewright.tuning.result import tuning_document

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    files = Files([out] if out else [], report, overwrite)
    files.check("tuning", [sources, storage.removeprefix("sqlite:///"), *vars(reading).values()])
    names = [field.name for field in fields(rw.SearchSpace)]
    given = options.pairs("space", space).items()
    ranges = {one_of("range", name, names): options.value_of(text) for name, text in given}
    instances = [case.problem for case in reading.cases(sources, objective)]
    with output.progress("tuning") as advance:
        result = rw.tune(
            instances,
            objective=objective,
            insertions=insertions,
            seconds=seconds,
            grammar=grammar,
            trials=trials,
            repeats=repeats,
            learner_seconds=learner_seconds,
            space=rw.SearchSpace(**ranges) if ranges else None,
            presets=presets,
            settings=settings,
            storage=storage,
            study=study,
            seed=seed,
            threads=threads,
            client=scheduler,
            on_trial=lambda trial, done: advance(done, f"trial {trial.number}"),
        )
    if out is not None:
        result.write(out, overwrite=overwrite)
    output.deliver(tuning_document(result), files, as_json, lambda: _show(result))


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
