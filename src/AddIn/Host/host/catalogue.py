"""The tools as `variogrid describe` declares them."""
from __future__ import annotations

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Collection

PACKAGE = Path(__file__).resolve().parent.parent
# The options whose column may hold the dates of the maps.
OF_DATES = ("time", "group-by")


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: str
    label: str
    help: str
    visibility: str
    required: bool
    repeats: bool
    default: str | None
    choices: list[str]
    minimum: float | None
    maximum: float | None
    geometries: list[str]
    is_template: bool
    carries: str | None
    column_of: list[str]
    extensions: list[str]
    style: str | None
    created_by_default: bool
    needs: str | None
    is_added: bool
    above_minimum: bool = False
    form: str | None = None
    excludes: str | None = None
    choice_words: list[str] = field(default_factory=list)
    lists_columns: bool = False

    @property
    def is_output(self) -> bool:
        return self.kind.endswith("-output")

    @property
    def is_section(self) -> bool:
        """A raster of distance by height, which has no place on a map."""
        return self.kind == "raster-output" and self.needs == "section"

    @property
    def is_smooth(self) -> bool:
        """A raster that is sure to hold no classes, so that it may be warped by interpolating."""
        return self.name == "ground"

    def takes_every_band(self, given: Collection[str]) -> bool:
        """A source may have a band for each date, if the given options make maps of dates, as a saved fit may."""
        return self.kind == "source" and any(name in given for name in (*OF_DATES, "saved"))


@dataclass(frozen=True)
class Result:
    name: str
    label: str
    kind: str


@dataclass(frozen=True)
class Tool:
    name: str
    title: str
    group: str
    help: list[str]
    parameters: list[Parameter]
    results: list[Result]
    usual_names: list[str]
    order_of_need: list[str]

    @property
    def shown(self) -> list[Parameter]:
        """The parameters that a host offers; it settles the others itself."""
        return [parameter for parameter in self.parameters if parameter.visibility != "command-line-only"]

    @property
    def by_need(self) -> list[Parameter]:
        """The same, for a host that does not go by position: basic, advanced and outputs, the most needed first."""
        return sorted(self.shown, key=lambda parameter: self.order_of_need.index(parameter.name))

    @property
    def makes_many_maps(self) -> bool:
        return any(parameter.name in ("fields", "dates") for parameter in self.parameters)

    def columns_named(self, layer: str, texts: dict[str, str | None]) -> list[str]:
        """The names that the given values may use for columns of a layer parameter."""
        values = [texts.get(parameter.name) or "" for parameter in self.parameters if layer in parameter.column_of]
        return [name for value in values for name in names_within(value)]

    def in_host_words(self, text: str, layers: dict[str, str] | None = None) -> str:
        """Replaces options such as --cell-size with a dialog's labels, and scratch files with their layers' names."""
        for path, name in (layers or {}).items():
            text = text.replace(path, f"{'The' if text.startswith(path) else 'the'} layer \u201c{name}\u201d")
        labels = {parameter.name: f"\u201c{parameter.label}\u201d" for parameter in self.shown}
        labels["crs"] = "the layer's coordinate system setting"
        text = text.split(" On the command line")[0]
        return re.sub(r"--([a-z][a-z-]*)", lambda match: labels.get(match[1], match[0]), text)


@dataclass(frozen=True)
class Catalogue:
    version: str
    tools: list[Tool]


def names_within(text: str) -> list[str]:
    """Whatever may be a name in a list with commas. A name may have some of its own, as 1,2-DCA has."""
    parts = text.split(",")
    runs = (",".join(parts[start:end + 1]).strip() for start in range(len(parts)) for end in range(start, len(parts)))
    return [name for name in runs if name]


def load_catalogue() -> Catalogue:
    """Reads the description that was stored with the package, so that starting a host starts no engine."""
    return catalogue_of(json.loads((PACKAGE / "tools.json").read_text(encoding="utf-8")))


def catalogue_of(description: dict[str, Any]) -> Catalogue:
    return Catalogue(description["version"], [_tool(entry) for entry in description["tools"]])


def load_style(name: str) -> dict[str, Any]:
    style: dict[str, Any] = json.loads((PACKAGE / "styles.json").read_text(encoding="utf-8"))[name]
    return style


def _tool(entry: dict[str, Any]) -> Tool:
    return Tool(entry["name"], entry["title"], entry["group"], entry["help"],
                [Parameter(**parameter) for parameter in entry["parameters"]],
                [Result(**result) for result in entry["results"]],
                entry["usual_names"], entry["order_of_need"])
