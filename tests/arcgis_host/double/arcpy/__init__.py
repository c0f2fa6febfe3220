"""A strict stand-in for the part of arcpy that the toolbox uses, built on GDAL. Any other name or value is an error.

A geodatabase is a folder that ends in .gdb. Its datasets are files under other names, which only arcpy can reach.
"""
import contextlib
import os
from types import SimpleNamespace

from osgeo import osr

from . import da, management, mp  # noqa: F401
from .datasets import Describe, Layer, ListFields, Raster, stored  # noqa: F401
from .parameters import Parameter  # noqa: F401
from .state import ExecuteError, env, log, mapped  # noqa: F401
from .systems import Extent, ListTransformations, SpatialReference  # noqa: F401

osr.UseExceptions()


@contextlib.contextmanager
def EnvManager(**settings):
    before = {name: getattr(env, name) for name in settings}
    try:
        for name, value in settings.items():
            setattr(env, name, value)
        yield
    finally:
        for name, value in before.items():
            setattr(env, name, value)


def Exists(dataset):
    return os.path.exists(stored(dataset))


def CreateUniqueName(base_name, workspace):
    return os.path.join(workspace, base_name)


def AddMessage(message):
    log.append(SimpleNamespace(kind="message", text=message))


def AddWarning(message):
    log.append(SimpleNamespace(kind="warning", text=message))


def AddError(message):
    log.append(SimpleNamespace(kind="error", text=message))


def SetProgressor(type, message, min_range, max_range, step_value):
    assert type in ("default", "step") and min_range < max_range and step_value > 0
    log.append(SimpleNamespace(kind="stage", text=message))


def SetProgressorPosition(position):
    assert isinstance(position, int) and 0 <= position <= 100
    log.append(SimpleNamespace(kind="progress", text=position))
