"""Paths with {name}, which stand for a file for each map."""
from __future__ import annotations

import re

EACH = "{name}"


def name_in(path: str, pattern: str) -> str | None:
    """What takes the place of {name} in the path; None if that is not of the pattern."""
    match = re.fullmatch("(.+)".join(map(re.escape, pattern.split(EACH))), path)
    return match[1] if match and EACH in pattern else None
