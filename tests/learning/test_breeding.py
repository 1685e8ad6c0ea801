"""Mutation and crossover of terms."""

from hypothesis import given, strategies as st

import routewright as rw
from routewright.learning.breeding.diet import diet
from routewright.learning.breeding.full.stock import Stock
from routewright.learning.breeding.full.vary import Variation
from routewright.learning.breeding.paper.cross import cross
from routewright.learning.breeding.paper.mutate import mutate
from routewright.learning.job import Job, budget_from
from routewright.rng import Rng
from routewright.terms import sort_of
from tests.support.learning import PAPER
from tests.support.strategies import terms


@given(terms(among=PAPER), terms(among=PAPER), st.integers(0, 99), st.integers(1, 3), st.booleans())
def test_breeding_stays_within_the_grammar(one, other, seed, level, grow):
    rng = Rng(seed)
    for child in (mutate(one, level, grow, rng), cross(one, other, rng), diet(one, 4)):
        assert {step.operator for step in child.steps()} <= PAPER
        assert sort_of(child) == "Build"
        assert rw.Term.parse(str(child)) == child
    assert len(list(diet(one, 4).steps())) <= 4


@given(terms(among=PAPER), st.integers(0, 99))
def test_shallow_mutation_changes_only_numbers(term, seed):
    mutant = mutate(term, 1, True, Rng(seed))
    assert [step.operator for step in mutant.steps()] == [step.operator for step in term.steps()]


def test_crossover_finds_the_middle():
    one, other = (rw.Term.parse(f"LOOP({n},LNS(8,4,INSERT({i})))") for n, i in ((10, 0), (1000, 4)))
    assert str(cross(one, other, Rng(1))) == "LOOP(100,LNS(8,4,INSERT(2)))"


def test_a_term_that_repeats_a_phase_can_lose_one(days):
    walk = "WALK(50,500,30,100,1,MIX(1:LNS(8,8,INSERT(0)),1:RANDOM(5,INSERT(0))))"
    twice = rw.Term.parse(f"DO(INSERT(0),THEN({walk},{walk}))")
    job = Job(
        tuple(days), (None,) * 4, "distance", budget_from(None, 0.01), "full", rw.Settings(), 1
    )
    variation = Variation(Stock(job, Rng(1)), job.operators, lambda term: term, Rng(2))
    assert f"DO(INSERT(0),{walk})" in {str(variation.mutant(twice, 3)) for _ in range(40)}
