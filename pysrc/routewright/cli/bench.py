from pathlib import Path
from typing import Annotated, Any

from typer import Option

import routewright as rw
from routewright.cli import options, output


@options.with_reading_options
def bench(
    sources: options.Sources,
    *,
    term: options.TermText = None,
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
    out: Annotated[Path | None, Option(help="Write every run, as .csv or .json.")] = None,
    report: options.Report = None,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Solve many instances, beside the published results."""
    from routewright.benchmark.bench import bench_document
    from routewright.benchmark.comparing import as_table
    from routewright.benchmark.published import in_the_final
    from routewright.solving.solver import resolve_term

    options.check_outputs([out, report], [*sources, term])
    if term is not None:
        resolve_term(term)  # Before any download.
    cases: Any = reading.cases(sources, objective)
    with output.progress("solving") as advance:
        result = rw.bench(
            cases,
            term,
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
    if out is not None:
        result.write(out)
    document = bench_document(result)

    def show() -> None:
        output.print_table(*as_table(document["classes"]))
        if finals := {run.instance for run in result if run.set == "ortec-waves"}:
            print(f"\n{in_the_final(finals)}")

    output.deliver(document, report, as_json, show)
