"""Reads a GeoPackage that the engine wrote, through sqlite3: a host's GDAL may have no driver for it."""
from __future__ import annotations

import sqlite3
from contextlib import closing
from typing import Any, Mapping

# Picks the rows that have these values in these columns.
Values = Mapping[str, Any]


def table_in(path: str) -> str:
    return str(_rows(path, "SELECT table_name FROM gpkg_contents")[0][0])


def columns_in(path: str) -> list[str]:
    return [row[1] for row in _rows(path, f"PRAGMA table_info({quoted(table_in(path))})")]


def numbers_in(path: str, column: str, where: Values | None = None) -> list[float]:
    query = f"SELECT {quoted(column)} {_among(path, where)} AND typeof({quoted(column)}) IN ('real', 'integer')"
    return [row[0] for row in _rows(path, query, *(where or {}).values())]


def distinct_rows(path: str, *columns: str, where: Values | None = None) -> list[Any]:
    """In the order in which they first come."""
    names = ", ".join(map(quoted, columns))
    query = f"SELECT {names} {_among(path, where)} GROUP BY {names} ORDER BY min(rowid)"
    return _rows(path, query, *(where or {}).values())


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _among(path: str, where: Values | None) -> str:
    return f"FROM {quoted(table_in(path))} WHERE 1" + "".join(f" AND {quoted(name)} = ?" for name in where or {})


def _rows(path: str, query: str, *values: Any) -> list[Any]:
    with closing(sqlite3.connect(path)) as package:
        return package.execute(query, values).fetchall()
