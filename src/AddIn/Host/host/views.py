"""Turns an output into the layers that show it, and says what each is called."""
from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import Any, Mapping, Sequence

from .catalogue import Parameter, load_style
from .engine import Hints, Written
from .legends import exact
from .levels import Level
from .stacks import source_of, variables_in
from .timeline import Frame

# More layers than this from one file would bury the rest of the project.
MOST_BAND_LAYERS = 24
# The bands and columns that hold values of the mapped field, in its own units.
OF_THE_FIELD = re.compile(r"prediction|q[\d.eE-]+|realisation_\d+")
# The outputs whose title does not say which quantile or threshold they hold.
NAMED_BY_BAND = ("quantile-output", "exceedance", "any-depth")


@dataclass(frozen=True, eq=False)
class View:
    """One layer. `heading` says what its legend shows, and `part` tells it from the other layers of its output."""

    parameter: Parameter
    written: Written
    title: str
    heading: str
    band: int = 1
    part: str = ""
    quantity: str = ""
    """What the engine calls the band or the column."""
    source: str = ""
    key: str = ""
    """Finds the layer again in a later run. Empty where the number of its band does that."""
    subject: str = ""
    """The field or the group, in a run of many maps."""
    other_bands: Sequence[int] = ()
    frames: Sequence[Frame] = ()
    levels: Sequence[Level] = ()
    level: Level | None = None
    """The one that the subject's layers show at first."""
    level_column: str | None = None
    rows: Mapping[str, Any] = field(default_factory=dict)
    """The values by which the layer's rows are picked from a long table."""
    folder: str = ""
    """Names a group for the layers of one subject's dates or levels."""
    is_change: bool = False

    @property
    def is_raster(self) -> bool:
        return self.parameter.kind == "raster-output"

    @property
    def style(self) -> dict[str, Any]:
        return load_style(self.parameter.style or "prediction")

    @property
    def shows_the_field(self) -> bool:
        if self.parameter.style != "prediction":
            return self.parameter.style == "contour-bands"
        return self.quantity == self.written.hints.field or OF_THE_FIELD.fullmatch(self.quantity) is not None


def views_of(parameter: Parameter, written: Written) -> list[View]:
    """Of a run of one map: a view for each band, except that one realisation stands for all."""
    contents, tool = split_title(written.title)
    bands = written.bands
    whole = View(parameter, written, written.title, contents, source=written.path,
                 quantity=bands[0] if bands else written.column or "")
    if bands and bands[0].startswith("realisation_"):
        views = [replace(whole, heading=f"{contents}: 1 of {len(bands)}")]
    elif len(bands) < 2 and parameter.name not in NAMED_BY_BAND:
        views = [whole]
    else:
        views = []
        for number, band in enumerate(bands[:MOST_BAND_LAYERS], start=1):
            part = band_in_words(band, written.hints)
            heading = f"{written.hints.field or contents} {part}" + " at any depth" * (parameter.name == "any-depth")
            views.append(replace(whole, title=heading + tool, heading=heading, band=number, quantity=band,
                                 part=part if len(bands) > 1 else ""))

    # NetCDF has a variable in place of each band.
    return [replace(view, source=source_of(written.path, variable), band=1, key=view.quantity)
            for view, variable in zip(views, variables_in(written.path))] or views


def one_for_each_level(view: View) -> list[View]:
    """For a host that cannot step through the levels of a layer."""
    if len(view.levels) < 2:
        return [view]
    return [replace(view, title=f"{view.heading}, {level.name}", band=level.band, levels=[level],
                    rows={**view.rows, view.level_column: level.value} if view.level_column else view.rows)
            for level in view.levels]


def split_title(title: str) -> tuple[str, str]:
    """What the layer holds, and the tool in brackets that most titles end with."""
    ending = re.search(r" \([a-z-]+\)$", title)
    return (title[:ending.start()], ending.group()) if ending else (title, "")


def band_in_words(band: str, hints: Hints) -> str:
    kind, _, rest = band.partition("_")
    if kind == "exceedance":
        return f"probability above {rest or exact(hints.thresholds[0])}"
    if kind == "probability":
        return f"probability: {rest.replace('_', ' ')}"
    if re.fullmatch(r"q\d[\d.eE-]*", band):
        return f"{exact(100 * float(band[1:]))}% quantile"
    return band.replace("_", " ")
