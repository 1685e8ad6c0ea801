import pickle

import pytest
from hypothesis import given, strategies as st

from routewright import InputError, Term
from tests.support.strategies import terms


@given(terms() | terms("Optimize") | terms(with_formulas=True))
def test_print_then_parse_is_the_identity(term):
    assert Term.parse(str(term)) == term == pickle.loads(pickle.dumps(term))
    assert Term.parse(term.pretty()) == term == Term.parse(term.pretty(aloud=True))
    assert all("{" not in step.sentence for step in term.steps())


def test_a_shared_step_is_printed_once():
    term = Term.parse("g = REGRET(2) REPEAT(90, MIX(3: RANDOM(5, g), 1: ROUTES(n=1, g)))")
    assert str(term) == "REPEAT(90,MIX(3:RANDOM(5,REGRET(2)),1:ROUTES(1,REGRET(2))))"
    assert term.pretty().splitlines() == [
        "build = REGRET(k=2)",
        "REPEAT(share=90,",
        "  MIX(",
        "    3: RANDOM(n=5, build),",
        "    1: ROUTES(n=1, build)))",
    ]


def test_the_papers_spellings_are_understood():
    text = "do( lds(3,2,100),\n AND(TREE (20,2), Chain(8,2)) )"
    assert str(Term.parse(text)) == "DO(LDS(3,2,100),THEN(TREE(20,2,1),CHAIN(8,2)))"


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("", 1, "expected an operator"),
        ("INSERT(5)", 8, "from 0 to 4"),
        ("INSERT(-1)", 8, "found -1"),
        ("INSERT(2.5)", 8, "found 2.5"),
        ("INSERT(3", 9, r"expected '\)'"),
        ("INSERT(3))", 10, "the end of the term"),
        ("DO(INSERT(3),INSERT(2))", 14, "an Optimize term"),
        ("FORALL(INSERT(3),CHAIN(1,1))", 8, "an LDS term"),
        ("EITHER(50,INSERT(1),CHAIN(1,1))", 21, "a Build term"),
        ("DO(INSERT(3),LSN(1,1))", 14, "unknown operator LSN"),
        ("INSERT(task)", 8, "unknown feature task; use one of tasks, effort"),
        ("INSERT(1 + demand)", 12, "demand is a feature of a task"),
        ("INSERT(tasks /)", 15, "expected a number, a feature or"),
        ("INSERT(sqrt(tasks))", 8, "unknown function sqrt"),
        ("INSERT(min(tasks))", 17, "a second value for min"),
        ("INSERT((tasks + 1, 2)", 18, r"expected '\)' in the formula"),
        ("INSERT(0 < tasks < 9)", 18, "comparisons do not chain"),
        ("INSERT(1e999 * tasks)", 8, "a number of at most 1e30"),
        ("INSERT(" + "(" * 100_000, 208, "at most 200 parts"),
        ("REPEAT(9,SLIP(1,1,CHAIN(1,1)))", 10, "SLIP is a policy"),
        ("\u2003é", 2, "found 'é'"),
        ("LOOP(99999999999999999999,CHAIN(1,1))", 6, "whole number"),
        ("LOOP(2," * 100_000, 449, "nests at most 64"),
        ("THEN(" + "CHAIN(1,1)," * 20_000, 109_995, "at most 10000 operators"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_point_at_the_column(text, column, cause):
    with pytest.raises(InputError, match=f"column {column}: .*{cause}"):
        Term.parse(text)


@pytest.mark.parametrize(
    ("text", "insertions"),
    [
        ("INSERT(3)", 1000),
        ("LDS(4,2,100)", 6000 * 4),
        ("DO(INSERT(2),CHAIN(80,2))", 1000 + 80 * 1500),
        ("LOOP(3,TREE(5,2,2))", 3 * 600 * 5 * 4),
        ("LOOP(30,LNS(10,4,LDS(3,3,9)))", 30 * 8000 * 10 / 100),
        ("FORALL(LDS(3,2,100),CHAIN(20,2))", 4000 + 4 * 30_000),
    ],
)
def test_the_estimate_follows_section_4_1(text, insertions):
    assert Term.parse(text).estimate() == insertions


@given(terms() | terms(with_formulas=True), st.data())
def test_a_damaged_term_parses_or_is_refused(term, data):
    text = str(term)
    at = data.draw(st.integers(0, len(text)))
    damaged = text[:at] + data.draw(st.text(max_size=3)) + text[at + data.draw(st.integers(0, 3)) :]
    try:
        parsed = Term.parse(damaged)
    except InputError as error:
        assert "column" in str(error)
    else:
        assert Term.parse(str(parsed)) == parsed
