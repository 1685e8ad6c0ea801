from pathlib import Path
from typing import Annotated, Any

from typer import Option

import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files
from routewright.cli.options import option
from routewright.cli.reading import ReadOptions
from routewright.progress_bar import progress_bar


def bench(
    sources: options.Sources,
    *,
    term: list[str] | None = option(
        "A term, its file, or default. Repeat it to compare others with the first."
    ),
    insertions: options.Insertions = None,
    runs: Annotated[int, Option(help="Runs of each instance, with seeds from --seed up.")] = 1,
    threads: int | None = option("Runs side by side.", "all cores; 1 with a time limit"),
    client: options.Scheduler = None,
    out: list[Path] | None = option(
        "Write every run as .csv or .json, or tables as .md or .tex; repeatable."
    ),
    report: options.Report = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    limits: options.Limits,
    reading: ReadOptions,
) -> None:
    """Solve many instances, beside the published results."""
    from routewright.benchmark.published import in_the_final
    from routewright.report.bench_tables import tables_of
    from routewright.solving.solver import resolve_term

    files = Files(out, report, overwrite, as_json)
    files.check("bench", [sources, term, *vars(reading).values()])
    terms: Any = [None if each == "default" else each for each in term or ["default"]]
    for each in filter(None, terms):
        resolve_term(each)  # Before any download.
    cases: Any = reading.cases(sources, limits.objective)
    with progress_bar("solving") as advance:
        result: Any = rw.bench(
            cases,
            terms if terms[1:] else terms[0],
            **vars(limits),
            insertions=insertions,
            runs=runs,
            threads=threads,
            client=client,
            on_run=lambda run, done: advance(done, run.instance),
        )
    for path in files.out or ():
        result.write(path, overwrite=overwrite)
    document = result._document()

    def show() -> None:
        classes, *differences, _ = tables_of(document)
        output.print_table(*classes[1:])
        for table in differences:
            print(f"\n{table.title}")
            output.print_table(*table[1:])
        if finals := {case.name for case in cases if case.set == "ortec-waves"}:
            print(f"\n{in_the_final(finals)}")

    output.deliver(document, files, show)
