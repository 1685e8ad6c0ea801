"""Tells whether a checkpoint or a study belongs to a job."""

from dataclasses import asdict
from typing import Any

from routewright.learning.job import Job
from routewright.model.problems import problem_of

Identity = dict[str, Any]


def task_identity(job: Job) -> Identity:
    """What is to be learned, as plain data."""
    return {
        "instances": [problem_of(problem).fingerprint() for problem in job.problems],
        "objective": job.objective,
        "target routes": list(job.targets),
        "budget": asdict(job.budget),
        "grammar": job.grammar_name,
        "shortest budget": job.shortest,
    }


def identity(job: Job) -> Identity:
    """All that the outcome depends on."""
    rates = {"mutation_rates": list(job.settings.mutation_rates)}
    return task_identity(job) | {
        "settings": asdict(job.settings) | rates,
        "seed": job.seed,
        "iterations": job.iterations,
        "time limit": job.time_limit,
        "starting terms": [str(term) for term in job.start],
    }


def first_difference(ours: Identity, theirs: Identity) -> str | None:
    """In words, the first way in which a stored identity differs from ours."""
    for key, value in ours.items():
        other = theirs.get(key)
        if isinstance(value, dict) and isinstance(other, dict):
            if inner := first_difference(value, other):
                return f"{key}: {inner}"
        elif other != value:
            return "other instances" if key == "instances" else f"{key} {other} instead of {value}"
    return None
