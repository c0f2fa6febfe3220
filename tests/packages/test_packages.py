"""Each package does the main job outside the checkout."""
import configparser
import json
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

PACKAGES = Path(__file__).resolve().parents[2] / "artifacts/packages"
IN_EVERY_PLUGIN = ["manual/index.html", "samples/meuse/meuse.csv", "samples/meuse/README.md", "samples/meuse/LICENSE",
                   "samples/wells/wells.csv", "samples/models/variogram-then-kriging.model3"]
SOURCES = {"", ".py", ".txt", ".json", ".svg"}
MANUAL = {".html", ".css", ".png"}
SAMPLES = {".md", ".csv", ".prj", ".geojson", ".tif", ".asc", ".model3"}
# Bytes, in QGIS's plugin repository.
OFFICIAL_LIMIT = 25_000_000


def package(pattern):
    return next(PACKAGES.glob(pattern))


def maps_zinc(here, engine):
    here.other(engine, "interpolate", "--input", here.meuse / "meuse.csv", "--field", "zinc",
               "--cell-size", 100, "--output", "z.tif")
    return 300 < np.nanmedian(here.cells("z.tif")) < 900


def test_each_has_the_notices_and_only_the_bundles_have_binaries():
    for path in PACKAGES.iterdir():
        archive = zipfile.ZipFile(path)
        names = archive.namelist()
        assert not any("__pycache__" in name for name in names)
        if "-qgis-" in path.name:
            assert {f"variogrid/{name}" for name in IN_EVERY_PLUGIN} <= set(names)
        else:
            assert not any("meuse" in name for name in names)
        if "no-engine" in path.name:
            assert {Path(name).suffix for name in names} <= SOURCES | MANUAL | SAMPLES
            assert path.stat().st_size < OFFICIAL_LIMIT
        else:
            notices = next(name for name in names if name.endswith("THIRD-PARTY-NOTICES.txt"))
            assert b"NetTopologySuite" in archive.read(notices)


def test_the_engine_alone(here):
    here.other("unzip", "-q", package("*-engine-linux-*.zip"))
    assert maps_zinc(here, next(Path().glob("*/variogrid")).resolve())


def test_the_dotnet_tool(here, monkeypatch):
    monkeypatch.setenv("DOTNET_ROOT", os.path.dirname(os.path.realpath(shutil.which("dotnet"))))
    here.other("dotnet", "tool", "install", "variogrid", "--tool-path", "tools", "--source", PACKAGES)
    assert maps_zinc(here, "tools/variogrid")


def test_the_libraries_run_the_manuals_program(here):
    version = here.run("--version").stdout.strip()
    assert "lib/net10.0/Variogrid.Algorithms.xml" in zipfile.ZipFile(package("Variogrid.Algorithms.*")).namelist()
    Path("samples").symlink_to(here.root / "samples")
    Path("app").mkdir()
    manual = (here.root / "docs/csharp.md").read_text()
    lines = "".join(re.findall(r"```csharp\n(.*?)```", manual, re.S)).splitlines()
    Path("app/Program.cs").write_text("\n".join(sorted(lines, key=lambda line: not line.startswith("using "))))

    # Its own package folder, so that no earlier build of this version is reused. The rest come from the usual one.
    usual = here.other("dotnet", "nuget", "locals", "global-packages", "--list").split(": ", 1)[1].strip()
    Path("app/app.csproj").write_text(f"""<Project Sdk="Microsoft.NET.Sdk">
      <PropertyGroup>
        <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
        <RestoreSources>{PACKAGES};{usual}</RestoreSources><RestorePackagesPath>../nuget</RestorePackagesPath>
        <NuGetAudit>false</NuGetAudit>
      </PropertyGroup>
      <ItemGroup><PackageReference Include="Variogrid.Interop" Version="{version}" /></ItemGroup>
    </Project>""")
    printed = here.other("dotnet", "run", "--project", "app", "--disable-build-servers")
    assert "mg/kg" in printed
    assert "400 people" in printed  # A quarter of the west's 400, and a quarter of the east's 1,200.
    assert here.cells("zinc.tif").shape[0] == 2
    assert 300 < np.median(here.cells("zinc.tif")[0]) < 900


@pytest.mark.parametrize("state, expected", [("absent", "not found on the PATH"), ("older", "is version 0.0.1, and"),
                                             ("right", "variogrid")])
def test_the_plugin_without_an_engine_looks_on_the_path(here, state, expected):
    zipfile.ZipFile(package("*-qgis-no-engine.zip")).extractall()
    Path("bin").mkdir()
    if state == "older":
        Path("bin/variogrid").write_text("#!/bin/sh\necho 0.0.1\n")
        Path("bin/variogrid").chmod(0o755)
    folder = here.engine.parent if state == "right" else Path("bin").resolve()
    script = "from variogrid.host import engine; print(engine.find_engine())"
    done = subprocess.run(["/usr/bin/python3", "-c", script], text=True, env={"PATH": str(folder)}, capture_output=True)
    assert (done.returncode == 0) == (state == "right")
    assert expected in (done.stdout or done.stderr.splitlines()[-1])


def test_the_add_in_has_the_layout_of_esris(here, monkeypatch):
    monkeypatch.syspath_prepend(here.root / "scripts")
    from packages import for_arcgis
    monkeypatch.setattr(for_arcgis, "PACKAGES", Path())
    monkeypatch.setattr(for_arcgis, "STAGING", Path())
    Path("Variogrid.ArcGis.dll").write_bytes(b"module")
    archive = zipfile.ZipFile(for_arcgis.add_in("1.2.3", Path("Variogrid.ArcGis.dll")))
    manifest = ElementTree.fromstring(archive.read("Config.daml"))
    assert f"Install/{manifest.get('defaultAssembly')}" in archive.namelist()
    assert "Toolboxes/toolboxes/Variogrid.pyt" in archive.namelist()
    assert manifest[0].get("version") == "1.2.3"


def test_the_metadata_has_all_that_the_official_repository_checks(here, monkeypatch):
    monkeypatch.syspath_prepend(here.root / "scripts")
    from packages import common, for_qgis
    monkeypatch.setattr(common, "PACKAGES", Path.cwd())
    monkeypatch.setattr(for_qgis, "STAGING", Path.cwd())
    contact = {"author": "Someone", "email": "someone@example.org", "repository": "https://example.org/code",
               "tracker": "https://example.org/issues", "homepage": "https://example.org"}
    archive = zipfile.ZipFile(for_qgis.package(json.loads(here.run("describe").stdout), None, contact))
    metadata = configparser.ConfigParser()
    metadata.read_string(archive.read("variogrid/metadata.txt").decode())
    assert all(metadata["general"][name] for name in ("name", "description", "about", "version", "qgisMinimumVersion"))
    assert {name: metadata["general"][name] for name in contact} == contact
