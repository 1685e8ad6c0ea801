"""Lists the benchmarks, or runs those that are named, whole or as BENCHMARK.PART.

What a part prints is recorded in data/results/, in place of its last record.
"""

import argparse
import datetime
import platform
import re
import subprocess
import time
import warnings
from importlib import import_module
from pathlib import Path

from benches.runner import RECORDS, ROOT, WORKING, MissingRivalError, Part, markdown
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


def origin() -> str:
    """Says when, with which code and on which processor a result is measured."""
    git = ["git", "describe", "--always", "--dirty= with changes"]
    commit = subprocess.run(git, cwd=ROOT, capture_output=True, text=True).stdout.strip()
    about = Path("/proc/cpuinfo")
    model = about.exists() and re.search(r"model name\s*: (.+)", about.read_text())
    processor = model[1] if model else platform.processor() or platform.machine()
    return f"Measured on {datetime.date.today()}, at commit {commit or 'unknown'}, on {processor}."


def run(name: str, part: Part, resume: bool = False) -> None:
    print(f"\n## {name}\n", flush=True)
    file = RECORDS / f"{name}.md"
    if resume and file.exists():
        print(f"Not run again. This is its record, {file}:\n\n{file.read_text()}")
        return
    lines, started = [origin(), ""], time.monotonic()
    if any((kept := WORKING / name.partition(".")[0]).glob("*")):
        lines[0] += f" It reuses the earlier runs in {kept.relative_to(ROOT)}/."
    print(*lines, sep="\n")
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
    parser.add_argument("--resume", action="store_true", help="skip the parts that have a record")
    asked = parser.parse_args()
    if not (names := asked.names):
        print(listing())
        return
    if unknown := [name for name in names if not parts_named(name)]:
        parser.error(f"there is no {unknown[0]}; without a name, all are listed")
    warnings.simplefilter("ignore")
    for wanted in names:
        for name, part in parts_named(wanted).items():
            run(name, part, asked.resume)


if __name__ == "__main__":
    main()
