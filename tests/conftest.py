import os
import signal
import warnings
from pathlib import Path

import hypothesis
import pytest

import routewright as rw
from routewright.cli import app
from tests.support.commands import run_command

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")
if examples := os.environ.get("FUZZ_EXAMPLES"):
    hypothesis.settings.register_profile("fuzz", max_examples=int(examples), derandomize=False)
    hypothesis.settings.load_profile("fuzz")

if folder := os.environ.get("ROUTEWRIGHT_DATA"):
    os.environ["ROUTEWRIGHT_DATA"] = str(Path(folder).resolve())
# A shell ignores Ctrl-C for its background jobs, and the tests of it would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
os.environ["MPLBACKEND"] = "agg"
# Otherwise NumPy starts a busy thread for each core in every process.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
FIXTURES = Path(__file__).parent / "fixtures"


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes seconds, so only `make test-release` runs it")


def need(is_there, what):
    """Skips, unless `.ci/run` has said that it has installed everything."""
    if not is_there:
        (pytest.fail if os.environ.get("ROUTEWRIGHT_SKIP_NOTHING") else pytest.skip)(
            f"needs {what}"
        )


@pytest.fixture
def data():
    folder = os.environ.get("ROUTEWRIGHT_DATA")
    need(folder, "the public instances: set ROUTEWRIGHT_DATA")
    return Path(folder)


@pytest.fixture(scope="session")
def days():
    return [rw.generate(25, layout, seed) for layout in ("random", "mixed") for seed in (1, 2)]


@pytest.fixture
def file(tmp_path):
    def write(text, name="day.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.fixture
def table(tmp_path):
    """Reads orders and a fleet from their text. The notes are in the instance."""

    def table(orders, fleet=None, **options):
        files = {"orders": orders, "vehicles": fleet}
        files |= {key: options.pop(key) for key in list(options) if "\n" in str(options[key])}
        paths = {key: tmp_path / f"{key}.csv" for key, text in files.items() if text}
        for key, path in paths.items():
            path.write_text(files[key], "utf-8")
        with warnings.catch_warnings(action="ignore"):
            return rw.read(paths.pop("orders"), **paths | options)

    return table


@pytest.fixture
def town(table):
    """A depot and two orders with latitudes, and these columns besides."""

    def town(headings, bakery, florist, fleet=None, **options):
        rows = f"Depot,52.09,5.10\nBakery,52.12,5.04,{bakery}\nFlorist,52.06,5.16,{florist}\n"
        return table(f"name,lat,lon,{headings}\n{rows}", fleet, **{"speed": 30} | options)

    return town


@pytest.fixture
def run(tmp_path):
    """Runs the command in a scratch folder."""

    def run(*arguments, status=0, env=None):
        done = run_command([*map(str, arguments)], tmp_path, env)
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def schema_of(tmp_path):
    """Runs `inspect --out` in this process, which is quicker, and gives the schema's path."""

    def schema_of(*arguments):
        path = tmp_path / "firm.toml"
        with warnings.catch_warnings(action="ignore"):
            words = ["inspect", *map(str, arguments), "--out", str(path), "--overwrite", "--json"]
            app(words, standalone_mode=False)
        return path

    return schema_of
