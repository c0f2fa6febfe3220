"""Writes the engine's scratch format for points with numeric columns."""
from __future__ import annotations

import json
from array import array
from pathlib import Path
from typing import Sequence


def write_points(path: Path, names: Sequence[str], rows: array[float]) -> None:
    """`rows` runs x, y, z and then the named columns for one point after another, with NaN for nothing."""
    width = 3 + len(names)
    with open(path, "wb") as file:
        file.write(json.dumps(list(names)).encode("ascii") + b"\n")
        for column in range(width):
            rows[column::width].tofile(file)
