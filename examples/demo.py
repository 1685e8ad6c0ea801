"""Learns when to dispatch, from nothing, and tries it on days that it has not seen.

Orders come in through the day, and vans leave in six waves. At each wave, an order that is not
urgent can go, or wait for one nearby that is yet to come.
"""

import textwrap

import routewright as rw

SECONDS = 0.003


def day(seed: int) -> rw.Instance:
    return rw.generate(120, "towns", seed, waves=6, arrivals="peaked", windows="wide")


def show_progress(step: rw.Iteration, done: float) -> None:
    if step.number % 10 == 1:
        print(f"  {done:4.0%}  cost against plain dispatching: {step.value:.3f}", flush=True)


if __name__ == "__main__":
    print("Learning the price of making an order wait, from nothing, on 24 generated days:")
    past = [day(seed) for seed in range(24)]
    result = rw.learn(
        past,
        seconds=SECONDS,
        time_limit=40,
        settings=rw.Settings(warm_start=False),
        on_iteration=show_progress,
    )
    [price], [routing] = result.term.numbers, result.term.children
    for text in (f"price = {price}", result.verdict):
        print(f"\n{textwrap.fill(text, 100)}")

    print(f"\n{'unseen day':16} {'at once':>8} {'learned':>8} {'saving':>7} {'hindsight':>10}")
    work = 10 * (result.budget.work or 0)
    for unseen in map(day, range(100, 105)):
        at_once, learned = (
            rw.replay(unseen, term, history=past, work=work).cost for term in (routing, result)
        )
        row = f"{unseen.name:16} {at_once:8.0f} {learned:8.0f} {1 - learned / at_once:7.1%}"
        print(f"{row} {rw.solve(unseen, work=20 * work).cost:10.0f}")
    print("\ndocs/formulas.md says what the features mean, and docs/waves.md has the rest.")
