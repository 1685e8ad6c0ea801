"""The manual's code runs and prints what it shows, and its table of operators is the grammar's."""

import re

import pytest

import routewright as rw
from routewright.terms import FEATURES, OPERATORS
from tests.support.pages import BLOCK, ROOT, run_page

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
# test_roads.py runs the tutorial, and the first term takes half a minute to learn.
WITH_CODE = [
    pytest.param(page, marks=[pytest.mark.slow] if page.name == "first-term.md" else [])
    for page in PAGES
    if BLOCK.search(page.read_text()) and page.name != "tutorial.md"
]


@pytest.mark.parametrize("page", WITH_CODE, ids=lambda page: page.name)
def test_a_pages_code_runs(page, tmp_path, monkeypatch):
    run_page(page, tmp_path, monkeypatch)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page.read_text()):
        headings = re.findall(r"^#+ (.+)", (page.parent / (target or page.name)).read_text(), re.M)
        assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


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
