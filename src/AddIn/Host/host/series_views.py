"""The layers that show a run of many maps: one for each field or group, which holds all its dates or levels."""
from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from typing import Any, Mapping, Sequence

from . import levels, result_tables, stacks
from .catalogue import Parameter
from .engine import Map, Written
from .stacks import Slice
from .timeline import Frame, time_of
from .views import MOST_BAND_LAYERS, NAMED_BY_BAND, View, band_in_words, split_title, views_of

# In a long table of several fields.
FIELD_COLUMN = "field"
Options = Mapping[str, Any]


def views_of_output(parameter: Parameter, files: Sequence[Written], options: Options, pattern: str | None,
                    own_columns: Sequence[str] = ()) -> list[View]:
    """`options` are the run's, and `own_columns` those of the layer whose rows the output repeats.

    With the output's `pattern`, the files of one subject's dates or levels are joined in a virtual raster."""
    if not files[0].maps:
        return views_of(parameter, files[0])
    if parameter.kind == "raster-output":
        views = _of_rasters(parameter, files, options, pattern)
    elif len(files) > 1:
        views = _of_tables(parameter, files)
    else:
        views = _of_long_table(parameter, files[0], options, own_columns)
    return [replace(view, is_change=options.get("combine") == "change") for view in views]


def _of_rasters(parameter: Parameter, files: Sequence[Written], options: Options, pattern: str | None) -> list[View]:
    subjects: dict[str, dict[str, list[Slice]]] = {}
    for each in (each for file in files for each in stacks.slices_of(file)):
        quantity = each.quantity or _only_quantity(parameter, options)
        subjects.setdefault(each.map.subject, {}).setdefault(quantity, []).append(each)

    views, stack_names = [], Counter[str]()
    for subject, quantities in subjects.items():
        tells_quantity, tells_subject = len(quantities) > 1, len(subjects) > 1
        # One realisation stands for all.
        most = 1 if "realisation_1" in quantities else MOST_BAND_LAYERS
        for quantity, slices in list(quantities.items())[:most]:
            if slices[0].source == slices[-1].source:
                layers = [slices]
            elif pattern is None:
                layers = [[each] for each in slices]
            else:
                steps = "dates" if slices[0].map.level is None else "levels"
                words = [subject if tells_subject else "", quantity if tells_quantity else "", steps]
                layers = [_stacked(slices, pattern, _unique(words, stack_names))]
            views += [_of_slices(parameter, layer, quantity, tells_quantity, tells_subject) for layer in layers]
    return views


def _only_quantity(parameter: Parameter, options: Options) -> str:
    """What a band holds that is named after its map alone."""
    if parameter.name == "quantile-output":
        return f"q{float(options['quantiles'])}"
    return "prediction" if parameter.name == "output" else parameter.name


def _unique(words: list[str], taken: Counter[str]) -> str:
    name = re.sub(r"[^\w.+-]+", "_", " ".join(words).strip())
    # Windows and macOS do not tell capitals apart.
    taken[name.lower()] += 1
    return name if taken[name.lower()] == 1 else f"{name}_{taken[name.lower()]}"


def _stacked(slices: list[Slice], pattern: str, name: str) -> list[Slice]:
    path = stacks.stack_path(pattern, name)
    stacks.write_stack(path, slices)
    file = replace(slices[0].file, path=path)
    return [replace(each, file=file, variable=None, band=number) for number, each in enumerate(slices, start=1)]


def _of_slices(parameter: Parameter, slices: list[Slice], quantity: str, tells_quantity: bool,
               tells_subject: bool) -> View:
    at_level = {levels.level_of(each.map, each.band): each for each in slices if each.map.level is not None}
    opening = levels.opening(at_level) if len(at_level) > 1 else None
    first = slices[0] if opening is None else at_level[opening]
    heading, tool = split_title(first.map.title)
    words = band_in_words(quantity, first.map.hints)
    if tells_quantity or parameter.name in NAMED_BY_BAND:
        heading = f"{_caption(first.map)} {words}"
    frames = [_frame(each.map, each.band) for each in slices if each.map.start] if len(slices) > 1 else []

    title = heading = ", ".join(filter(None, [heading, _date_of(first.map) if len(slices) == 1 else ""]))
    if len(slices) > 1 and not (frames or at_level):
        # Times that are just numbers have no place in the calendar, so they are bands to choose from.
        heading = f"{heading}: {_date_of(first.map)}, the first of {len(slices)}"
    part = " ".join(filter(None, [first.map.subject * tells_subject, words * tells_quantity]))
    return View(parameter, _narrowed(first.file, first.map), title + tool, heading, first.band, part, quantity,
                source=first.source, key=f"{_caption(first.map)}|{quantity}", subject=_caption(first.map),
                other_bands=[each.band for each in slices if each is not first], frames=frames,
                levels=levels.from_the_top(at_level) if opening else (), level=opening)


def _of_tables(parameter: Parameter, files: Sequence[Written]) -> list[View]:
    """A file for each map."""
    counts = Counter(file.maps[0].subject for file in files)
    sliced = _levels_among([file.maps[0] for file in files])
    opening = levels.opening(sliced) if sliced else None
    views = []
    for file in files:
        only = file.maps[0]
        frames = [_frame(only)] if only.start and counts[only.subject] > 1 else []
        view = replace(views_of(parameter, file)[0], part=only.name, key=only.name, subject=_caption(only),
                       frames=frames, folder=only.title if counts[only.subject] > 1 else "")
        if only.level is not None and view.folder:
            view = replace(view, levels=[levels.level_of(only)], level=opening)
        views.append(view)
    return views


def _of_long_table(parameter: Parameter, file: Written, options: Options, own_columns: Sequence[str]) -> list[View]:
    """A filtered layer for each field and group. Targets that came with their own groups are parted by field only."""
    fields = {each.field: each for each in reversed(file.maps)}
    has_groups = len({each.subject for each in file.maps}) > len(fields)
    came_grouped = parameter.carries == "at" and _column_among(own_columns, options.get("group-by"))
    present = result_tables.columns_in(file.path)
    group = _column_among(present, options.get("group-by")) if has_groups and not came_grouped else None
    columns = [FIELD_COLUMN] * (len(fields) > 1) + ([group] if group else [])
    # Lines of many times would be a tangle, and plain numbers cannot be played. Like a raster, they show the first.
    is_undated = file.date_column is None and parameter.style in ("contours", "contour-bands")
    time = _column_among(present, options.get("time")) if is_undated else None

    has_shapes = ".shp" in parameter.extensions
    rows = result_tables.distinct_rows(file.path, *columns) if columns and has_shapes else []
    views = []
    for row in rows:
        first = fields[row[0]] if len(fields) > 1 else file.maps[0]
        caption = f"{first.field} {_label(row[-1])}" if group else first.field
        written = replace(_narrowed(file, first), title=_retitled(first, caption))
        views.append(replace(views_of(parameter, written)[0], part=caption, key=caption, rows=dict(zip(columns, row)),
                             subject=caption if group or not has_groups else ""))
    if not views:
        subject = "" if columns or has_groups else _caption(file.maps[0])
        views = [replace(views_of(parameter, file)[0], key="all", subject=subject)]
    if len(sliced := _levels_among(file.maps)) > 1:
        column = _column_among(present, levels.DEPTH if sliced[0].is_depth else levels.ELEVATION)
        return [replace(view, levels=sliced, level=levels.opening(sliced), level_column=column) for view in views]
    return [_at_first(view, time) for view in views] if time else views


def _levels_among(maps: Sequence[Map]) -> list[levels.Level]:
    return levels.from_the_top({levels.level_of(each) for each in maps if each.level is not None})


def _at_first(view: View, time: str) -> View:
    times = result_tables.distinct_rows(view.written.path, time, where=view.rows)
    return replace(view, rows={**view.rows, time: times[0][0]}) if times else view


def _column_among(columns: Sequence[str], name: str | None) -> str | None:
    return next((column for column in columns if name and column.lower() == name.lower()), None)


def _narrowed(file: Written, to: Map) -> Written:
    return replace(file, title=to.title, classes=to.classes, hints=to.hints)


def _caption(of: Map) -> str:
    """The subject, with its field even where the run has no other."""
    return of.subject if f"{of.subject} ".startswith(f"{of.field} ") else f"{of.field} {of.subject}"


def _retitled(of: Map, caption: str) -> str:
    """Its title for another subject. Most titles open with theirs, and the rest end in it, after a colon."""
    if not of.title.startswith(of.field):
        return f"{of.title.partition(': ')[0]}: {caption}"
    rest, group = of.title[len(of.field):], _caption(of)[len(of.field):].strip()
    return caption + (rest.partition(group)[2] if group else rest)


def _label(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _date_of(of: Map) -> str:
    """Or its level. Empty for a map with neither."""
    if of.level is not None:
        return levels.level_of(of).name
    return of.name.removeprefix(of.subject).strip()


def _frame(of: Map, band: int = 1) -> Frame:
    assert of.start and of.end
    return Frame(time_of(of.start), time_of(of.end), _date_of(of), band)
