"""Lists the benchmarks, or runs those that are named, whole or as BENCHMARK.PART.

What a part prints is kept in results/, and printed again in place of a second run.
"""

import argparse
import time
import warnings
from importlib import import_module

from benches.runner import RESULTS, MissingRivalError, Part, markdown
from routewright.formats.files import write_text

BENCHMARKS = (
    *("waves", "others", "default", "learning", "peers", "specialists", "crowded", "cliffs"),
    *("live", "roads", "reading", "speed", "work", "cluster", "settings", "paper"),
)
MODULES = {name: import_module(f"benches.{name}") for name in BENCHMARKS}


def listing() -> str:
    return "\n".join(
        f"{name:12} {str(module.__doc__).splitlines()[0]}\n{'':12} parts: {' '.join(module.PARTS)}"
        for name, module in MODULES.items()
    )


def parts_named(wanted: str) -> dict[str, Part]:
    return {
        f"{name}.{key}": part
        for name, module in MODULES.items()
        for key, part in module.PARTS.items()
        if wanted in ("all", name, f"{name}.{key}")
    }


def run(name: str, part: Part) -> None:
    print(f"\n## {name}\n", flush=True)
    if (file := RESULTS / f"{name}.md").exists():
        print(file.read_text())
        return
    lines, started = [], time.monotonic()
    try:
        for line in markdown(part()):
            lines.append(line)
            print(line, flush=True)
    except MissingRivalError as error:
        print(f"Skipped: {error}")
        return
    write_text(file, "\n".join([*lines, f"\nIt took {time.monotonic() - started:.0f} s.\n"]))


def main() -> None:
    parser = argparse.ArgumentParser("python -m benches", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help='or "all"')
    if not (names := parser.parse_args().names):
        print(listing())
        return
    if unknown := [name for name in names if not parts_named(name)]:
        parser.error(f"there is no {unknown[0]}; without a name, all are listed")
    RESULTS.mkdir(exist_ok=True)
    warnings.simplefilter("ignore")
    for wanted in names:
        for name, part in parts_named(wanted).items():
            run(name, part)


if __name__ == "__main__":
    main()
