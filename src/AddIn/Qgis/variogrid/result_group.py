"""The group that holds a run's layers: where it goes, their order, and which of them are ticked."""
from __future__ import annotations

from enum import IntEnum, auto
from itertools import count

from processing.core.ProcessingConfig import ProcessingConfig
from qgis import utils
from qgis.core import (QgsLayerTreeGroup, QgsLayerTreeLayer, QgsLayerTreeNode, QgsMapLayer, QgsProcessingContext,
                       QgsProcessingUtils, QgsProject, QgsVectorLayer, QgsWkbTypes)

from .host.catalogue import Tool
from .host.views import View


class Tier(IntEnum):
    """From the top down. What takes an option of its own to get lies above what every run gives."""

    POINTS = auto()
    LINES = auto()
    POLYGONS = auto()
    ANY_DEPTH = auto()
    EXCEEDANCE = auto()
    FILLED_CONTOURS = auto()
    QUANTILES = auto()
    RASTERS = auto()
    TABLES = auto()


# The subject, the tier and the view, each by its position.
Rank = tuple[int, int, int]
MOST_FIELDS_IN_NAME = 3


class ResultGroup:
    """QGIS hands over a run's layers one by one and in any order, so each finds its own place."""

    def __init__(self, tool: Tool, views: list[View], samples: str) -> None:
        """`samples` is the id, name or source of their layer."""
        fields = list(dict.fromkeys(filter(None, (view.written.hints.field for view in views))))
        named = ", ".join(fields) if len(fields) <= MOST_FIELDS_IN_NAME else f"{len(fields)} fields"
        self.name = f"{named} \u2013 {tool.title}" if fields else tool.title
        self.views, self.samples = views, samples
        self.fields = fields
        self.subjects = list(dict.fromkeys(view.subject for view in views if view.subject))
        self.has_subject_groups = 1 < len(self.subjects) < len([view for view in views if view.subject])
        covering = [view for view in views if _covering_tier(view)]
        self.top_cover = min(covering, key=lambda view: _covering_tier(view) or 0, default=None)
        self.node: QgsLayerTreeGroup | None = None
        self.samples_layer: QgsMapLayer | None = None
        # By the names of the groups within the run's, from the outside in.
        self.groups: dict[tuple[str, ...], QgsLayerTreeGroup] = {}
        self.members: dict[tuple[str, ...], dict[Rank, QgsLayerTreeNode]] = {}
        self.layers: list[QgsMapLayer] = []

    def open(self, loaded: QgsLayerTreeLayer | None, project: QgsProject, context: QgsProcessingContext,
             is_in_named_group: bool) -> None:
        """Makes the group, for the first layer that QGIS has loaded."""
        if self.node is not None:
            return
        root = project.layerTreeRoot()
        layer = QgsProcessingUtils.mapLayerFromString(self.samples, context, False)
        samples = root.findLayer(layer.id()) if layer is not None else None
        self.samples_layer = None if samples is None else layer
        is_in_named_group |= bool(ProcessingConfig.getSetting(ProcessingConfig.RESULTS_GROUP_NAME))
        if loaded is not None and is_in_named_group:
            parent, place = loaded.parent(), 0
        else:
            parent, place = _place_by_samples(samples, root, loaded)
        names = (self.name if number == 1 else f"{self.name} ({number})" for number in count(1))
        self.node = parent.insertGroup(place, next(name for name in names if root.findGroup(name) is None))
        self.groups[()] = self.node

    def add(self, node: QgsLayerTreeLayer, view: View) -> None:
        """Of several fields or groups only the first is ticked, and of what covers the grid only the uppermost."""
        self.layers.append(node.layer())
        subject = self.subjects.index(view.subject) if view.subject else -1
        rank = (subject, _covering_tier(view) or _vector_tier(node.layer()), self.views.index(view))
        is_first = subject == 0 if view.subject else view.written.hints.field in (None, *self.fields[:1])
        is_seen = _covering_tier(view) is None or self._is_top_cover(view)

        path: tuple[str, ...] = ()
        if view.subject and self.has_subject_groups:
            path = self._group(path, view.subject, rank, is_first)
        else:
            is_seen &= is_first
        if view.folder:
            path = self._group(path, view.folder, rank, is_seen)
            is_seen = view.level is None or view.level in view.levels
        self._insert(path, node, rank, is_seen)

    def settle(self) -> bool:
        """Selects the samples and folds the hidden layers. The Layers panel does otherwise as layers come and go.

        True once the run's last layer is in."""
        assert self.node is not None
        if utils.iface is not None:
            # The next dialog starts with the selected layer as its samples, and would accept this run's contours.
            uppermost = self.node.findLayers()[0].layer()
            utils.iface.setActiveLayer(uppermost if self.samples_layer is None else self.samples_layer)
        for node in (node for members in self.members.values() for node in members.values()):
            node.setExpanded(node.itemVisibilityChecked())
        is_complete = len(self.layers) == len(self.views)
        in_folders = {(view.subject,) * self.has_subject_groups + (view.folder,): view for view in self.views}
        for path, view in in_folders.items():
            if view.folder and path in self.groups:
                self.groups[path].setExpanded(False)
                # The slices panel ticks one level at a time.
                self.groups[path].setIsMutuallyExclusive(is_complete and view.level is not None)

        if is_complete and len(self.subjects) > 1 and all(view.subject for view in self.views):
            # Ticking another field unticks the one that would hide it.
            self.node.setIsMutuallyExclusive(True, 0)
        return is_complete

    def _is_top_cover(self, view: View) -> bool:
        """Or its like, for another subject or date."""
        top = self.top_cover
        return top is not None and (view.parameter.name, view.quantity) == (top.parameter.name, top.quantity)

    def _group(self, parent: tuple[str, ...], name: str, rank: Rank, is_ticked: bool) -> tuple[str, ...]:
        path = (*parent, name)
        if path not in self.groups:
            self.groups[path] = QgsLayerTreeGroup(name)
            self._insert(parent, self.groups[path], rank, is_ticked)
        return path

    def _insert(self, path: tuple[str, ...], node: QgsLayerTreeNode, rank: Rank, is_ticked: bool) -> None:
        node.setItemVisibilityChecked(is_ticked)
        node.setExpanded(is_ticked)
        group, members = self.groups[path], self.members.setdefault(path, {})
        # Not by counting: QGIS loads a layer beside the selected one, which may be in this group.
        above = [other for other in members if other < rank]
        group.insertChildNode(group.children().index(members[max(above)]) + 1 if above else 0, node)
        members[rank] = node


def _place_by_samples(samples: QgsLayerTreeLayer | None, root: QgsLayerTreeGroup,
                      loaded: QgsLayerTreeLayer | None) -> tuple[QgsLayerTreeGroup, int]:
    if samples is None:
        return root, _leading_points_and_lines(root, loaded)
    place = samples.parent().children().index(samples)
    # Beneath a raster or filled zones, the results could not be seen.
    return samples.parent(), place + 1 if _is_sparse(samples.layer()) else place


def _leading_points_and_lines(root: QgsLayerTreeGroup, loaded: QgsLayerTreeLayer | None) -> int:
    """How many of the top layers can stay above the results without hiding them."""
    for place, node in enumerate(root.children()):
        if node is not loaded and not (isinstance(node, QgsLayerTreeLayer) and _is_sparse(node.layer())):
            return place
    return len(root.children())


def _is_sparse(layer: QgsMapLayer | None) -> bool:
    return isinstance(layer, QgsVectorLayer) and _vector_tier(layer) != Tier.POLYGONS


def _covering_tier(view: View) -> Tier | None:
    """None unless the layer fills the whole grid, and so hides those beneath."""
    if view.parameter.style == "contour-bands":
        return Tier.FILLED_CONTOURS
    if not view.is_raster:
        return None
    tiers = {"any-depth": Tier.ANY_DEPTH, "exceedance": Tier.EXCEEDANCE, "quantile-output": Tier.QUANTILES}
    return tiers.get(view.parameter.name, Tier.RASTERS)


def _vector_tier(layer: QgsVectorLayer) -> Tier:
    kinds = QgsWkbTypes.GeometryType
    tiers = {kinds.PointGeometry: Tier.POINTS, kinds.LineGeometry: Tier.LINES, kinds.PolygonGeometry: Tier.POLYGONS}
    return tiers.get(layer.geometryType(), Tier.TABLES)
