"""Where a study is kept."""

import re
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from optuna.storages import BaseStorage, InMemoryStorage, RDBStorage
from optuna.trial import TrialState
from sqlalchemy import URL, make_url, text
from sqlalchemy.exc import ArgumentError

from routewright.errors import InputError, at, shown
from routewright.formats.files import check_writable

# In seconds: between two heartbeats, and without any before a trial is given up.
BEAT, _SILENCE = 1, 10


class _Database(RDBStorage):
    """Locks a SQLite file while a trial changes its state. Optuna locks the trial's row, which
    SQLite cannot do, so two processes could both take up the same waiting trial."""

    def set_trial_state_values(
        self, trial_id: int, state: TrialState, values: Sequence[float] | None = None
    ) -> bool:
        if self.engine.name == "sqlite":
            self.scoped_session().execute(text("BEGIN IMMEDIATE"))
        return super().set_trial_state_values(trial_id, state, values)


@contextmanager
def opened(given: Any) -> Iterator[BaseStorage]:
    """A database that is opened here has a heartbeat, and is closed again."""
    if given is None or isinstance(given, BaseStorage):
        yield given or InMemoryStorage()
        return
    if not isinstance(given, str | PathLike):
        raise InputError(f"storage must be a file, a URL or an Optuna storage, not {shown(given)}")
    with at(label_of(given)):
        storage = _database(given)
    try:
        yield storage
    finally:
        storage.remove_session()
        storage.engine.dispose()


def label_of(given: Any) -> str:
    """What messages call it. Of an address, any part but the database's name may be a secret."""
    if not isinstance(given, str | PathLike):
        return "storage"
    if "://" not in str(given):
        return str(given)
    try:
        return make_url(str(given)).database or "storage"
    except (ArgumentError, ValueError):
        return "storage"


def _without_secrets(message: str, given: str | PathLike[str]) -> str:
    """A driver's message may quote the address, or its password or options."""
    parts = re.findall(r"://[^:/]*:(.+)@|=([^&]+)", str(given))
    for secret in (str(given), *map("".join, parts)) if "://" in str(given) else ():
        message = message.replace(secret, "***").replace(unquote(secret), "***")
    return message


def _database(given: str | PathLike[str], tries: int = 4) -> RDBStorage:
    try:
        is_file = "://" not in str(given)
        file = str(Path(given).expanduser())
        url = URL.create("sqlite", database=file) if is_file else make_url(str(given))
        if url.drivername == "sqlite" and url.database and ":memory:" not in url.database:
            check_writable(Path(url.database))
        with warnings.catch_warnings(action="ignore"):  # Optuna calls its heartbeat experimental.
            address = url.render_as_string(hide_password=False)
            return _Database(address, heartbeat_interval=BEAT, grace_period=_SILENCE)
    except InputError:
        raise
    except Exception as error:  # Each database driver has errors of its own.
        if tries == 1:
            cause = _without_secrets(str(error), given).partition("\n")[0]
            raise InputError(f"cannot be opened as a study: {cause}") from None
        time.sleep(0.3)  # Another process may be creating the tables.
        return _database(given, tries - 1)


def has_heartbeat(storage: BaseStorage) -> bool:
    return isinstance(storage, RDBStorage) and storage.get_heartbeat_interval() is not None
