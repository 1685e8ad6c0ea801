"""The files that a command writes. They are checked before any long work."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from routewright.cli import options
from routewright.errors import InputError
from routewright.formats.outputs import Kind, checked_output
from routewright.notes import note

if TYPE_CHECKING:
    from routewright.model import Instance


@dataclass(frozen=True)
class Files:
    """Where a command's result goes. A command that makes a plan has all of these as options."""

    out: options.PlanFiles = None
    report: options.Report = None
    overwrite: options.Overwrite = False
    as_json: options.AsJson = False
    tiles: options.Tiles = None

    def check(self, kind: Kind, inputs: Iterable[object]) -> None:
        """Refuses any file that may not be written, such as one of the command's `inputs`."""
        given = (each for it in inputs for each in (it if isinstance(it, list) else [it]) if each)
        taken = {Path(str(source)).resolve() for source in given if len(str(source)) < 250}
        for path in filter(None, [*(self.out or ()), self.report]):
            if path.resolve() in taken:
                raise InputError(f"{path}: is in use by this command already; name another file")
            taken.add(path.resolve())
            checked_output(path, "report" if path is self.report else kind, self.overwrite)

    def check_for_plan(
        self, instance: "Instance", inputs: Iterable[object], has_past: bool = False
    ) -> None:
        from routewright.model.plan import road_notes
        from routewright.report.links import tile_origin
        from routewright.report.writing import check_plan_format

        self.check("re-plan" if has_past else "plan", inputs)
        for path in self.out or ():
            check_plan_format(path, instance)
        if self.tiles is not None and tile_origin(self.tiles) and not instance.geographic:
            raise InputError("--tiles needs latitudes and longitudes")
        for text in road_notes(instance):
            note(text)
