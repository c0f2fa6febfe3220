"""The manual and the sample data that come with the plugin."""
from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from .host.catalogue import PACKAGE

SAMPLES_FOLDER = PACKAGE / "samples"


@dataclass(frozen=True)
class Sample:
    title: str
    crs: str
    boundary: str
    rasters: tuple[str, ...] = ()
    label_field: str | None = None
    stations: str | None = None
    line: str | None = None


# Each has a folder of its name, with a table of the same name.
SAMPLES = {
    "meuse": Sample("Meuse flood plain", "EPSG:28992", "area.geojson", ("river-distance.tif", "flood-frequency.tif")),
    "wells": Sample("Site of 25 wells", "EPSG:32631", "site.geojson", label_field="well"),
    "network": Sample("Monitoring network", "EPSG:32631", "valley.geojson", label_field="well",
                      stations="stations.csv"),
    "boreholes": Sample("Boreholes in a timber yard", "EPSG:32631", "yard.geojson", ("ground.asc",),
                        line="section.geojson"),
}


def address(page: str) -> str:
    """Of a page such as "risk" or "tool-kriging". Each tool has a page, because Windows drops a file's #fragment."""
    return (PACKAGE / "manual" / f"{page}.html").as_uri()


def open_manual(page: str = "index") -> None:
    QDesktopServices.openUrl(QUrl(address(page)))


def example_models() -> list[Path]:
    return sorted((SAMPLES_FOLDER / "models").glob("*.model3"))


def load_sample(name: str) -> list[core.QgsMapLayer]:
    """Adds one of SAMPLES to the project as a group. Returns its layers: the points, the boundary, and any others."""
    sample, folder = SAMPLES[name], SAMPLES_FOLDER / name
    rasters = [core.QgsRasterLayer(str(folder / file), Path(file).stem) for file in sample.rasters]
    points, boundary = _points(folder / f"{name}.csv", sample), _outline(folder / sample.boundary)
    stations = [_points(folder / sample.stations, sample)] if sample.stations else []
    # Each station's name once, and not once for every visit.
    points.setLabelsEnabled(points.labelsEnabled() and not stations)
    lines = [_line(folder / sample.line)] if sample.line else []
    layers = [points, boundary, *stations, *lines, *rasters]

    project = core.QgsProject.instance()
    if not project.mapLayers():
        project.setCrs(layers[0].crs())
    group = project.layerTreeRoot().insertGroup(0, sample.title)
    # Results go just beneath the points, where they would cover parts of the boundary's line.
    for layer in (boundary, *lines, *stations, points, *rasters):
        # The plugin's own copy is replaced by the next upgrade, and edits with it.
        if layer not in rasters:
            layer.setReadOnly(True)
        node = group.addLayer(project.addMapLayer(layer, False))
        # The rasters are there to be inputs, and would hide the maps that are made.
        node.setItemVisibilityChecked(layer not in rasters)
        node.setExpanded(False)
    return layers


def _points(table: Path, sample: Sample) -> core.QgsVectorLayer:
    layer = core.QgsVectorLayer(f"{table.as_uri()}?xField=x&yField=y&crs={sample.crs}", table.stem, "delimitedtext")
    layer.renderer().setSymbol(core.QgsMarkerSymbol.createSimple({"color": "black", "outline_color": "white"}))
    if sample.label_field:
        layer.setLabeling(core.QgsVectorLayerSimpleLabeling(_labels(sample.label_field)))
        layer.setLabelsEnabled(True)
    return layer


def _labels(field: str) -> core.QgsPalLayerSettings:
    """With a halo, so that they can be read over the dark end of a ramp."""
    text = core.QgsTextFormat()
    text.setSize(8)
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.7)
    labels = core.QgsPalLayerSettings()
    labels.setFormat(text)
    labels.fieldName = field
    labels.dist = 1
    return labels


def _line(file: Path) -> core.QgsVectorLayer:
    layer = core.QgsVectorLayer(str(file), file.stem, "ogr")
    layer.renderer().setSymbol(core.QgsLineSymbol.createSimple({"color": "red", "width": "0.5"}))
    return layer


def _outline(file: Path) -> core.QgsVectorLayer:
    layer = core.QgsVectorLayer(str(file), file.stem, "ogr")
    layer.renderer().setSymbol(core.QgsFillSymbol.createSimple({"style": "no", "outline_color": "black"}))
    return layer
