"""Large instances are saved as NumPy's archives."""

import random

import numpy as np
import pytest

import routewright as rw
from tests.support.mixes import random_mix


@pytest.mark.parametrize("seed", range(20))
def test_an_archive_gives_the_instance_back(seed, tmp_path):
    (day := random_mix(seed, 8).replace(rule=None)).write(path := tmp_path / "day.npz")
    assert rw.read(path).to_dict() == rw.read(path.read_bytes()).to_dict() == day.to_dict()


def test_an_archive_holds_matrices_that_are_too_large_for_json(tmp_path, monkeypatch):
    matrix = np.random.default_rng(1).uniform(1, 99, (301, 301)) * (1 - np.eye(301))
    day = rw.generate(300).replace(distances=matrix, times=matrix.T)
    monkeypatch.setattr("routewright.limits.FILE_BYTES", 1_000_000)
    with pytest.raises(rw.InputError, match=r"\.npz"):
        day.write(tmp_path / "day.json")
    day.write(tmp_path / "day.npz")
    back = rw.read(tmp_path / "day.npz")
    assert np.array_equal(back.distances, day.distances) and np.array_equal(back.times, day.times)


def test_a_damaged_archive_is_refused_or_unharmed(tmp_path):
    day = rw.generate(5).replace(distances=1 - np.eye(6))
    day.write(path := tmp_path / "day.npz")
    whole, draw, refused = path.read_bytes(), random.Random(1), 0
    for _ in range(400):
        at = draw.randrange(len(whole))
        rest = draw.choice([b"", bytes([whole[at] ^ 1 << draw.randrange(8)]) + whole[at + 1 :]])
        try:
            assert rw.read(whole[:at] + rest).to_dict() == day.to_dict()
        except rw.InputError:
            refused += 1
    assert refused > 300
