"""Tiny random problems of the other kinds, and their optima by brute force."""

import itertools
import math
import random

import routewright as rw


def random_assignment(seed, tasks=6):
    rng = random.Random(seed)
    resources = rng.randint(1, 3)

    def table(draw):
        return [[draw() for _ in range(tasks)] for _ in range(resources)]

    costs = table(lambda: math.inf if rng.random() < 0.05 else rng.randint(-5, 30) / 2)
    capacities = [rng.uniform(3, 8) * tasks / resources for _ in range(resources)]
    return rw.GeneralisedAssignment(costs, table(lambda: rng.randint(0, 90) / 10), capacities)


def best_assignment(problem):
    def cost(homes):
        rows = zip(problem.loads, problem.capacities, strict=True)
        for resource, (loads, capacity) in enumerate(rows):
            if sum(loads[t] for t, home in enumerate(homes) if home == resource) > capacity:
                return math.inf
        return sum(problem.costs[home][task] for task, home in enumerate(homes))

    resources = range(len(problem.capacities))
    return min(map(cost, itertools.product(resources, repeat=len(problem.costs[0]))))


def random_frequencies(seed, links=6):
    rng = random.Random(seed)

    def pairs(count):
        return [rng.sample(range(links), 2) for _ in range(count * (links > 1))]

    hard = [(*pair, rng.randint(1, 3)) for pair in pairs(rng.randint(0, 3))]
    soft = [(*pair, rng.randint(0, 4), rng.choice([0.5, 1, 10, 1000])) for pair in pairs(3 * links)]
    own = [rng.sample(range(9), rng.randint(2, 4)) for _ in range(links)]
    return rw.FrequencyAllocation(own, hard, soft)


def best_frequencies(problem):
    def cost(f):
        if any(abs(f[a] - f[b]) != distance for a, b, distance in problem.hard):
            return math.inf
        return sum(cost for a, b, most, cost in problem.soft if abs(f[a] - f[b]) <= most)

    return min(map(cost, itertools.product(*problem.frequencies)))


def random_roster(seed, staff=2, days=7):
    rng, shifts = random.Random(seed), {"E": 480, "L": 600}

    def rules():
        least = rng.randint(0, 300 * days)
        found = {"min_minutes": least, "max_minutes": least + rng.randint(100, 900)}
        found |= {"max_days_on": rng.randint(3, 5), "min_days_on": rng.randint(1, 3)}
        found |= {"min_days_off": rng.randint(1, 3), "max_weekends": rng.randint(0, days // 7)}
        found |= {"max_shifts": {"L": rng.randint(0, 3)}, "days_off": [rng.randrange(days)]}
        return {name: value for name, value in found.items() if rng.random() < 0.75}

    names = [f"nurse {n}" for n in range(staff)]
    slots = list(itertools.product(range(days), shifts))
    cover = [(*slot, rng.randint(0, staff - 1 or 1), rng.choice([5, 100]), 1) for slot in slots]
    requests = [
        (name, *slot, rng.randint(-3, 3)) for name in names for slot in rng.sample(slots, 3)
    ]
    employees = {name: rules() for name in names}
    return rw.Roster(days, shifts, employees, cover, requests, [("L", "E")])


def lines_for(roster, name):
    """As text, with a dot for a day off."""
    rules = roster.employees[name]
    for line in map("".join, itertools.product("EL.", repeat=roster.days)):
        on = line.replace("E", "x").replace("L", "x")
        if (
            rules["min_minutes"]
            <= 480 * line.count("E") + 600 * line.count("L")
            <= rules["max_minutes"]
            and "LE" not in line
            and "x" * (rules["max_days_on"] + 1) not in on
            and not any(f".{'x' * n}." in on for n in range(1, rules["min_days_on"]))
            and not any(f"x{'.' * n}x" in on for n in range(1, rules["min_days_off"]))
            and sum("x" in on[day : day + 2] for day in range(5, len(on), 7))
            <= rules["max_weekends"]
            and line.count("L") <= rules["max_shifts"]["L"]
            and all(line[day] == "." for day in rules["days_off"])
        ):
            yield line


def best_roster(roster):
    def cost(lines):
        own = dict(zip(roster.employees, lines, strict=True))
        total = sum(abs(w) for name, d, s, w in roster.requests if (own[name][d] == s) == (w < 0))
        for day, shift, need, under, over in roster.cover:
            count = sum(line[day] == shift for line in lines)
            total += max((need - count) * under, (count - need) * over)
        return total

    options = [list(lines_for(roster, name)) for name in roster.employees]
    return min(map(cost, itertools.product(*options)), default=math.inf)
