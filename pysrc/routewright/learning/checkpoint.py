"""Saves the learner between iterations, so that a run can go on exactly where it stopped."""

import hashlib
import json
from pathlib import Path

from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import check_writable
from routewright.learning.dials import Dial, Dials
from routewright.learning.job import Job, first_difference
from routewright.learning.judging.judge import Judge
from routewright.learning.loop import State
from routewright.learning.member import Member
from routewright.learning.result import Iteration
from routewright.solving.runner import Measure
from routewright.terms import Term


class Checkpoint:
    def __init__(self, path: Path, job: Job) -> None:
        check_writable(path)
        self.path, self._identity = path, job.identity()

    def save(self, judge: Judge, state: State) -> None:
        runs = {str(t): [[*block, *m] for block, m in rs.items()] for t, rs in judge.runs.items()}
        body = {
            "elites": [[str(m.term), m.value, m.cost, *m.record] for m in state.elites],
            "winners": [str(term) for term in state.winners],
            "history": [[n, r, str(term), *rest] for n, r, term, *rest in state.history],
            "runs": runs,
            "dials": state.dials.turned,
        }
        content = {"job": self._identity, "sha256": _digest(body), "state": body}
        stored.save(self.path, stored.labelled("checkpoint", content), indent=None)

    def restore(self, judge: Judge) -> State:
        """The saved state, or a new one if there is no file yet."""
        if not self.path.exists():
            return State()
        with stored.opened(self.path, "checkpoint") as document:
            if difference := first_difference(self._identity, document["job"]):
                raise InputError(f"belongs to another job ({difference}); name a new checkpoint")
            body = document["state"]
            if _digest(body) != document["sha256"]:
                raise InputError("is damaged: its content does not match its checksum")
            for text, rows in body["runs"].items():
                judge.runs[Term.parse(text)] = {(i, seed): Measure(*m) for i, seed, *m in rows}
            history = [Iteration(n, r, Term.parse(t), *rest) for n, r, t, *rest in body["history"]]
            judge.work = history[-1].work
            elites = [
                Member(Term.parse(text), value, cost, tuple(record))
                for text, value, cost, *record in body["elites"]
            ]
            # Version 1 had neither records nor dials: its terms go on from their own numbers.
            dials = Dials({name: Dial(*dial) for name, dial in body.get("dials", {}).items()})
            return State(elites, [Term.parse(text) for text in body["winners"]], history, dials)


def _digest(body: object) -> str:
    return hashlib.sha256(json.dumps(body).encode()).hexdigest()
