"""The paper's point: a new rule changes only push and pull, and the learner adapts the algorithm.

The rule: food and chemicals never share a truck, and no truck makes more than five stops.
"""

from collections.abc import Sequence
from statistics import fmean

import routewright as rw


def rule(route: Sequence[rw.Customer], vehicle: rw.Vehicle) -> bool:
    goods = {"chemicals" if int(customer.name) % 3 == 0 else "food" for customer in route}
    return len(goods) == 1 and len(route) <= 5


if __name__ == "__main__":
    days = [rw.generate(60, "mixed", seed) for seed in range(36)]
    ruled = [day.replace(rule=rule) for day in days]
    job = {"insertions": 4000, "iterations": 10, "settings": rw.Settings(warm_start=False)}
    old = rw.learn(days[:6], **job)
    new = rw.learn(ruled[:6], **job, start=[old])
    print("Mean distance under the rule, on 30 unseen days:")
    for name, result in (("learned without the rule", old), ("learned again with it", new)):
        plans = [rw.solve(day, result) for day in ruled[6:]]
        spent = fmean(plan.insertions for plan in plans)
        print(f"  {name}: {fmean(plan.distance for plan in plans):.1f} in {spent:,.0f} insertions")
        print(f"    {result.term}")
