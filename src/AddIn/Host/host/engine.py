"""Finds the engine and runs it as a child process."""
from __future__ import annotations

import json
import os
import queue
import re
import shutil
import stat
import subprocess
import threading
from contextlib import suppress
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import IO, Any, Iterator, Protocol, Sequence

from .catalogue import PACKAGE, load_catalogue
from .quarantine import quarantine_advice

EXECUTABLE = "variogrid.exe" if os.name == "nt" else "variogrid"
POLL_SECONDS = 0.05
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# With this set, the engine asks before it replaces any file.
SUPERVISOR = "VARIOGRID_SUPERVISOR"


class EngineError(Exception):
    """The run failed. The text is for the user."""


class Cancelled(Exception):
    """The user stopped the run."""


class Listener(Protocol):
    def is_cancelled(self) -> bool: ...

    def progress(self, stage: str, percent: int) -> None: ...

    def information(self, message: str) -> None: ...

    def notice(self, message: str) -> None: ...


class Holder(Protocol):
    """A host that has some of the outputs open, and lets go of them just before they are replaced."""

    @property
    def paths(self) -> list[str]: ...

    def release(self) -> None: ...


@dataclass(frozen=True)
class Hints:
    """What a run knows of the field that it mapped. `least` and `skewness` are those of the samples."""

    field: str | None = None
    thresholds: Sequence[float] = ()
    period: float | None = None
    least: float | None = None
    skewness: float | None = None


@dataclass(frozen=True)
class Map:
    """One of a run's many. Its subject is its name less the date or level, and its title is the subject's layer's."""

    name: str
    subject: str
    field: str
    title: str
    start: str | None
    end: str | None
    band: int | None
    variable: str | None
    classes: list[tuple[float, str]] | None
    hints: Hints
    level: float | None


@dataclass(frozen=True)
class Written:
    """A file. It lists its maps only if the run has many, or dates or levels."""

    path: str
    title: str
    column: str | None
    classes: list[tuple[float, str]] | None
    bands: Sequence[str] = ()
    hints: Hints = Hints()
    maps: Sequence[Map] = ()
    date_column: str | None = None


@dataclass
class Outcome:
    """An output has a file for each map if its path has {name}, and otherwise one."""

    outputs: dict[str, list[Written]] = field(default_factory=dict)
    results: dict[str, Any] = field(default_factory=dict)


def find_engine(setting: str = "") -> Path:
    """The one that a setting names, or else the package's own, or else the one on the PATH."""
    own, version = PACKAGE / "engine" / EXECUTABLE, load_catalogue().version
    if not setting and own.is_file():
        if not os.access(own, os.X_OK):
            # QGIS unpacks plugins without their executable bits.
            own.chmod(own.stat().st_mode | stat.S_IXUSR)
        _require_allowed(own)
        return own
    remedy = (f"Unpack variogrid-{version}-engine for this operating system, from the same release as this plugin. "
              "Then put its folder on the PATH, or in QGIS name it under Options > Processing > Providers > Variogrid.")
    found = shutil.which(EXECUTABLE, path=setting) if os.path.isdir(setting) else shutil.which(setting or EXECUTABLE)
    if found is None:
        where = f"at {setting}" if setting else "on the PATH"
        raise EngineError(f"The Variogrid engine was not found {where}. {remedy}")
    _require_allowed(Path(found))
    try:
        done = subprocess.run([found, "--version"], capture_output=True, text=True, timeout=30, creationflags=NO_WINDOW)
        theirs = done.stdout.strip()
    except (OSError, subprocess.TimeoutExpired):
        theirs = ""
    if theirs != version:
        problem = f"is version {theirs}, and this plugin is version {version}" if theirs else "does not start"
        raise EngineError(f"The Variogrid engine at {found} {problem}. {remedy}")
    return Path(found)


def _require_allowed(engine: Path) -> None:
    if advice := quarantine_advice(engine):
        raise EngineError(advice)


def option_words(options: list[tuple[str, str | None]]) -> list[str]:
    """Joins each value to its option, so that no value can pass for an option. None marks a flag."""
    return [f"--{name}" if value is None else f"--{name}={value}" for name, value in options]


def command(engine: Path, tool: str, options: list[tuple[str, str | None]]) -> list[str]:
    return [str(engine), tool, *option_words(options), "--messages=json"]


def named_source(name: str, path: str) -> str:
    """NAME=LAYER, with a name that cannot be mistaken for anything else, also in a model's text."""
    return re.sub(r"[=|*:;,]", "_", name) + "=" + path


def run(words: list[str], listener: Listener, holder: Holder | None = None) -> Outcome:
    """Runs a command to its end. A cancel changes no output, and comes too late once they are being replaced."""
    process = _start(words, holder.paths if holder else [])
    try:
        outcome, complaints = _Conversation(process, listener, holder).hold()
        if process.wait() != 0 or outcome is None:
            raise EngineError("\n".join(complaints) or f"The Variogrid engine stopped with code {process.returncode}. "
                              "It may have run out of memory; earlier outputs are unchanged.")
        return outcome
    finally:
        _stop(process)
        _remove_unfinished_files(words, process.pid)


def _start(words: list[str], held_files: list[str]) -> subprocess.Popen[bytes]:
    environment = {**os.environ, SUPERVISOR: "\n".join(["1", *held_files])}
    try:
        return subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                env=environment, creationflags=NO_WINDOW)
    except OSError as error:
        raise EngineError(f"The Variogrid engine at {words[0]} did not start ({error.strerror}). "
                          "Check that the package is the one for this operating system.") from error


class _Conversation:
    """Passes the engine's messages on, and gives it leave to replace the outputs."""

    def __init__(self, process: subprocess.Popen[bytes], listener: Listener, holder: Holder | None) -> None:
        self.process, self.listener, self.holder = process, listener, holder
        self.has_leave = False

    def hold(self) -> tuple[Outcome | None, list[str]]:
        outcome, complaints = None, []
        for message in map(_parse, self._lines()):
            kind = message["type"]
            if kind == "progress":
                self.listener.progress(message["stage"], message["percent"])
            elif kind == "information":
                self.listener.information(message["message"])
            elif kind == "notice":
                self.listener.notice(message["message"])
            elif kind == "error":
                complaints.append(message["message"])
            elif kind == "ready":
                self._give_leave()
            elif kind == "finished":
                outcome = _outcome(message)
        return outcome, complaints

    def _give_leave(self) -> None:
        if self.holder:
            self.holder.release()
        self.has_leave = True
        assert self.process.stdin is not None
        # If the engine has died, its exit code will say so.
        with suppress(OSError), self.process.stdin as answers:
            answers.write(b"\n")

    def _lines(self) -> Iterator[str]:
        """Reads on another thread, so that a cancel is noticed even while the engine is silent."""
        arrived: queue.Queue[bytes | None] = queue.Queue()
        threading.Thread(target=_read_lines, args=(self.process.stderr, arrived), daemon=True).start()
        while self.has_leave or not self.listener.is_cancelled():
            try:
                line = arrived.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            if line is None:
                return
            yield line.decode("utf-8", "replace").rstrip()
        raise Cancelled()


def _outcome(message: dict[str, Any]) -> Outcome:
    outcome = Outcome(results=message["results"])
    for item in message["outputs"]:
        outcome.outputs.setdefault(item["name"], []).append(_written(item))
    return outcome


def _written(item: dict[str, Any]) -> Written:
    series = item.get("series") or {"maps": [], "date_column": None}
    return Written(item["path"], item["title"], item["column"], item["classes"], item["bands"], Hints(**item["hints"]),
                   [_map(entry) for entry in series["maps"]], series["date_column"])


def _map(entry: dict[str, Any]) -> Map:
    members = {member.name: entry[member.name] for member in fields(Map)}
    members["hints"] = Hints(**entry["hints"])
    return Map(**members)


def _read_lines(stream: IO[bytes], arrived: queue.Queue[bytes | None]) -> None:
    with stream:
        for line in stream:
            arrived.put(line)
    arrived.put(None)


def _parse(line: str) -> dict[str, Any]:
    """Whatever is no message of the engine comes from the runtime, as it fails."""
    with suppress(ValueError):
        message = json.loads(line)
        if isinstance(message, dict) and "type" in message:
            return message
    return {"type": "error", "message": line}


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    if process.stdin:
        with suppress(OSError):
            process.stdin.close()


def _remove_unfinished_files(words: list[str], process_id: int) -> None:
    """A killed engine leaves a hidden folder beside each output. On Windows there is no gentler way to stop it."""
    values = [word.partition("=")[2].partition("|layername=")[0] for word in words]
    for parent in {os.path.dirname(value) for value in values}:
        # Most values are no paths, and some could not be.
        with suppress(OSError, ValueError):
            for folder in Path(parent).glob(f".variogrid-partial-*-{process_id}-*"):
                shutil.rmtree(folder, ignore_errors=True)
