import functools
import hashlib
import http.server
import threading

import pytest

import routewright as rw
from routewright.sources.download import fetch

CONTENT = b"an instance"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A file on a loopback server, and its address."""
    monkeypatch.delenv("ROUTEWRIGHT_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("pooch.os_cache", lambda name: tmp_path / "cache")
    (tmp_path / "A.txt").write_bytes(CONTENT)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield tmp_path / "A.txt", f"http://127.0.0.1:{server.server_port}/A.txt"
        server.shutdown()


def test_a_file_is_downloaded_once(served):
    original, url = served
    path = fetch("set/A.txt", SHA256, url)
    original.unlink()
    assert fetch("set/A.txt", SHA256, url) == path
    assert path.read_bytes() == CONTENT


def test_a_file_with_the_wrong_hash_is_not_kept(served, tmp_path):
    with pytest.raises(rw.InputError, match="expected SHA-256"):
        fetch("set/A.txt", "0" * 64, served[1])
    assert list((tmp_path / "cache/set").iterdir()) == []


def test_a_failed_download_says_how_to_supply_the_files(served):
    with pytest.raises(rw.InputError, match="set ROUTEWRIGHT_DATA=FOLDER"):
        fetch("set/B.txt", SHA256, served[1] + ".absent")


def test_the_users_folder_comes_first(served, tmp_path, monkeypatch):
    monkeypatch.setenv("ROUTEWRIGHT_DATA", str(tmp_path))
    assert fetch("A.txt", "0" * 64, served[1]) == served[0]
    with pytest.raises(rw.InputError, match=r"which has no B\.txt"):
        fetch("B.txt", SHA256, served[1])
