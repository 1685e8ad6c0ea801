"""The manual's code runs and prints what it shows, and its table of operators is the grammar's."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import routewright as rw
from routewright.terms import FEATURES, OPERATORS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Blocks marked `sh` or `python` are run. Those marked `console` install, download or take long.
# One marked `output` has lines that the block before it prints.
BLOCK = re.compile(r"^```(sh|python|output)\n(.*?)^```", re.M | re.S)


def lines_of(text):
    return {line.rstrip() for line in text.splitlines()}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_a_pages_code_runs(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names, printed = {}, ""
    for language, code in BLOCK.findall(page.read_text()):
        if language == "sh":
            printed = subprocess.check_output(["sh", "-ec", code], encoding="utf-8")
        elif language == "output":
            assert lines_of(code) - {"..."} <= lines_of(printed)
        else:
            exec(code, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("row", OPERATORS.values(), ids=lambda row: row.name)
def test_the_manual_has_each_operators_row(row):
    sentence = re.sub(r"{(\w+)}", r"*\1*", row.sentence)
    numbers = "; ".join(f"*{number.name}*: {number.meaning}" for number in row.numbers)
    sort = {"Lds": "Build", "Same": "either"}.get(row.sort, row.sort)
    line = f"| `{row.signature}` | {sort} | {sentence} | {numbers} |"
    assert line in (ROOT / "docs/algebra.md").read_text()


def test_the_manual_has_each_features_row():
    page = (ROOT / "docs/formulas.md").read_text()
    assert [f.name for f in FEATURES.values() if f"| `{f.name}` | {f.meaning} |" not in page] == []


def test_the_reference_names_the_whole_public_interface():
    reference = (ROOT / "docs/reference.md").read_text()
    assert [name for name in rw.__all__ if f"`{name}" not in reference] == []


def test_the_shift_example_fills_every_shift_in_under_80_lines():
    example = ROOT / "examples/shifts.py"
    assert len(example.read_text().splitlines()) < 80
    assert b" 0 shifts unfilled" in subprocess.check_output([sys.executable, example])
