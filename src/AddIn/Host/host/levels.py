"""The levels at which a volume is sliced."""
from __future__ import annotations

import json
from dataclasses import astuple, dataclass, field
from functools import lru_cache
from typing import Iterable, Sequence

from .engine import Map

# The engine's words, in the name of a map and of a column.
DEPTH, ELEVATION = "depth", "z"


@dataclass(frozen=True)
class Level:
    """A depth or an elevation. It is the same level in whichever band a file has it."""

    value: float
    is_depth: bool
    band: int = field(default=1, compare=False)

    @property
    def name(self) -> str:
        return f"{'depth' if self.is_depth else 'elevation'} {self.value:.12g}"


def level_of(of: Map, band: int = 1) -> Level:
    """The name of a slice ends as in "depth 0.3" or "z -120"."""
    assert of.level is not None
    return Level(of.level, of.name.split()[-2] == DEPTH, band)


def from_the_top(levels: Iterable[Level]) -> list[Level]:
    return sorted(levels, key=lambda level: level.value if level.is_depth else -level.value)


def opening(levels: Iterable[Level]) -> Level:
    """The one to show first: the shallowest depth, or the middle elevation, since the highest may be mostly air."""
    ordered = from_the_top(levels)
    return ordered[0] if ordered[0].is_depth else ordered[(len(ordered) - 1) // 2]


def spans(levels: Iterable[Level]) -> dict[Level, tuple[float, float]]:
    """What each of two or more stands for: half way to its neighbours, which for voxels is their thickness."""
    rising = sorted(levels, key=lambda level: level.value)
    between = [(lower.value + upper.value) / 2 for lower, upper in zip(rising, rising[1:])]
    edges = [2 * rising[0].value - between[0], *between, 2 * rising[-1].value - between[-1]]
    return dict(zip(rising, zip(edges, edges[1:])))


def as_text(levels: Sequence[Level]) -> str:
    return json.dumps([astuple(level) for level in levels])


@lru_cache(maxsize=64)
def from_text(text: str) -> tuple[Level, ...]:
    """Remembered, since a slider asks at every step."""
    return tuple(Level(*members) for members in json.loads(text))
