"""The progress bar of long jobs. Rich is slow to load, so that waits until a bar is shown."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from routewright.phrases import printable


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float, str], None]]:
    """Yields a function that takes the part done, and a few words on how it goes."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    words, console = TextColumn("{task.description}", markup=False), Console(stderr=True)
    columns = TextColumn(title), BarColumn(), TimeElapsedColumn(), words
    with Progress(*columns, console=console, refresh_per_second=4, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1.0)
        yield lambda done, status: bar.update(task, completed=done, description=printable(status))
