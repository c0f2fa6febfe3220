"""Which layers of a run share a legend."""
from __future__ import annotations

from typing import Any

import numpy as np

from . import result_tables
from .catalogue import load_style
from .legends import Legend, legend_for
from .raster_values import sample_of_cells
from .views import View

STANDARD_ERRORS = ("standard-error", "section-error")


class RunLegends:
    """All that shows a field itself has one legend, so that quantiles, points and filled contours compare.

    Any other quantity of a field has one for all its dates, levels and groups."""

    def __init__(self, views: list[View]) -> None:
        """Reads the files, which must still be there."""
        sharing: dict[tuple[object, ...], list[View]] = {}
        for view in views:
            if view.parameter.style not in (None, "contours") and not view.written.classes:
                sharing.setdefault(_kind_of(view), []).append(view)
        self._legends = {kind: _legend(alike) for kind, alike in sharing.items()}

    def of(self, view: View) -> Legend | None:
        """None if nothing has a value."""
        return self._legends.get(_kind_of(view))


def _kind_of(view: View) -> tuple[object, ...]:
    field = view.written.hints.field
    if view.parameter.name in STANDARD_ERRORS:
        return field, "standard error"
    return (field,) if view.shows_the_field else (field, view.parameter.name, view.quantity)


def _legend(views: list[View]) -> Legend | None:
    # A surface has the last word over points and contours.
    views = [view for view in views if view.is_raster] or views
    values = np.concatenate([_values(view, share=1 / len(views)) for view in views])
    if len(values) == 0:
        return None
    if not views[0].shows_the_field:
        return legend_for(values, views[0].style)
    if views[0].is_change:
        return legend_for(values, load_style("change"))
    return legend_for(values, load_style("prediction"), views[0].written.hints)


def _values(view: View, share: float) -> Any:
    if view.is_raster:
        return sample_of_cells(view.source, [view.band, *view.other_bands], share)
    columns = ["lower", "upper"] if view.parameter.style == "contour-bands" else filter(None, [view.written.column])
    numbers = np.array([number for column in columns
                        for number in result_tables.numbers_in(view.written.path, column, view.rows)], dtype=float)
    return numbers[np.isfinite(numbers)]
