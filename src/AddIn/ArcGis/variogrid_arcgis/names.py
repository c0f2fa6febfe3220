"""What tools and parameters are called in arcpy. Scripts and models rely on these."""
from __future__ import annotations

import keyword


def tool_name(name: str) -> str:
    """natural-neighbour is NaturalNeighbour."""
    return name.title().replace("-", "")


def parameter_name(name: str) -> str:
    """cell-size is cell_size, and class is class_."""
    return name.replace("-", "_") + "_" * keyword.iskeyword(name)


def result_name(name: str) -> str:
    return "out_" + name.replace("-", "_")
