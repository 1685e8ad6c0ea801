"""Learns a term from nothing, and tries it against the default on days that it has not seen.

The days are those of tankers, which come in three sizes, are dear, and may return to refill.
Learning pays most on such days. On plain ones, it gains under 1% over the default.
"""

from statistics import fmean

import routewright as rw

SECONDS = 0.01


def day(seed: int) -> rw.Instance:
    fleet = {"sizes": True, "reloads": True, "fixed_cost": 100}
    return rw.generate(100, seed=seed, stops=20, windows="none", **fleet)


def show_progress(step: rw.Iteration, done: float) -> None:
    if step.number % 5 == 1:
        print(f"  {done:4.0%}  value {step.value:.4f}", flush=True)


def mean_cost(instance: rw.Instance, term: rw.Term | None, work: int | None) -> float:
    return fmean(rw.solve(instance, term, work=work, seed=seed).cost for seed in range(20))


if __name__ == "__main__":
    print(f"Learning from nothing on 12 generated days of tankers, for {SECONDS} s a solve:")
    result = rw.learn(
        [day(seed) for seed in range(12)],
        seconds=SECONDS,
        iterations=30,
        settings=rw.Settings(warm_start=False),
        on_iteration=show_progress,
    )
    print(f"\n{result.term.pretty()}\n\n{result.verdict}\n")
    print(f"{'unseen day':18} {'default':>9} {'learned':>9} {'gain':>7}")
    for unseen in map(day, range(100, 105)):
        default, learned = (mean_cost(unseen, t, result.budget.work) for t in (None, result.term))
        print(f"{unseen.name:18} {default:9.1f} {learned:9.1f} {1 - learned / default:7.1%}")
    print("\nOn most kinds of day the default is harder to beat: see docs/benchmarks.md.")
