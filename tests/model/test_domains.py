import itertools
import random
import signal
import time

import pytest
from hypothesis import given, strategies as st

import routewright as rw
from routewright import _native
from routewright.model.problems import problem_of
from tests.support import others
from tests.support.core import searched
from tests.support.strategies import terms


def triplets(seed, bins):
    """Items cut from full bins, so `bins` is the optimum. Only items of different bins conflict."""
    rng, items = random.Random(seed), []
    for number in range(bins):
        first, second = rng.randint(35, 48), rng.randint(25, 28)
        items += [(size, number) for size in (first, second, 100 - first - second)]
    rng.shuffle(items)
    pairs = itertools.combinations(range(len(items)), 2)
    conflicts = [(a, b) for a, b in pairs if items[a][1] != items[b][1] and rng.random() < 0.1]
    return rw.BinPacking([size for size, _ in items], 100, conflicts)


def fits(packing, items):
    clash = any(a in items and b in items for a, b in packing.conflicts)
    return not clash and sum(packing.sizes[item] for item in items) <= packing.capacity


def first_fit(packing, order):
    bins = []
    for item in order:
        home = next((items for items in bins if fits(packing, {*items, item})), None)
        bins.append([item]) if home is None else home.append(item)
    return len(bins)


@pytest.mark.parametrize("seed", range(10))
def test_tiny_packings_reach_the_optimum_of_brute_force(seed):
    rng = random.Random(seed)
    conflicts = [pair for pair in itertools.combinations(range(6), 2) if rng.random() < 0.25]
    packing = rw.BinPacking([rng.randint(2, 7) for _ in range(6)], 10, conflicts)
    # First fit finds the optimum in some order.
    best = min(first_fit(packing, order) for order in itertools.permutations(range(6)))
    assert rw.solve(packing, work=2_000_000).cost == best


@given(terms() | terms("Optimize"), st.integers(0, 99))
def test_any_term_packs_every_item(term, seed):
    packing = triplets(seed, 6)
    bins = rw.solve(packing, term, work=500_000).resources.values()
    assert sorted(item for items in bins for item in items) == list(range(18))
    assert all(fits(packing, items) for items in bins)


@pytest.mark.slow
def test_a_learned_term_beats_first_fit_decreasing_on_unseen_packings():
    settings = rw.Settings(warm_start=False, pool_size=8)
    training = [triplets(seed, 20) for seed in range(4)]
    result = rw.learn(training, seconds=0.01, iterations=6, settings=settings)
    for packing in (triplets(seed, 20) for seed in range(10, 15)):
        decreasing = sorted(range(60), key=lambda item: -packing.sizes[item])
        assert 20 <= rw.solve(packing, result).cost < first_fit(packing, decreasing)


def test_an_item_larger_than_a_bin_is_left_out():
    assert rw.solve(rw.BinPacking([3, 11], 10), work=100_000).unserved == [1]


class Balance(rw.Domain):
    """Jobs on machines, as evenly as can be."""

    lengths, tasks, resources = (7, 7, 6, 6, 5, 5, 4, 4, 4), 9, 4

    def empty(self, resource):
        return 0

    def push(self, state, task):
        return state + self.lengths[task] if state + self.lengths[task] <= 14 else None

    def pull(self, state, task):
        return state - self.lengths[task]

    def cost(self, state):
        return state**2


@pytest.mark.slow
def test_a_domain_written_in_python_is_solved_and_learned():
    assert rw.solve(Balance(), work=100_000_000).cost == 4 * 12**2
    result = rw.learn([Balance()], insertions=300, iterations=2, settings=rw.Settings(pool_size=4))
    assert rw.solve(Balance(), result).unserved == []


@given(terms() | terms("Optimize"))
def test_any_term_keeps_a_python_domains_books(term):
    found = rw.solve(Balance(), term, work=5_000_000)
    loads = [sum(Balance.lengths[task] for task in tasks) for tasks in found.resources.values()]
    assert max(loads) <= 14
    assert found.cost == sum(load**2 for load in loads)


def test_a_domains_exception_reaches_the_caller():
    class Broken(Balance):
        def pull(self, state, task):
            raise ZeroDivisionError("mine")

    with pytest.raises(ZeroDivisionError, match="mine"):
        rw.solve(Broken(), time_limit=600)


@pytest.mark.parametrize(
    ("make", "abilities"),
    [
        (lambda: rw.generate(9), "Apart Order"),
        (lambda: rw.generate(9, fixed_cost=5), "Apart Order Scarcity"),
        (lambda: rw.generate(9, sizes=True, fixed_cost=5), "Apart Order Kinds Scarcity"),
        (lambda: rw.generate(9, waves=2), "Apart Order"),
        (lambda: rw.BinPacking([3, 4], 10), "Apart"),
        (Balance, "Apart Kinds"),
        (lambda: others.random_assignment(1), "Limits Favourites"),
        (lambda: others.random_frequencies(1), "Interference"),
        (lambda: others.random_roster(1), "Limits"),
    ],
)
def test_the_core_says_what_a_problem_offers_to_operators(make, abilities):
    assert set(problem_of(make()).native().abilities()) == set(abilities.split())


def _solve_from_a_stop_that_is_not_there(day):
    searched(day, "INSERT(0)", 1000, seed=1, threads=2, initial=[(0, [99])])


@pytest.mark.parametrize(
    "misuse",
    [
        lambda _: _native.Problem.other("packing", [1.0], 2.0, [(0, 99)]),
        lambda day: day.check([(0, [99])]),
        lambda day: day.check_route(99, [0]),
        lambda day: day.obstacles([0], [[99]]),
        lambda day: day.may_fit_in_company(99),
        _solve_from_a_stop_that_is_not_there,
    ],
)
def test_a_panic_in_the_core_is_an_ordinary_error_and_prints_nothing(misuse, capfd):
    """Python checks what users pass, so only a call past it can make the core panic."""
    with pytest.raises(RuntimeError, match=r"bug of its own \(.*\.rs:\d+.*99"):
        misuse(problem_of(rw.generate(5)).native())
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_ends_a_first_build_that_slow_code_drags_out():
    pushed = set()

    class Slow(Balance):
        lengths, tasks, resources = (0,) * 2000, 2000, 1

        def push(self, state, task):
            if len(pushed) == 5:
                signal.raise_signal(signal.SIGINT)
            pushed.add(task)
            time.sleep(0.01)
            return state

    with pytest.raises(KeyboardInterrupt):
        rw.solve(Slow(), "INSERT(0)")
    assert len(pushed) < Slow.tasks


@pytest.mark.parametrize("unit", [2.0**-60, 2.0**40])
def test_capacities_hold_in_any_unit(unit):
    loads = [[unit] * 4] * 2
    problem = rw.GeneralisedAssignment([[1] * 4, [5] * 4], loads, [2 * unit] * 2)
    assert sorted(rw.solve(problem, work=1_000_000).choices) == [0, 0, 1, 1]
