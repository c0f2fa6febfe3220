import contextlib

from .datasets import opened


@contextlib.contextmanager
def SearchCursor(in_table, field_names, *, spatial_reference=None):
    source = opened(in_table)
    source.GetLayer().SetAttributeFilter(getattr(in_table, "selection", None))

    def value(feature, name):
        if name != "SHAPE@WKB":
            return feature.GetFID() if name == "OBJECTID" else feature[name]
        shape = feature.GetGeometryRef()
        if shape and spatial_reference:
            shape.TransformTo(spatial_reference.osr)
        return shape and bytearray(shape.ExportToIsoWkb())

    yield (tuple(value(feature, name) for name in field_names) for feature in source.GetLayer())
