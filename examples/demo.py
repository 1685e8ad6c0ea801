"""Learns a term on the example instances, and tries it on those that it has not seen."""

from statistics import fmean

import routewright as rw
from routewright.benchmark.sets import load

# From Table 1 of the paper. Both terms get the same work.
HAND_WRITTEN = "DO(LDS(3,3,100),LOOP(30,LNS(10,4,LDS(4,4,1000))))"
SECONDS = 0.02


def show_progress(step: rw.Iteration, done: float) -> None:
    print(f"  {done:4.0%}  value {step.value:.4f}", flush=True)


def mean_distance(instance: rw.Instance, term: str | rw.Term, work: int | None) -> float:
    return fmean(rw.solve(instance, term, work=work, seed=seed).distance for seed in range(10))


if __name__ == "__main__":
    training = [case.instance for case in load(["examples:*-1,*-2"])]
    print(f"Learning from scratch on {len(training)} instances, for {SECONDS} s a solve:")
    settings = rw.Settings(warm_start=False)
    result = rw.learn(
        training, seconds=SECONDS, iterations=12, settings=settings, on_iteration=show_progress
    )
    print(f"\nhand-written: {HAND_WRITTEN}\nlearned:      {result.term}\n")
    print(f"{'unseen instance':18} {'hand-written':>12} {'learned':>9} {'gain':>7}")
    for instance in (case.instance for case in load(["examples:*-3"])):
        terms = (HAND_WRITTEN, result.term)
        by_hand, learned = (mean_distance(instance, t, result.budget.work) for t in terms)
        print(f"{instance.name:18} {by_hand:12.1f} {learned:9.1f} {1 - learned / by_hand:7.1%}")
