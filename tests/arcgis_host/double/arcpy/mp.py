import json
from pathlib import Path
from types import SimpleNamespace

from .state import mapped


class LayerFile:
    def __init__(self, layer_file_path):
        assert layer_file_path.endswith(".lyrx")
        self.document = json.loads(Path(layer_file_path).read_text())


def ArcGISProject(aprx_path):
    assert aprx_path == "CURRENT"
    return SimpleNamespace(activeMap=SimpleNamespace(addLayer=lambda added: mapped.append(added.document)))
