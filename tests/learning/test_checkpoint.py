"""Learning goes on from its checkpoint as if it had never stopped."""

import json
import signal

import pytest

import routewright as rw
from tests.support.clocks import signalled
from tests.support.learning import SMALL, trace


@pytest.mark.parametrize("settings", [None, rw.Settings.named("ap0").replace(rounds=2)])
def test_a_run_that_is_interrupted_again_and_again_ends_as_an_unbroken_one(
    days, tmp_path, settings
):
    def interrupt(entry, done):
        if entry.number in stops:
            raise KeyboardInterrupt

    stops, job = (1, 3, 5, 6), {"insertions": 800, "iterations": 6, "settings": settings}
    for stop in stops:
        cut = rw.learn(days, **job, checkpoint=tmp_path / "run.json", on_iteration=interrupt)
        assert (cut.interrupted, len(cut.history)) == (True, stop)
    resumed = rw.learn(days, **job, checkpoint=tmp_path / "run.json")
    assert trace(resumed) == trace(rw.learn(days, **job))


@pytest.mark.slow
@pytest.mark.parametrize(("sent", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_the_command_survives_a_signal(tmp_path, run, sent, status):
    job = [
        "learn",
        "examples:random",
        "--first",
        "20",
        "--insertions",
        "2000",
        "--iterations",
        "6",
    ]
    saving = [*job, "--checkpoint", "run.json", "--out", "term.json"]
    assert signalled(saving, sent, "os.fsync", call=3, cwd=tmp_path) == status
    assert (tmp_path / "run.json").exists()
    assert sent == signal.SIGKILL or rw.LearnResult.read(tmp_path / "term.json").interrupted
    assert run(*saving).stdout == run(*job).stdout


@pytest.mark.parametrize(
    ("damage", "changes", "message"),
    [
        (lambda text: text[:200], {}, "damaged JSON"),
        (lambda text: text.replace('"winners": []', '"winners": ["INSERT(0)"]'), {}, "checksum"),
        (lambda text: text.replace('"version": 3', '"version": 7'), {}, "format version 7"),
        (lambda text: "[1, 2]", {}, "not from routewright"),
        (str, {"seed": 2}, r"another job \(seed 1 instead of 2\)"),
        (str, {"instances": [rw.generate(5)]}, r"another job \(other instances\)"),
    ],
)
def test_a_wrong_checkpoint_is_refused_and_left_alone(days, tmp_path, damage, changes, message):
    file = tmp_path / "run.json"
    job = {"instances": days, "insertions": 200, "iterations": 1, "checkpoint": file}
    rw.learn(**job)
    file.write_text(before := damage(file.read_text()))
    with pytest.raises(rw.InputError, match=message):
        rw.learn(**job | changes)
    assert file.read_text() == before


def test_a_full_disk_leaves_the_last_checkpoint_whole(days, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    def fill_the_disk(*_):
        monkeypatch.setattr("os.fsync", full)

    with pytest.raises(rw.InputError, match="No space left"):
        rw.learn(days, **SMALL, checkpoint=tmp_path / "run.json", on_iteration=fill_the_disk)
    [file] = tmp_path.iterdir()
    assert len(json.loads(file.read_text())["state"]["history"]) == 1
