"""A run's scratch folder, and the conditions under which Esri's tools work in it."""
from __future__ import annotations

import os
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Iterator

import arcpy

from .host.scratch import scratch_folder


class Workbench:
    def __init__(self, folder: Path) -> None:
        self.folder, self.seen_by_esri = folder, list[str]()

    def for_esri(self, name: str) -> str:
        """The path for a file that one of Esri's tools will read or write."""
        self.seen_by_esri.append(str(self.folder / name))
        return self.seen_by_esri[-1]


@contextmanager
def workbench() -> Iterator[Workbench]:
    with scratch_folder() as folder:
        bench = Workbench(folder)
        try:
            yield bench
        finally:
            # Pro may keep open what its tools have used, and Windows deletes no open file. Delete lets go of it.
            for path in filter(os.path.exists, dict.fromkeys(bench.seen_by_esri)):
                with suppress(arcpy.ExecuteError):
                    arcpy.management.Delete(path)


def without_environments() -> Any:
    """The toolbox applies them itself, and Esri's tools would do so again."""
    return arcpy.EnvManager(extent=None, cellSize=None, mask=None, snapRaster=None, outputCoordinateSystem=None)
