"""When each map of a layer holds. Times have no zone: they are the digits that the samples had."""
from __future__ import annotations

import json
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Iterable, Sequence

SECONDS_IN = {"days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}


@dataclass(frozen=True)
class Frame:
    """One map, which holds from `start` until just before `end`."""

    start: datetime
    end: datetime
    name: str = ""
    band: int = 1


def time_of(text: str) -> datetime:
    """Python 3.9 reads no Z."""
    return datetime.fromisoformat(text.rstrip("Z")).replace(tzinfo=None)


def frames_from(starts: Iterable[datetime]) -> list[Frame]:
    """Each lasts until the next, and the last as long as the one before it."""
    times = sorted(set(starts))
    if not times:
        return []
    last = timedelta(days=1) if len(times) == 1 else times[-1] - times[-2]
    return [Frame(start, end) for start, end in zip(times, [*times[1:], times[-1] + last])]


def frame_within(frames: Sequence[Frame], start: datetime, end: datetime) -> Frame | None:
    """The latest that holds at some time in the span, as QGIS chooses. The span may be an instant."""
    return next((frame for frame in reversed(frames)
                 if frame.end > start and (frame.start < end or frame.start <= start)), None)


def even_step(frames: Sequence[Frame]) -> tuple[int, str] | None:
    """The count and the unit of time from each to the next; None if that varies."""
    pairs = [(first.start, second.start) for first, second in zip(frames, frames[1:])]
    months = {12 * (second.year - first.year) + second.month - first.month for first, second in pairs}
    if len(months) == 1 and len({(frame.start.day, frame.start.time()) for frame in frames}) == 1:
        count = months.pop()
        return (count, "months") if count % 12 else (count // 12, "years")

    gaps = {round((second - first).total_seconds()) for first, second in pairs}
    if len(gaps) != 1:
        return None
    gap = gaps.pop()
    return next((gap // length, unit) for unit, length in SECONDS_IN.items() if gap % length == 0)


def as_text(frames: Sequence[Frame]) -> str:
    return json.dumps([[frame.start.isoformat(), frame.end.isoformat(), frame.name, frame.band] for frame in frames])


@lru_cache(maxsize=64)
def from_text(text: str) -> tuple[Frame, ...]:
    """Remembered, since an animation asks at every step."""
    return tuple(Frame(time_of(start), time_of(end), name, band) for start, end, name, band in json.loads(text))
