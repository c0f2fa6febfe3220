"""The manual as HTML pages that need no network: one for each of docs/*.md, one for each tool, and the contents."""
from __future__ import annotations

import html
import re
import shutil
from collections import Counter
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from . import tool_pages
from .common import ROOT

DOCS = ROOT / "docs"
# In the order in which a user of QGIS needs them. The other pages follow.
GUIDES = ["tutorial", "groundwater", "network", "boreholes", "qgis", "choosing", "workbench", "risk", "variance",
          "inputs", "coordinates", "automatic", "methods"]
MARKDOWN = MarkdownIt("commonmark").enable("table")

PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} - Variogrid</title>
<link rel="stylesheet" href="manual.css">
</head>
<body>
<nav>
{links}
</nav>
<main>
{body}</main>
</body>
</html>
"""


def write(folder: Path, description: Any) -> None:
    """The folder must lie beside a copy of samples/, as docs/ does."""
    shutil.copytree(DOCS, folder, ignore=shutil.ignore_patterns("*.md"))
    shutil.copy(ROOT / "config/manual.css", folder)
    guides = {path.stem: path.read_text(encoding="utf-8") for path in sorted(DOCS.glob("*.md"), key=_place)}
    listed = {"index": tool_pages.contents(description), **guides}
    links = "\n".join(f'<a href="{name}.html">{_title(text)}</a>' for name, text in listed.items())
    for name, text in {**listed, **tool_pages.pages(description)}.items():
        page = PAGE.format(title=_title(text), links=links, body=_html(text))
        (folder / f"{name}.html").write_text(page, encoding="utf-8")


def _place(page: Path) -> tuple[int, str]:
    rank = GUIDES.index(page.stem) if page.stem in GUIDES else len(GUIDES)
    return rank, page.stem


def _title(text: str) -> str:
    return html.escape(text.splitlines()[0].lstrip("# ").replace("`", ""))


def _html(text: str) -> str:
    tokens = MARKDOWN.parse(text)
    _name_headings(tokens)
    for block in tokens:
        for link in (token for token in block.children or [] if token.type == "link_open"):
            _redirect(link)
    return str(MARKDOWN.renderer.render(tokens, MARKDOWN.options, {}))


def _name_headings(tokens: list[Token]) -> None:
    """As GitHub does, so that a link serves in both places."""
    earlier: Counter[str] = Counter()
    for opening, heading in zip(tokens, tokens[1:]):
        if opening.type == "heading_open":
            words = "".join(token.content for token in heading.children or [])
            name = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-")
            opening.attrSet("id", f"{name}-{earlier[name]}" if earlier[name] else name)
            earlier[name] += 1


def _redirect(link: Token) -> None:
    """A link to a page leads to its HTML. One to a file of the source that the plugin lacks becomes plain text."""
    target = str(link.attrs["href"])
    if target.startswith("../") and not target.startswith("../samples/"):
        del link.attrs["href"]
    else:
        link.attrSet("href", re.sub(r"^([\w-]+)\.md\b", r"\1.html", target))
