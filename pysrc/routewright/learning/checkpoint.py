"""Saves the learner between iterations, so that a run can go on exactly where it stopped."""

from pathlib import Path
from typing import Any

from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import check_writable
from routewright.formats.migrations import checksum
from routewright.formats.outputs import check_json_name
from routewright.formats.validation import having
from routewright.learning.identity import first_difference, identity
from routewright.learning.job import Job
from routewright.learning.judging.judge import Judge
from routewright.learning.loop import State
from routewright.learning.member import Member
from routewright.learning.numbers.parameters import Parameter, Parameters, Slope
from routewright.learning.result import Iteration
from routewright.solving.runner import Measure
from routewright.terms import Term

# The checksum vouches for what is in the state.
_FILE = having(job=dict, sha256=str, state=dict)


class Checkpoint:
    def __init__(self, path: Path, job: Job) -> None:
        check_json_name(path)
        check_writable(path)
        self.path, self._identity = path, identity(job)

    def save(self, judge: Judge, state: State) -> None:
        runs = {str(t): [[*block, *m] for block, m in rs.items()] for t, rs in judge.runs.items()}
        body = {
            "elites": [[str(m.term), m.value, m.cost, *m.record] for m in state.elites],
            "winners": [str(term) for term in state.winners],
            "history": [[n, r, str(term), *rest] for n, r, term, *rest in state.history],
            "runs": runs,
            "parameters": _as_data(state.parameters),
        }
        content = {"job": self._identity, "sha256": checksum(body), "state": body}
        stored.save(self.path, stored.labelled("checkpoint", content), indent=None)

    def restore(self, judge: Judge) -> State:
        """The saved state, or a new one if there is no file yet."""
        if not self.path.exists():
            return State()
        with stored.opened(self.path, checkpoint=_FILE) as document:
            if difference := first_difference(self._identity, document["job"]):
                raise InputError(f"belongs to another job ({difference}); name a new checkpoint")
            body = document["state"]
            if checksum(body) != document["sha256"]:
                raise InputError("is damaged: its content does not match its checksum")
            for text, rows in body["runs"].items():
                judge.runs[Term.parse(text)] = {(i, seed): Measure(*m) for i, seed, *m in rows}
            history = [Iteration(n, r, Term.parse(t), *rest) for n, r, t, *rest in body["history"]]
            judge.work = history[-1].work
            elites = [
                Member(Term.parse(text), value, cost, tuple(record))
                for text, value, cost, *record in body["elites"]
            ]
            parameters = _from_data(**body["parameters"])
            winners = [Term.parse(text) for text in body["winners"]]
            return State(elites, winners, history, parameters)


def _as_data(parameters: Parameters) -> dict[str, Any]:
    def slopes(parameter: Parameter) -> dict[str, list[float]]:
        each = parameter.slopes.items()
        return {gene: [s.since, s.value, s.pull, s.spread, s.sign] for gene, s in each}

    known = {name: [p.offset, p.evidence, slopes(p)] for name, p in parameters.known.items()}
    return vars(parameters) | {"known": known, "noise": list(parameters.noise.items())}


def _from_data(known: Any, noise: Any, **rest: Any) -> Parameters:
    def parameter(offset: float, evidence: int, slopes: Any) -> Parameter:
        return Parameter(offset, evidence, {gene: Slope(*slope) for gene, slope in slopes.items()})

    each = {name: parameter(*fields) for name, fields in known.items()}
    return Parameters(each, noise=dict(noise), **rest)
