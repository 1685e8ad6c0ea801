"""Runs the `routewright` command in a process of its own, without the cost of a new interpreter.

Each process is forked from a server that has imported the package once. The tests' own process is
not forked, since it has threads.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import routewright as rw

_PACKAGE = Path(rw.__file__).parent
_MODULES = [
    ".".join(file.relative_to(_PACKAGE.parent).with_suffix("").parts)
    for file in sorted(_PACKAGE.rglob("[!_]*.py"))
]


def run_command(arguments, folder, env=None):
    """With an `env`, a new interpreter runs the command, since some variables act at its start."""
    if env or "forkserver" not in multiprocessing.get_all_start_methods():
        command = [sys.executable, "-m", "routewright", *arguments]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, env=env)
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([*_MODULES, "openpyxl", "pytest"])
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, name) for name in ("stdout", "stderr")]
        child = context.Process(target=_main, args=(arguments, folder, dict(os.environ), files))
        child.start()
        child.join()
        return subprocess.CompletedProcess(arguments, child.exitcode, *map(Path.read_text, files))


def _main(arguments, folder, environment, files):
    from routewright.cli import main

    for descriptor, file in enumerate(files, 1):
        os.dup2(os.open(file, os.O_WRONLY | os.O_CREAT), descriptor)
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    sys.argv = ["routewright", *arguments]
    main()
