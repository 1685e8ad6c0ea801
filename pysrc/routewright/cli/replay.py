import routewright as rw
from routewright.cli import options, output
from routewright.cli.files import Files


@options.with_reading_options
def replay(
    source: options.Source,
    *,
    history: options.History = None,
    term: options.TermText = None,
    objective: options.Objective = "distance",
    time_limit: options.TimeLimit = None,
    work: options.Work = None,
    seed: options.Seed = 1,
    threads: options.MoreThreads = 1,
    out: options.PlanFiles = None,
    report: options.Report = None,
    tiles: options.Tiles = None,
    overwrite: options.Overwrite = False,
    as_json: options.AsJson = False,
    reading: options.Reading,
) -> None:
    """Play a day wave by wave, never seeing ahead. Each limit is for one wave."""
    case = reading.case(source, objective)
    files = Files(out or (), report, overwrite, tiles)
    files.check_for_plan(case.instance, [source, term, history, *vars(reading).values()])
    plan = rw.replay(
        case.instance,
        term,
        history=reading.history(history, case),
        objective=objective,
        time_limit=time_limit,
        work=work,
        seed=seed,
        threads=threads,
    )
    output.deliver_plan(plan, files, as_json)
