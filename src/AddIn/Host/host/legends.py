"""Works out a legend's classes, colours and labels from an entry of styles.json."""
from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from . import breaks
from .catalogue import load_style
from .engine import Hints

Colour = tuple[int, ...]
# The usual rule of thumb for a distribution that is highly skewed.
STRONG_SKEWNESS = 1
# Where half the values lie within this share of an even ramp, at one end, half the map is of one colour.
CROWDED_SHARE = 0.15
# Labels have twelve digits.
ROUNDING = 1e-11


@dataclass(frozen=True)
class Entry:
    """`value` is a category's code, or the upper end of a range."""

    value: float
    colour: Colour
    label: str


@dataclass(frozen=True)
class Legend:
    """Classes between `low` and `high`, each with its upper break. If smooth, a raster takes the whole ramp instead."""

    low: float
    high: float
    inner_breaks: list[float]
    ramp: list[Colour]
    is_smooth: bool = False
    in_percent: bool = False

    @property
    def entries(self) -> list[Entry]:
        """The first and the last class are open, since other layers may share the legend."""
        scale, unit = (100, "%") if self.in_percent else (1, "")
        shown = [None, *(value * scale for value in self.inner_breaks), None]
        tops = [*self.inner_breaks, self.high]
        return [Entry(top, _along(self.ramp, share), span(lower, upper, unit))
                for top, share, lower, upper in zip(tops, self._shares, shown, shown[1:])]

    def reaching(self, least: float, greatest: float) -> Legend:
        """With the outer classes stretched over these values too."""
        return replace(self, low=min(self.low, least), high=max(self.high, greatest))

    def colour_at(self, value: float) -> Colour:
        """The middle of a class has that class's colour."""
        if self.is_smooth:
            return _along(self.ramp, float(np.interp(value, [self.low, self.high], [0, 1])))
        return _along(self.ramp, float(np.interp(value, self._middles, self._shares)))

    def bands(self, spans: list[tuple[float, float]]) -> list[Entry]:
        """Filled contours, in the colours that the surface has in the middle of each."""
        # The outermost limits may be the surface's own extremes, which are not round.
        shown = [None, *(lower for lower, _ in spans[1:]), None]
        return [Entry(upper, self.colour_at((lower + upper) / 2), span(shown[i], shown[i + 1]))
                for i, (lower, upper) in enumerate(spans)]

    @property
    def _middles(self) -> list[float]:
        edges = [self.low, *self.inner_breaks, self.high]
        return [(lower + upper) / 2 for lower, upper in zip(edges, edges[1:])]

    @property
    def _shares(self) -> list[float]:
        """How far along the ramp each class is."""
        if self.is_smooth:
            return [(middle - self.low) / (self.high - self.low) for middle in self._middles]
        return [float(share) for share in np.linspace(0, 1, len(self.inner_breaks) + 1)]


def colours(style: dict[str, Any]) -> list[Colour]:
    """Red, green and blue, from 0 to 255."""
    return [tuple(bytes.fromhex(name[1:])) for name in style["colours"]]


def limits(low: float, high: float, style: dict[str, Any]) -> tuple[float, float]:
    """The values at the two ends of the ramp, for data from `low` to `high`."""
    if "limits" in style:
        low, high = style["limits"]
    if style.get("centred"):
        low, high = -max(-low, high), max(-low, high)
    return (low, high) if high > low else (low, low + (abs(low) or 1))


def label(value: float, spread: float) -> str:
    """Enough digits to tell about a thousand steps of the spread apart."""
    decimals = 2 - int(f"{spread:e}".split("e")[1])
    return f"{value:.{max(0, decimals)}f}" if -9 < decimals < 9 else f"{value:.4g}"


def exact(value: float) -> str:
    """A round number as one would write it."""
    return f"{value + 0.0:.12g}"


def span(lower: float | None, upper: float | None, unit: str = "") -> str:
    """The name of a class. None is an open end."""
    if upper is None:
        return "all values" if lower is None else f"above {exact(lower)}{unit}"
    return f"up to {exact(upper)}{unit}" if lower is None else f"{exact(lower)} to {exact(upper)}{unit}"


def legend_for(values: Any, style: dict[str, Any], hints: Hints = Hints()) -> Legend:
    """`values` is an array of finite numbers, not empty. `hints` are for values in the units of the field."""
    values = np.asarray(values, dtype=float)
    if hints.period:
        eighths = [breaks.multiple(count, hints.period / 8) for count in range(1, 8)]
        return Legend(0, hints.period, eighths, colours(load_style("direction")), is_smooth=True)

    if np.ptp(values) < ROUNDING * np.abs(values).max() and not style.get("centred"):
        # A level surface, whose last digits would make classes that no label tells apart.
        values = np.array([values.min()])
    low, high = limits(float(values.min()), float(values.max()), style)
    ramp = colours(style)
    if "percent" in style:
        return Legend(low, high, [percent / 100 for percent in style["percent"]], ramp, in_percent=True)
    if style.get("centred"):
        return _classed(low, high, breaks.about_zero(values), ramp)

    uneven = _breaks_if_skewed(values, hints)
    if uneven or hints.thresholds:
        return _classed(low, high, breaks.with_thresholds(uneven or breaks.even(low, high), hints.thresholds), ramp)
    return Legend(*breaks.widened(low, high), breaks.even(low, high), ramp, is_smooth=True)


def _breaks_if_skewed(values: Any, hints: Hints) -> list[float]:
    low, median, high = np.quantile(values, [0, 0.5, 1])
    if low == high:
        return []
    middle = (median - low) / (high - low)
    leans_low = middle < CROWDED_SHARE or (hints.skewness or 0) > STRONG_SKEWNESS
    if leans_low and (found := breaks.logarithmic(values, hints.least)):
        return found
    return breaks.quantiles(values) if min(middle, 1 - middle) < CROWDED_SHARE else []


def _classed(low: float, high: float, inner: list[float], ramp: list[Colour]) -> Legend:
    """A break may lie beyond the values, as a threshold that is nowhere reached does. Its class still has a width."""
    margin = (high - low) / breaks.MOST_CLASSES
    if inner and inner[0] <= low:
        low = inner[0] - margin
    if inner and inner[-1] >= high:
        high = inner[-1] + margin
    return Legend(low, high, inner, ramp)


def shared_spans(spans: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The classes for the filled contours of many maps. The outermost of each map end at its own extremes.

    The maps may differ in their intervals, so only those levels count that no band reaches across."""
    lowers, uppers = {lower for lower, _ in spans}, {upper for _, upper in spans}
    levels = [level for level in lowers & uppers if not any(lower < level < upper for lower, upper in spans)]
    edges = sorted({min(lowers), *levels, max(uppers)})
    return list(zip(edges, edges[1:]))


def categories(classes: list[tuple[float, str]]) -> list[Entry]:
    """Once the palette is used up it starts again, darker."""
    palette, entries = colours(load_style("classes")), []
    for position, (code, name) in enumerate(classes):
        lap, index = divmod(position, len(palette))
        darkening = 1 + (lap % 4) / 4
        entries.append(Entry(code, tuple(round(part / darkening) for part in palette[index]), name))
    return entries


def _along(ramp: list[Colour], share: float) -> Colour:
    place = share * (len(ramp) - 1)
    below = min(int(place), len(ramp) - 2)
    return tuple(round(start + (end - start) * (place - below)) for start, end in zip(ramp[below], ramp[below + 1]))
