"""All rules combine: every two meet on some tiny day, which goes through every entry point.

Each answer must agree with brute force, and be the same in other units and at another hour zero.
The rules are the table in support/rules.py. FUZZ_EXAMPLES=2000 tries about 2,000 days.
"""

import dataclasses
import faulthandler
import functools
import itertools
import os
import random
from collections import Counter
from statistics import fmean

import pytest

import routewright as rw
from tests.support.oracles import routes_through, score_of_leaving
from tests.support.referee import Referee
from tests.support.route_oracle import Route
from tests.support.rules import RULES, Scale, covering, draft, with_needs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

UNIX = Scale(minute=60, km=1000, kg=0.001, euro=100, zero=1_800_000_000)
HOURS = Scale(minute=1 / 60, km=0.621371, kg=2.20462, euro=0.001, zero=6.1)
# Most days need only the first. A search that misses the optimum gets the next.
WORKS = (200_000, 5_000_000, 60_000_000)
# With these, a route may work though it fails without one of its calls. A search that adds one stop
# at a time need not come upon it, so its plan must be sound but need not be the best.
HARD = [{"shortcuts"}, {"light_breaks", "reloads"}]
IDLE = [name for name, rule in RULES.items() if rule.can_idle]


def _days():
    """The groups of one covering, and of as many more as FUZZ_EXAMPLES asks for."""
    days = []
    while len(days) <= int(os.environ.get("FUZZ_EXAMPLES", 0)):
        days += enumerate(covering(len(days)), len(days))
    return days


DAYS = _days()


class Case:
    """One tiny day with and without waves, in minutes from 0 and in other units."""

    def __init__(self, names, seed):
        self.names, self.seed, self.rng = with_needs(names), seed, random.Random(seed)
        self.scale = HOURS if seed % 3 == 0 else UNIX
        if any(RULES[name].has_fixed_units for name in self.names):
            self.scale = self.scale._replace(minute=1, km=1)
        self.plain, self.in_waves = (Referee(self.day(waves)) for waves in (False, True))

    def day(self, waves=False, scale=Scale(), idle=()):  # noqa: B008
        return draft(
            self.names | ({"waves"} if waves else set()), self.seed, scale, idle
        ).instance()

    def in_both_units(self, waves=False):
        return [(self.day(waves, scale), scale) for scale in (Scale(), self.scale)]

    def reaches(self, best, referee, search, scale):
        """Asserts that `search(work=...)` finds a plan with the best score."""
        for work in WORKS:
            if (found := self.score(search(work=work), referee, scale)) == pytest.approx(
                best, rel=1e-6, abs=1e-6
            ):
                return
            assert found > best, f"it beats brute force in {scale}"
            if any(names <= self.names for names in HARD):
                return
        routes = [(it.route.vehicle.name, it.route.rows, it.leaves) for it in referee.best_outings]
        pytest.fail(f"it finds {found} and not {best} with {routes} in {scale}")

    def score(self, plan, referee, scale):
        """A plan in other units is audited as the same routes in minutes."""
        if scale == Scale():
            return referee.audit(plan)
        missing, cost = referee.audit(moved(plan, referee.day))
        same = pytest.approx(cost, rel=1e-6, abs=1e-6)
        assert plan.cost / scale.euro == same, f"the cost differs in {scale}"
        return missing, cost


def moved(plan, day):
    """The plan's routes on the same day in other units."""
    vehicles = [route.vehicle.name for route in plan.schedules]
    departures = None
    if waves := plan.instance.waves:
        nearest = (min(waves, key=lambda w: abs(w - it.departure)) for it in plan.schedules)
        departures = [day.waves[waves.index(wave)] for wave in nearest]
    return rw.check(day, plan.routes, vehicles, departures=departures)


def rough_score(plan, scale):
    return score_of_leaving(plan.instance, plan.unserved)[0], plan.cost / scale.euro


def check(case):
    """Random routes, sound or not, get the oracles' verdict, and the same one in other units."""
    for referee in (case.plain, case.in_waves):
        day, other = referee.day, case.day(bool(referee.day.waves), case.scale)
        for size in (1, 2, 2, 3, 4):
            vehicle, group = (
                case.rng.choice(day.vehicles),
                case.rng.sample(list(day.customers), size),
            )
            rows = case.rng.choice(list(routes_through(day, vehicle, group)))
            route, wave = Route(day, vehicle, rows), case.rng.choice(day.waves or [None])
            outing = referee.outing(route, wave)
            departures = None if wave is None else [other.waves[day.waves.index(wave)]]
            plan = rw.check(other, [rows], [vehicle.name], departures=departures)
            assert plan.feasible == bool(outing), (rows, wave, case.scale, plan.faults)
            if outing:
                assert plan.schedules[0].cost / case.scale.euro == pytest.approx(outing.cost)


def solve(case):
    best = case.plain.optimum()
    for day, scale in case.in_both_units():
        case.reaches(best, case.plain, lambda work, day=day: rw.solve(day, work=work), scale)


def idle_rules(case):
    """Neither one nor all of the rules that never bind change the best score."""
    best = case.plain.optimum()
    others = [name for name in IDLE if name not in case.names]
    for idle, scale in (([case.rng.choice(others)], Scale()), (others, case.scale)):
        day = case.day(scale=scale, idle=idle)
        case.reaches(best, case.plain, lambda work, day=day: rw.solve(day, work=work), scale)


def quote(case):
    """An order is taken out of a plan. No place that harms nobody is cheaper than its quote."""
    referee, whole = case.plain, rw.solve(case.plain.day, "INSERT(0)", seed=case.seed)
    day = referee.day
    row = case.rng.choice([it for it in day.customers if it not in day.pairs.values()])
    order = [row, day.pairs[row]] if row in day.pairs else [row]
    kept = []
    for rows, route in zip(whole.routes, whole.schedules, strict=True):
        rest = [it for it in rows if it not in order]
        # Without the order, a call at a depot might have nothing to do.
        if rest == rows or (rest and not day.depots.keys() & rest):
            kept.append((route.vehicle.name, rest))
    plan = rw.check(day, [rows for _, rows in kept], [name for name, _ in kept])
    if not plan.feasible:
        return
    costs = []
    for other, scale in case.in_both_units():
        offer = moved(plan, other).quote(day.places[row].name)
        costs.append(offer and offer.cost / scale.euro)
        if offer:
            case.score(offer.plan, referee, scale)
            before, after = (sum(it.cost for it in p.schedules) for p in (plan, offer.plan))
            assert costs[-1] == pytest.approx(after / scale.euro - before, abs=1e-5)
            others = ([it for it in rows if it in day.customers] for rows in offer.plan.routes)
            turns = [rest for rows in others if (rest := [it for it in rows if it not in order])]
            assert turns == [[it for it in rows if it in day.customers] for rows in plan.routes]
    assert costs[1] == pytest.approx(costs[0], abs=1e-5), f"it differs in {case.scale}"
    for cost in _insertions(referee, plan, order):
        assert costs[0] is not None, f"{order} fits into {plan.routes}"
        assert costs[0] <= cost + 1e-6, f"{order} fits more cheaply into {plan.routes}"


def _insertions(referee, plan, order):
    """What the order adds at each place where it needs no new call at a depot."""
    day, used = referee.day, Counter(route.vehicle.name for route in plan.schedules)
    hosts = [(it.vehicle, rows, it) for rows, it in zip(plan.routes, plan.schedules, strict=True)]
    hosts += [(it, [], None) for it in day.vehicles if it.count is None or it.count > used[it.name]]
    for vehicle, rows, before in hosts:
        late = {stop.customer: stop.late for stop in before.stops} if before else {}
        for places in itertools.combinations(range(len(rows) + len(order)), len(order)):
            longer = list(rows)
            for at, row in zip(places, order, strict=True):
                longer.insert(at, row)
            route = Route(day, vehicle, longer)
            if route.is_possible and (outing := referee.outing(route)):
                stops = rw.check(day, [longer], [vehicle.name]).schedules[0].stops
                if all(stop.late <= late.get(stop.customer, 0) for stop in stops):
                    yield outing.cost - (before.cost if before else 0)


def locked_stops(case):
    """Before the day begins, the best plan is found that starts a route with the locked stops."""
    referee, vehicle = case.plain, case.rng.choice(case.plain.day.vehicles)
    groups = list(itertools.combinations(referee.day.customers, 2))
    routes = (
        it for group in case.rng.sample(groups, 3) for it in referee.routes(vehicle.name, group)
    )
    if route := next((it for it in routes if len(it.rows) == 2 and referee.outing(it)), None):
        best = referee.optimum(locked=(vehicle, route.rows))
        for day, scale in case.in_both_units():
            news = {"initial": rw.check(day, [route.rows], [vehicle.name]), "locked": {1: 2}}
            case.reaches(
                best, referee, lambda work, d=day, n=news: rw.solve(d, work=work, **n), scale
            )


def replan(case):
    """In mid-route, the past stays. Without news the plan gets no worse, and with a delay it keeps
    the rules."""
    morning = rw.solve(case.plain.day, "INSERT(0)", seed=case.seed)
    if not morning.routes:
        return
    first, scores = morning.schedules[0], []
    now = first.departure + case.rng.uniform(0.1, 0.9) * (first.end - first.departure) + 0.01
    heading_for = next((it for it in first.stops if it.departure > now), None)
    for day, scale in case.in_both_units():
        plan, time = moved(morning, day), scale.zero + now * scale.minute
        again = rw.solve(day, initial=plan, now=time, work=WORKS[1] // 5)
        assert _past(again, time) == pytest.approx(
            _past(plan, time), rel=0, abs=1e-4 * scale.minute
        )
        missing, cost = rough_score(plan, scale)
        assert rough_score(again, scale) <= (missing, cost + 1e-5), f"it got worse in {scale}"
        if scale == Scale() and not any(_goes_out_again(it) for it in again.schedules):
            case.plain.audit(again)
        scores += [rough_score(again, scale)]
        if heading_for and heading_for.kind not in ("reload", "unload"):
            leaves = scale.zero + (heading_for.departure + 17) * scale.minute
            news = {"now": time, "progress": {1: (heading_for.name, leaves)}}
            delayed = rw.solve(day, initial=plan, work=WORKS[1] // 5, **news)
            [stop] = [it for it in delayed.schedules[0].stops if it.name == heading_for.name]
            assert stop.departure == pytest.approx(leaves, rel=0, abs=1e-4 * scale.minute)
            scores += [rough_score(delayed, scale)]
    ours, theirs = scores[: len(scores) // 2], scores[len(scores) // 2 :]
    assert theirs == [pytest.approx(it) for it in ours], f"it differs in {case.scale}"


def _past(plan, now):
    """When each customer was served so far, by the number of the route and the turn on it."""
    return {
        (route.number, turn, stop.name): stop.start
        for route in plan.schedules
        for turn, stop in enumerate(route.stops)
        if stop.start < now
    }


def _goes_out_again(route):
    """A re-plan lets a vehicle come home and leave once more, even if it may not reload."""
    return any(stop.kind == "reload" for stop in route.stops)


def hindsight(case):
    best = case.in_waves.optimum()
    for day, scale in case.in_both_units(waves=True):
        case.reaches(best, case.in_waves, lambda work, day=day: rw.solve(day, work=work), scale)


def dispatch(case):
    """With the last wave nothing can wait, so its best plan is that of brute force."""
    best = case.in_waves.optimum(waves=case.in_waves.day.waves[-1:])
    for day, scale in case.in_both_units(waves=True):

        def search(work, day=day):
            return rw.dispatch(day, now=day.waves[-1], sent=[None, None], work=work)

        case.reaches(best, case.in_waves, search, scale)


def replay(case):
    """It sends what `dispatch` does wave by wave, and cannot beat hindsight."""
    scores = []
    for day, scale in case.in_both_units(waves=True):
        played, sent = rw.replay(day, work=WORKS[1] // 5), []
        scores.append(case.score(played, case.in_waves, scale))
        for wave in day.waves:
            sent.append(rw.dispatch(day, now=wave, sent=sent, work=WORKS[1] // 5))
        costs = [[route.cost for plan in it for route in plan.schedules] for it in (sent, [played])]
        assert sum(costs[0]) == pytest.approx(sum(costs[1])), f"dispatch differs in {scale}"
    assert scores[1] == pytest.approx(scores[0]), f"it differs in {case.scale}"
    missing, cost = case.in_waves.optimum()
    assert scores[0] >= (missing, cost - 1e-6)


ENTRY_POINTS = (check, solve, idle_rules, quote, locked_stops, replan, hindsight, dispatch, replay)


@pytest.fixture(autouse=True)
def _end_a_hang():
    """A loop in Rust that heeds no limit would not heed Python either."""
    faulthandler.dump_traceback_later(120, exit=True, file=2)
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.mark.parametrize(("seed", "names"), DAYS, ids=[f"{n}-{'+'.join(it)}" for n, it in DAYS])
def test_every_entry_point_agrees_with_brute_force_in_any_units(seed, names):
    case = Case(names, seed)
    for entry_point in ENTRY_POINTS:
        case.rng.seed(seed)
        entry_point(case)


def test_every_two_rules_meet():
    met = {pair for _, names in DAYS for pair in itertools.combinations(names, 2)}
    assert met == set(itertools.combinations(sorted(RULES.keys() - {"waves"}), 2))


# These only label a day, or feed a term's formulas. `roads` only gives the matrices.
NO_RULES = {
    rw.Depot: "details site",
    rw.Customer: "details id recipient features",
    rw.Vehicle: "details",
    rw.Break: "",
    rw.Instance: "places vehicles name clock day date utc_offset unix_times units notes roads",
}


@pytest.mark.parametrize("kind", NO_RULES)
def test_every_field_is_in_some_rule(kind):
    """If this fails for a new field, add its rule to support/rules.py."""
    used = set(NO_RULES[kind].split())
    for name in RULES:
        day = draft(with_needs([name]), seed=0)
        pauses = [pause for vehicle in day.vehicles for pause in vehicle.get("breaks", ())]
        plain = vars(rw.Break((0, 0), 0))
        things = {
            rw.Depot: day.depots,
            rw.Customer: day.customers,
            rw.Vehicle: day.vehicles,
            rw.Break: [{key for key in plain if getattr(it, key) != plain[key]} for it in pauses],
            rw.Instance: [day.fields],
        }
        used.update(*things[kind])
    assert {field.name for field in dataclasses.fields(kind)} == used


@pytest.mark.parametrize("name", RULES)
def test_a_rule_changes_the_best_plan_of_many_of_its_days(name):
    def outcome(names, seed):
        plan = rw.solve(draft(names, seed).instance(), work=WORKS[0])
        return plan.unserved, round(plan.cost, 6)

    days = [
        (with_needs(set(names) - {name}), seed) for seed, names in DAYS if name in (*names, "waves")
    ]
    days = [(others | with_needs([name]), seed) for others, seed in days if name not in others][:20]
    changed = [outcome(names, seed) != outcome(names - {name}, seed) for names, seed in days]
    assert fmean(changed) >= 0.25


@functools.cache
def _cost_of_larger_days(idle):
    mixes = enumerate(([], [], ["max_stops"], ["pairs", "max_distance"]))
    days = ((names, seed, UNIX if seed else Scale()) for seed, names in mixes)
    plans = ((rw.solve(draft(*it, idle, size=60).instance(), work=10**7), it[2]) for it in days)
    return sum(plan.cost / scale.euro for plan, scale in plans)


@pytest.mark.parametrize("name", IDLE)
def test_a_rule_that_never_binds_costs_no_more_than_noise_on_larger_days(name):
    assert _cost_of_larger_days((name,)) == pytest.approx(_cost_of_larger_days(()), rel=0.03)
