from pathlib import Path
from typing import Annotated

from typer import Option

from routewright.cli import options, output
from routewright.errors import whole
from routewright.solving.budget import thread_count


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
    from routewright.benchmark import comparing
    from routewright.solving.solver import resolve_term

    options.check_outputs([out, report], [*sources, term])
    name = None if term is None else str(resolve_term(term)[0])
    cases = reading.cases(sources, objective)
    seeds = range(seed, seed + whole("runs", runs, 1, 10_000))
    jobs = thread_count(1 if threads is None and time_limit is not None else threads)
    limits = {"time_limit": time_limit, "work": work, "insertions": insertions}
    rows = []
    with output.progress("solving") as advance:
        for row in comparing.run_cases(
            cases, seeds, jobs, scheduler, term=term, objective=objective, **limits
        ):
            rows.append(row)
            advance(len(rows) / len(cases) / runs, row.instance)
    document = comparing.bench_document(rows, objective, name)
    if out is not None:
        comparing.write_results(out, document)

    def show() -> None:
        output.print_table(*comparing.as_table(document["classes"]))

    output.deliver(document, report, as_json, show)
