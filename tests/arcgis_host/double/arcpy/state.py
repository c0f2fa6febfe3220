log = []
# The temporary files that a tool has used, which stay open until they are deleted through arcpy.
held = {}
# The layer files that were added to the active map.
mapped = []


class ExecuteError(Exception):
    pass


class Environment:
    __slots__ = ("extent", "cellSize", "mask", "snapRaster", "outputCoordinateSystem", "overwriteOutput",
                 "autoCancelling", "scratchGDB", "scratchFolder", "geographicTransformations", "cancel_after",
                 "addOutputsToMap")

    def reset(self, folder):
        self.extent = self.mask = self.snapRaster = self.outputCoordinateSystem = self.cancel_after = None
        self.geographicTransformations = None
        self.cellSize, self.overwriteOutput, self.autoCancelling = "MAXOF", False, True
        self.scratchFolder, self.scratchGDB = str(folder), str(folder / "scratch.gdb")
        self.addOutputsToMap = True
        log.clear()
        mapped.clear()
        while held:
            held.popitem()[1].close()

    @property
    def isCancelled(self):
        assert not self.autoCancelling, "Pro would have ended the script"
        return any(entry.kind == self.cancel_after for entry in log)


env = Environment()
