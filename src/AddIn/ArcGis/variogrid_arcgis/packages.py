"""The GeoPackages that go to the engine, through sqlite3: Pro's GDAL may have no driver for them."""
from __future__ import annotations

import sqlite3
import struct
from contextlib import closing
from datetime import date, datetime, timezone
from pathlib import Path
from typing import Any, Collection, Iterable, Sequence

from .host.result_tables import quoted
from .systems import Box

# The geometries state no system, since the engine is told the run's.
SCHEMA = """
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10200;
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT, srs_id INTEGER PRIMARY KEY, organization TEXT,
        organization_coordsys_id INTEGER, definition TEXT, description TEXT);
    CREATE TABLE gpkg_contents (table_name TEXT PRIMARY KEY, data_type TEXT, identifier TEXT, description TEXT,
        last_change DATETIME, min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER);
    CREATE TABLE gpkg_geometry_columns (table_name TEXT, column_name TEXT, geometry_type_name TEXT, srs_id INTEGER,
        z TINYINT, m TINYINT);
    INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL);
    INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('features', 'features', -1);
    INSERT INTO gpkg_geometry_columns VALUES ('features', 'variogrid_shape', 'GEOMETRY', -1, 2, 2);
"""
# Version 0, little-endian without an envelope, in system -1.
GEOMETRY_HEADER = struct.pack("<2sBBi", b"GP", 0, 1, -1)


class Bounds:
    """The box of the OGR geometries that it has been shown."""

    def __init__(self) -> None:
        self.box: Box | None = None

    def add(self, shape: Any) -> None:
        left, right, bottom, top = shape.GetEnvelope()
        box = self.box or (left, bottom, right, top)
        self.box = min(box[0], left), min(box[1], bottom), max(box[2], right), max(box[3], top)


def write(path: Path, columns: dict[str, str], rows: Iterable[tuple[Any, Sequence[Any]]],
          with_zones: Collection[str] = ()) -> Box | None:
    """Takes columns with their SQL types, and rows of an OGR geometry or None and the values. Gives their box.

    Times in the columns `with_zones`, named in lower case, keep their offsets: in UTC a midnight may be another day."""
    bounds = Bounds()
    keep_zones = [name.lower() in with_zones for name in columns]
    declared = "".join(f", {quoted(name)} {kind}" for name, kind in columns.items())
    create = f"CREATE TABLE features (variogrid_row INTEGER PRIMARY KEY, variogrid_shape GEOMETRY{declared})"
    insert = f"INSERT INTO features VALUES (NULL, ?{', ?' * len(columns)})"
    with closing(sqlite3.connect(path)) as package:
        package.executescript(SCHEMA)
        package.execute(create)
        for shape, values in rows:
            blob = None
            if shape is not None:
                bounds.add(shape)
                blob = GEOMETRY_HEADER + shape.ExportToIsoWkb()
            package.execute(insert, [blob, *map(_stored, values, keep_zones)])
        package.commit()
    return bounds.box


def _stored(value: Any, keeps_zone: bool) -> Any:
    """The format has only UTC. A time without a zone keeps its digits, and one with a zone its instant."""
    if isinstance(value, datetime):
        if value.tzinfo is not None and keeps_zone:
            return value.isoformat(timespec="milliseconds")
        if value.tzinfo is not None:
            value = value.astimezone(timezone.utc).replace(tzinfo=None)
        return value.isoformat(timespec="milliseconds") + "Z"
    if isinstance(value, date):
        return value.isoformat()
    return value if value is None or isinstance(value, (int, float)) else str(value)
