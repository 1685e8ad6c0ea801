from pathlib import Path
from typing import Annotated, Any

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files


@options.with_reading_options
def bench(
    sources: options.Sources,
    *,
    term: Annotated[
        list[str] | None,
        Option(help="A term, its file, or default. Repeat it to compare others with the first."),
    ] = None,
    objective: options.Objective = "distance",
    time_limit: options.TimeLimit = None,
    work: options.Work = None,
    insertions: options.Insertions = None,
    seed: options.Seed = 1,
    runs: Annotated[int, Option(help="Runs of each instance, with seeds from --seed up.")] = 1,
    threads: Annotated[
        int | None, Option(help="Runs side by side.  [default: all cores; 1 with a time limit]")
    ] = None,
    scheduler: options.Scheduler = None,
    out: Annotated[
        list[Path] | None,
        Option(help="Write every run as .csv or .json, or tables as .md or .tex; repeatable."),
    ] = None,
    report: options.Report = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Solve many instances, beside the published results."""
    from routewright.benchmark.comparison import comparison_document
    from routewright.benchmark.published import in_the_final
    from routewright.benchmark.result import bench_document
    from routewright.report.bench_tables import tables_of
    from routewright.solving.solver import resolve_term

    files = Files(out or (), report, overwrite)
    files.check("bench", [sources, term, *vars(reading).values()])
    terms: Any = [None if each == "default" else each for each in term or ["default"]]
    for each in filter(None, terms):
        resolve_term(each)  # Before any download.
    cases: Any = reading.cases(sources, objective)
    with output.progress("solving") as advance:
        result: Any = rw.bench(
            cases,
            terms if terms[1:] else terms[0],
            objective=objective,
            time_limit=time_limit,
            work=work,
            insertions=insertions,
            seed=seed,
            runs=runs,
            threads=threads,
            client=scheduler,
            on_run=lambda run, done: advance(done, run.instance),
        )
    for path in files.out:
        result.write(path, overwrite=overwrite)
    document = comparison_document(result) if terms[1:] else bench_document(result)

    def show() -> None:
        classes, *differences, _ = tables_of(document)
        output.print_table(*classes[1:])
        for table in differences:
            print(f"\n{table.title}")
            output.print_table(*table[1:])
        if finals := {case.name for case in cases if case.set == "ortec-waves"}:
            print(f"\n{in_the_final(finals)}")

    output.deliver(document, files, as_json, show)
