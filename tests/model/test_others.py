"""Assignment, frequencies and rosters: the search, the checker and brute force agree."""

import itertools
import math
import pickle
import random

import pytest
from hypothesis import given, settings, strategies as st

import routewright as rw
from routewright.model.problems import problem_of
from tests.support import others
from tests.support.core import searched
from tests.support.strategies import terms

WORK = 20_000_000
KINDS = {
    "assignment": (others.random_assignment, others.best_assignment),
    "frequency": (others.random_frequencies, others.best_frequencies),
    "rosters": (others.random_roster, others.best_roster),
}
each_kind = pytest.mark.parametrize("kind", KINDS)
pytestmark = pytest.mark.filterwarnings("ignore:no answer was found")


@each_kind
@pytest.mark.parametrize("seed", range(40))
def test_tiny_problems_reach_the_optimum_or_say_that_there_is_none(kind, seed):
    make, best = KINDS[kind]
    answer = rw.solve(problem := make(seed), work=WORK)
    assert (answer.cost if answer.feasible else math.inf) == pytest.approx(best(problem))
    assert answer.feasible != bool(answer.faults)


@each_kind
@settings(max_examples=max(300, settings().max_examples))
@given(terms(), st.integers(0, 10**6), st.integers(1, 12), st.sampled_from([1, 1, 2]))
def test_the_search_and_the_checker_agree_under_any_term(kind, term, seed, size, threads):
    problem = KINDS[kind][0](seed, size)
    found = searched(problem_of(problem).native(), term, 1_000_000, seed, threads=threads)
    answer = rw.check(problem, choices := problem_of(problem).choices(found["contents"]))
    if None not in choices:
        gains = sum(min(0, *own) for own in zip(*getattr(problem, "costs", ()), strict=True))
        assert (answer.faults, answer.cost) == ((), pytest.approx(found["cost"] + gains, abs=1e-6))


@pytest.mark.parametrize("seed", range(25))
def test_the_checker_allows_just_the_lines_that_brute_force_does(seed):
    roster = others.random_roster(seed, 1)
    allowed = set(others.lines_for(roster, "nurse 0"))
    for line in itertools.islice(itertools.product("EL.", repeat=7), seed % 5, None, 5):
        answer = rw.check(roster, [[None if shift == "." else shift for shift in line]])
        assert answer.feasible == ("".join(line) in allowed)


def _planted_roster(seed, days):
    """Returns a roster of one employee, and a line around which its rules were drawn tightly."""
    rng = random.Random(seed)
    lengths = rng.choice([(480, 720), (480, 600, 720), (450, 480, 505, 690)])
    shifts = {f"s{n}": rng.choice(lengths) for n in range(rng.randint(2, 9))}
    usual = min(shifts, key=shifts.get)
    forbidden = [
        (a, b)
        for a, b in itertools.product(shifts, repeat=2)
        if b != usual and rng.random() < (0.9 if shifts[b] > shifts[usual] else 0.3)
    ]
    on, off = (rng.randint(1, 3), rng.randint(4, 6)), rng.randint(1, 3)
    eagerness, line = rng.choice([0.3, 0.8, 1]), []
    while len(line) < days:
        line += [None] * (off if rng.random() < eagerness else rng.randint(off, 8))
        for _ in range(on[1] if rng.random() < eagerness else rng.randint(*on)):
            allowed = [shift for shift in shifts if (line[-1], shift) not in forbidden]
            rng.shuffle(allowed)
            line.append(max(allowed, key=shifts.get) if rng.random() < eagerness else allowed[0])
    line = line[:days]
    minutes, slack = sum(shifts[shift] for shift in line if shift), rng.choice([0, 0, 1, 2])
    rules = {
        "min_minutes": max(0, minutes - 240 * slack),
        "max_minutes": minutes + rng.choice([0, 240, 720]),
        "min_days_on": on[0],
        "max_days_on": on[1],
        "min_days_off": off,
        "max_weekends": sum(any(line[day : day + 2]) for day in range(5, days, 7)),
        "max_shifts": {s: min(days, line.count(s) + slack) for s in shifts if rng.random() < 0.7},
        "days_off": [day for day in range(days) if not line[day] and rng.random() < 0.2],
    }
    cover = [(day, shift, 1, 100, 1) for day in range(days) for shift in shifts]
    return rw.Roster(days, shifts, {"A": rules}, cover, forbidden=forbidden), line


@pytest.mark.parametrize(("days", "count"), [(28, 50), (91, 160), (182, 90), (364, 40)])
def test_a_roster_that_exists_is_found(days, count):
    for seed in range(count):
        roster, line = _planted_roster(seed, days)
        assert rw.check(roster, [line]).feasible
        assert rw.solve(roster, work=0).faults == (), seed


def test_a_year_with_tight_hours_gets_lines():
    shifts = {"E": 480, "L": 480, "N": 600, "W": 720}
    rules = {"min_minutes": 111_120, "max_minutes": 112_320, "max_weekends": 26}
    rules |= {
        "max_days_on": 5,
        "min_days_on": 2,
        "min_days_off": 2,
        "max_shifts": {"N": 20, "W": 9},
    }
    staff = {str(n): rules | {"days_off": range(n, 364, 11)} for n in range(4)}
    cover = [(day, shift, 1, 100, 1) for day in range(364) for shift in shifts]
    assert rw.solve(rw.Roster(364, shifts, staff, cover, (), [("N", "E")]), work=WORK).feasible


@pytest.mark.parametrize(
    ("problem", "rule"),
    [
        (rw.GeneralisedAssignment([[1, 1]], [[3, 3]], [5]), "at least 6, and there is 5"),
        (rw.GeneralisedAssignment([[1, 1]], [[1, 9]], [5]), "none that may take task 2 has the"),
        (rw.FrequencyAllocation([[1], [5]], [(0, 1, 3)]), "hard distances between links 1 and 2"),
        (
            rw.Roster(3, {"D": 480}, {"Ann": {"min_minutes": 1000, "days_off": [1]}}, []),
            "no line of work was found that keeps the rules of Ann",
        ),
    ],
)
def test_a_problem_without_an_answer_names_the_rule(problem, rule):
    with pytest.warns(UserWarning, match=rule):
        answer = rw.solve(problem, work=WORK)
    assert (answer.feasible, bool(answer.unserved)) == (False, True)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rw.GeneralisedAssignment([[1, 2]], [[1]], [5]), "a row of equal length"),
        (lambda: rw.GeneralisedAssignment([], [], []), "there must be one"),
        (lambda: rw.GeneralisedAssignment([[1]], [[-1]], [5]), r"loads\[0\]\[0\] must be at least"),
        (lambda: rw.GeneralisedAssignment([[math.nan]], [[1]], [5]), r"costs\[0\]\[0\] must be a"),
        (lambda: rw.FrequencyAllocation([[1], []]), r"frequencies\[1\]"),
        (lambda: rw.FrequencyAllocation([[1], [2]], [(0, 2, 1)]), r"hard\[0\]: a link must be"),
        (lambda: rw.FrequencyAllocation([[1], [2]], (), [(0, 1, 1)]), r"soft\[0\]: expected"),
        (
            lambda: rw.FrequencyAllocation([range(99)] * 12, [(n, n + 1, 1) for n in range(11)]),
            "the limit is 20 links, with 2,000 ways",
        ),
        (lambda: rw.Roster(7, {"D": 480}, {"Ann": {"max_hours": 4}}, []), "Ann: unknown rule"),
        (lambda: rw.Roster(7, {"D": 480}, {}, [(7, "D", 1, 1, 1)]), r"cover\[0\]: the day must be"),
        (lambda: rw.Roster(7, {"D": 480}, {}, [], [("Bo", 1, "D", 1)]), "unknown employee 'Bo'"),
        (lambda: rw.Roster(7, ["D"], {}, []), "shifts must be a dict by names"),
        (lambda: rw.solve(others.random_roster(1), objective="fleet"), "no objective fleet"),
        (lambda: rw.check(others.random_assignment(1), [0]), "there must be 6 choices"),
    ],
)
def test_faulty_data_is_refused(make, message):
    with pytest.raises(rw.InputError, match=message):
        make()


@pytest.mark.parametrize(
    "empty",
    [
        rw.GeneralisedAssignment([[]], [[]], [0]),
        rw.FrequencyAllocation([]),
        rw.Roster(1, {"D": 0}, {}, []),
    ],
)
def test_nothing_to_do_costs_nothing(empty):
    answer = rw.solve(empty, work=WORK)
    assert (answer.cost, answer.feasible) == (0, True)


@each_kind
def test_a_term_is_learned_and_tuned_for_them(kind):
    some = [pickle.loads(pickle.dumps(KINDS[kind][0](seed, 10))) for seed in range(3)]
    settings = rw.Settings(warm_start=False, pool_size=3, elites=1)
    result = rw.learn(some, seconds=0.0003, iterations=2, settings=settings)
    assert {"assignment": "EJECT", "frequency": "REHEAT", "rosters": "PRICE"}[kind] in str(
        result.term
    )
    assert rw.tune(some, seconds=0.0003, trials=2, repeats=1, learner_seconds=0.005, storage=None)


@pytest.mark.parametrize(
    ("source", "most"),
    [("assignment:c10100", 0.2), ("frequency:CELAR6-SUB0", 0), ("rosters:Instance3", 1)],
)
def test_unseen_public_problems_come_near_the_best_known(data, source, most):
    (run,) = rw.bench(source, work=rw.WORK_PER_SECOND // 2)
    assert 0 <= run.gap <= most


@pytest.mark.usefixtures("data")
def test_a_short_solve_of_a_tight_assignment_ends_near_the_best_known():
    runs = rw.bench("assignment:d20200", work=rw.WORK_PER_SECOND // 10, runs=8)
    assert max(run.gap for run in runs) < 2


def test_too_many_frequencies_are_refused_before_they_are_listed():
    with pytest.raises(rw.InputError, match="frequencies"):
        rw.FrequencyAllocation([range(10**12)])
