"""Runs the code on a page of the manual."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.support.clocks import solve_by_work

ROOT = Path(__file__).parents[2]
# Blocks marked `sh` or `python` are run. Those marked `console` install, download or take long.
# One marked `output` has lines that the block before it prints.
BLOCK = re.compile(r"^```(sh|python|output)\n(.*?)^```", re.M | re.S)


def lines_of(text):
    return {line.rstrip() for line in text.splitlines()}


def run_page(page, folder, monkeypatch):
    shutil.copytree(ROOT / "examples", folder / "examples")
    monkeypatch.chdir(folder)
    solve_by_work(monkeypatch)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names, printed = {}, ""
    for language, code in BLOCK.findall(page.read_text()):
        if language == "sh":
            printed = subprocess.check_output(["sh", "-ec", code], encoding="utf-8")
        elif language == "output":
            assert lines_of(code) - {"..."} - lines_of(printed) == set(), printed
        else:
            exec(code, names)
