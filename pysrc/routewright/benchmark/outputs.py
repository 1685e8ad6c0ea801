"""What the results of `bench` can do with their document, for one term or for several."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from routewright.formats import stored
from routewright.formats.files import PathLike, write_text
from routewright.formats.outputs import checked_output
from routewright.report import bench_tables, documents, frames, plots

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


class BenchOutputs(ABC):
    @abstractmethod
    def _document(self) -> stored.Document: ...

    def to_dataframe(self) -> "DataFrame":
        """Returns a pandas DataFrame with a row for each run."""
        frame: DataFrame = frames.data_frame(bench_tables.runs_of(self._document()))
        return frame

    def write(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Save as `.json`, as an `.html` report, as tables in `.md` or `.tex`, or as `.csv` with a
        row for each run."""
        file = checked_output(path, "bench", overwrite)
        if (suffix := file.suffix.lower()) in (".csv", ".md", ".tex"):
            write_text(file, bench_tables.in_format(self._document(), suffix))
        else:
            documents.write_document(self._document(), file)

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the mean gap against time with Matplotlib."""
        return plots.plot_bench(self._document(), axes)

    def _repr_html_(self) -> str:
        return documents.in_notebook(self._document())
