"""The parts of a layer file, in Esri's Cartographic Information Model: https://github.com/Esri/cim-spec."""
from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

from .host.legends import Colour, Entry, colours, label

Part = dict[str, Any]
OUTLINE, HALO = (35, 35, 35), (255, 255, 255)
# In points.
MARKER_SIZE, LINE_WIDTH, OUTLINE_WIDTH, HALO_WIDTH = 6, 2.5, 0.4, 1.5


def raster_layer(dataset: str, title: str, colorizer: Part) -> Part:
    return _document({"type": "CIMRasterLayer", "name": title, "colorizer": colorizer,
                      "dataConnection": _connection(dataset, "Raster", "esriDTAny")})


def feature_layer(dataset: str, title: str, renderer: Part, labels: Part | None = None) -> Part:
    table = {"type": "CIMFeatureTable", "dataConnection": _connection(dataset, "Shapefile", "esriDTFeatureClass")}
    layer = {"type": "CIMFeatureLayer", "name": title, "renderer": renderer, "featureTable": table}
    return _document({**layer, "labelClasses": [labels], "labelVisibility": True} if labels else layer)


def of_rows(document: Part, values: dict[str, Any], date_field: str | None) -> Part:
    """A feature layer that shows only the rows with these values, and follows the time slider."""
    layer, = document["layerDefinitions"]
    table = dict(layer["featureTable"])
    if values:
        table["definitionExpression"] = " AND ".join(f"{field} = {_literal(value)}" for field, value in values.items())
    if date_field:
        table["timeFields"] = {"type": "CIMTimeTableDefinition", "startTimeField": date_field}
        table["timeDefinition"] = {"type": "CIMTimeDataDefinition", "useTime": True}
    return {**document, "layerDefinitions": [{**layer, "featureTable": table}]}


def group(title: str, documents: list[Part]) -> Part:
    """Of their layers, with only the first ticked."""
    layers = [{**document["layerDefinitions"][0], "uRI": f"CIMPATH=map/variogrid{number}.json",
               "visibility": number == 1, "expanded": number == 1}
              for number, document in enumerate(documents, start=1)]
    whole = _document({"type": "CIMGroupLayer", "name": title, "layers": [layer["uRI"] for layer in layers]})
    return {**whole, "layerDefinitions": [*whole["layerDefinitions"], *layers]}


def stretch(low: float, high: float, ramp: list[Colour], band: int) -> Part:
    """Of one band, counted from 1. Left to itself, Pro draws three or more as red, green and blue."""
    steps = [{"type": "CIMLinearContinuousColorRamp", "fromColor": _colour(start), "toColor": _colour(end)}
             for start, end in zip(ramp, ramp[1:])]
    ends = [{"type": "CIMRasterStretchClass", "value": value, "label": label(value, high - low)}
            for value in (low, high)]
    return {"type": "CIMRasterStretchColorizer", "bandIndex": band - 1, "resamplingType": "NearestNeighbor",
            "colorRamp": {"type": "CIMMultipartColorRamp", "colorRamps": steps, "weights": [1] * len(steps)},
            "stretchType": "MinimumMaximum", "stretchClasses": ends,
            "useCustomStretchMinMax": True, "customStretchMin": low, "customStretchMax": high,
            "statsType": "GlobalStats", "stretchStats": {"type": "StatsHistogram", "min": low, "max": high}}


def raster_categories(entries: list[Entry]) -> Part:
    """A range around each code, since cells of floating point have no table of unique values."""
    ordered = sorted(entries, key=lambda entry: entry.value)
    codes = [entry.value for entry in ordered]
    bounds = [(code + following) / 2 for code, following in zip(codes, [*codes[1:], codes[-1] + 1])]
    return raster_classes(codes[0] - 0.5, [replace(entry, value=bound) for entry, bound in zip(ordered, bounds)])


def raster_classes(low: float, entries: list[Entry]) -> Part:
    breaks = [{"type": "CIMRasterClassBreak", "upperBound": entry.value, "label": entry.label,
               "color": _colour(entry.colour)} for entry in entries]
    return {"type": "CIMRasterClassifyColorizer", "resamplingType": "NearestNeighbor", "field": "Value",
            "classificationMethod": "Manual", "minimumBreak": low, "classBreaks": breaks, "showInAscendingOrder": True}


def graduated(field: str, shape: str, low: float, entries: list[Entry]) -> Part:
    """Manual breaks, which Pro does not work out anew."""
    breaks = [{"type": "CIMClassBreak", "upperBound": entry.value, "label": entry.label,
               "symbol": _symbol(shape, entry.colour)} for entry in entries]
    return {"type": "CIMClassBreaksRenderer", "classBreakType": "GraduatedColor", "classificationMethod": "Manual",
            "field": field, "heading": field, "minimumBreak": low, "breaks": breaks, "showInAscendingOrder": True}


def categorised(field: str, shape: str, entries: list[Entry]) -> Part:
    return _unique_values(field, [(entry.value, entry.label, _symbol(shape, entry.colour)) for entry in entries])


def contour_lines(inferred_field: str | None, style: Part) -> Part:
    """The field is None where no stretch is inferred."""
    stroke = _stroke(colours(style)[0], style["width"])
    solid = _reference({"type": "CIMLineSymbol", "symbolLayers": [stroke]})
    if inferred_field is None:
        return {"type": "CIMSimpleRenderer", "label": style["label"], "symbol": solid}
    dashes = {"type": "CIMGeometricEffectDashes", "dashTemplate": style["dashes"], "lineDashEnding": "NoConstraint"}
    dashed = _reference({"type": "CIMLineSymbol", "symbolLayers": [{**stroke, "effects": [dashes]}]})
    renderer = _unique_values(inferred_field, [(1, style["inferred_label"], dashed)])
    return {**renderer, "useDefaultSymbol": True, "defaultSymbol": solid, "defaultLabel": style["label"]}


def contour_bands(lower_field: str, fills: list[tuple[float, Entry]]) -> Part:
    """Each band is known by its lower level."""
    def filled(colour: Colour) -> Part:
        return _reference({"type": "CIMPolygonSymbol", "symbolLayers": [_fill(colour)]})

    return _unique_values(lower_field, [(lower, entry.label, filled(entry.colour)) for lower, entry in fills])


def line_labels(field: str, style: Part) -> Part:
    def plain(colour: Colour) -> Part:
        return {"type": "CIMPolygonSymbol", "symbolLayers": [_fill(colour)]}

    text = {"type": "CIMTextSymbol", "fontFamilyName": "Arial", "height": style["text_size"],
            "symbol": plain(colours(style)[0]), "haloSize": HALO_WIDTH, "haloSymbol": plain(HALO)}
    placement = {"type": "CIMMaplexLabelPlacementProperties", "featureType": "Line", "lineFeatureType": "Contour",
                 "linePlacementMethod": "CenteredStraightOnLine", "contourAlignmentType": "Page"}
    return {"type": "CIMLabelClass", "name": "Levels", "visibility": True, "expressionEngine": "Arcade",
            "expression": f"$feature.{field}", "textSymbol": _reference(text),
            "maplexLabelPlacementProperties": placement}


def _unique_values(field: str, symbols: list[tuple[float, str, Part]]) -> Part:
    classes = [{"type": "CIMUniqueValueClass", "label": name, "symbol": symbol, "visible": True,
                "values": [{"type": "CIMUniqueValue", "fieldValues": [f"{value:.15g}"]}]}
               for value, name, symbol in symbols]
    return {"type": "CIMUniqueValueRenderer", "fields": [field],
            "groups": [{"type": "CIMUniqueValueGroup", "heading": field, "classes": classes}]}


def _literal(value: Any) -> str:
    return "'" + value.replace("'", "''") + "'" if isinstance(value, str) else repr(value)


def _document(layer: Part) -> Part:
    address = "CIMPATH=map/variogrid.json"
    return {"type": "CIMLayerDocument", "version": "3.0.0", "layers": [address],
            "layerDefinitions": [{**layer, "uRI": address, "visibility": True, "showLegends": True, "expanded": True}]}


def _connection(dataset: str, factory_in_folder: str, kind: str) -> Part:
    """Pro takes only the symbols from the file, but a layer in it must have a source."""
    workspace, name = os.path.split(os.path.abspath(dataset))
    factory = "FileGDB" if workspace.lower().endswith(".gdb") else factory_in_folder
    return {"type": "CIMStandardDataConnection", "workspaceConnectionString": f"DATABASE={workspace}",
            "workspaceFactory": factory, "dataset": name, "datasetType": kind}


def _colour(colour: Colour) -> Part:
    """The fourth value is the opacity, in per cent."""
    return {"type": "CIMRGBColor", "values": [*colour, 100]}


def _symbol(shape: str, colour: Colour) -> Part:
    """`shape` is a shapeType of Describe."""
    symbol = {"type": "CIMPolygonSymbol", "symbolLayers": [_stroke(OUTLINE, OUTLINE_WIDTH), _fill(colour)]}
    if shape == "Polyline":
        symbol = {"type": "CIMLineSymbol", "symbolLayers": [_stroke(colour, LINE_WIDTH)]}
    elif shape != "Polygon":
        symbol = {"type": "CIMPointSymbol", "symbolLayers": [_disc(symbol)]}
    return _reference(symbol)


def _reference(symbol: Part) -> Part:
    return {"type": "CIMSymbolReference", "symbol": symbol}


def _fill(colour: Colour) -> Part:
    return {"type": "CIMSolidFill", "enable": True, "color": _colour(colour)}


def _stroke(colour: Colour, width: float) -> Part:
    return {"type": "CIMSolidStroke", "enable": True, "width": width, "color": _colour(colour)}


def _disc(polygon_symbol: Part) -> Part:
    radius = MARKER_SIZE / 2
    # An arc that ends where it starts, around the centre, is a whole circle.
    circle = {"curveRings": [[[0, radius], {"a": [[0, radius], [0, 0], 0, 1]}]]}
    return {"type": "CIMVectorMarker", "enable": True, "size": MARKER_SIZE,
            "frame": {"xmin": -radius, "ymin": -radius, "xmax": radius, "ymax": radius},
            "markerGraphics": [{"type": "CIMMarkerGraphic", "geometry": circle, "symbol": polygon_symbol}]}
