"""The rivals on the paper's other problems, on one thread. Each gives its choices, or None."""

from collections import defaultdict
from itertools import product
from typing import Any

import numpy as np

import routewright as rw

Choices = list[Any] | None


def _solved(model: Any, seconds: float, linearization: int = 1) -> Any:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    solver.parameters.linearization_level = linearization
    return solver if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None


def cp_sat_assignment(problem: rw.GeneralisedAssignment, seconds: float) -> Choices:
    from ortools.sat.python import cp_model

    costs, loads = (np.array(table, dtype=int) for table in (problem.costs, problem.loads))
    model = cp_model.CpModel()
    takes = np.array([[model.new_bool_var("") for _ in row] for row in costs])
    for task in takes.T:
        model.add_exactly_one(task)
    for own, load, capacity in zip(takes, loads, problem.capacities, strict=True):
        model.add(sum(own * load) <= int(capacity))
    model.minimize((takes * costs).sum())
    solver = _solved(model, seconds)
    return solver and [[*map(solver.value, task)].index(1) for task in takes.T]


def cp_sat_roster(problem: rw.Roster, seconds: float) -> Choices:
    """The model of Curtois and Qu (2014), with clauses for the stretches."""
    from ortools.sat.python import cp_model

    model, days = cp_model.CpModel(), range(problem.days)
    works = {
        name: [{shift: model.new_bool_var("") for shift in problem.shifts} for _ in days]
        for name in problem.employees
    }
    for name, line in works.items():
        _keep_rules(model, problem, problem.employees[name], line)
    cost = sum(
        weight * ((weight > 0) - works[name][day][shift])
        for name, day, shift, weight in problem.requests
    )
    for day, shift, need, under_cost, over_cost in problem.cover:
        under, over = (model.new_int_var(0, most, "") for most in (need, len(works)))
        model.add(sum(line[day][shift] for line in works.values()) + under - over == need)
        cost += under_cost * under + over_cost * over
    model.minimize(cost)
    # With the clauses in its LP, it does far better than by default or with interleaved searches.
    solver = _solved(model, seconds, linearization=2)
    return solver and [
        [next((shift for shift, it in day.items() if solver.value(it)), None) for day in line]
        for line in works.values()
    ]


def _keep_rules(model: Any, problem: rw.Roster, rules: Any, line: list[dict[str, Any]]) -> None:
    on, days = [model.new_bool_var("") for _ in line], len(line)
    for day, shifts in enumerate(line):
        model.add_exactly_one([~on[day], *shifts.values()])
        for first, second in problem.forbidden if day else ():
            model.add_implication(line[day - 1][first], ~shifts[second])
    model.add_bool_and([~on[day] for day in rules["days_off"]])
    for shift, most in rules["max_shifts"].items():
        model.add(sum(day[shift] for day in line) <= most)
    minutes = sum(problem.shifts[shift] * it for day in line for shift, it in day.items())
    model.add_linear_constraint(minutes, rules["min_minutes"], rules["max_minutes"])
    for first in range(days - (longest := rules["max_days_on"])):
        model.add_bool_or([~it for it in on[first : first + longest + 1]])
    for state, least in ((on, rules["min_days_on"]), ([~it for it in on], rules["min_days_off"])):
        for first, length in product(range(1, days), range(1, least)):
            if (end := first + length) < days:
                model.add_bool_or([state[first - 1], *(~it for it in state[first:end]), state[end]])
    weekends = {saturday: model.new_bool_var("") for saturday in range(5, days, 7)}
    for saturday, is_worked in weekends.items():
        model.add_max_equality(is_worked, on[saturday : saturday + 2])
    model.add(sum(weekends.values()) <= rules["max_weekends"])


def toulbar2_frequencies(problem: rw.FrequencyAllocation, seconds: float) -> Choices:
    """Its neighbourhood search. Links that hard distances tie are one variable, as in its own
    files of these instances."""
    import pytoulbar2

    groups, tables = problem._groups, defaultdict[tuple[int, ...], Any](int)
    for one, other, distance, cost in problem.soft:
        (a, i), (b, j) = sorted((problem._places[one], problem._places[other]))
        first, second = np.array(groups[a].ways)[:, i], np.array(groups[b].ways)[:, j]
        clashes = cost * (abs(first[:, None] - second) <= distance)
        tables[(a, b) if a != b else (a,)] += clashes if a != b else clashes.diagonal()
    network = pytoulbar2.CFN(int(sum(rule[3] for rule in problem.soft)) + 1, vns=-1)
    for number, group in enumerate(groups):
        network.AddVariable(f"g{number}", range(len(group.ways)))
    for scope, table in tables.items():
        network.AddFunction(scope, table.ravel().tolist())
    if not (found := network.Solve(timeLimit=round(seconds))):
        return None
    ways = zip(groups, found[0], strict=True)
    chosen = dict(each for g, way in ways for each in zip(g.links, g.ways[way], strict=True))
    return [chosen[link] for link in sorted(chosen)]
