"""The process behind the variogram workbench."""
import json
import os
import subprocess

import numpy as np
import pytest
from comparisons import assert_close

DATA = ["--input=samples.csv", "--field=z"]
MODEL = "nugget(0.1) + exponential(1, 400)"


class Server:
    def __init__(self, process):
        self.process = process

    def send(self, *requests):
        self.process.stdin.write("".join(json.dumps(request) + "\n" for request in requests))
        self.process.stdin.flush()

    def parts_until(self, last_id):
        parts = []
        while not parts or parts[-1]["id"] != last_id or parts[-1]["type"] not in ("done", "error"):
            parts.append(json.loads(self.process.stdout.readline()))
        return parts

    def ask(self, model=MODEL, **more):
        self.send({"id": 1, "data": DATA, "model": [f"--model={model}"], **more})
        return {part["type"]: part for part in self.parts_until(1)}


@pytest.fixture
def server(here):
    with subprocess.Popen([here.engine, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        yield Server(process)
    assert process.returncode == 0


def test_it_keeps_its_samples_and_sends_only_what_has_changed(here, server):
    here.scatter()
    assert list(server.ask()) == ["samples", "distribution", "lags", "model", "preview", "validation", "done"]
    os.remove("samples.csv")
    assert list(server.ask("spherical(1, 300)")) == ["model", "preview", "validation", "done"]
    assert list(server.ask("spherical(1, 300)", lags={"directions": 2})) == ["lags", "model", "done"]


def test_overtaken_requests_are_dropped(here, server):
    here.scatter(count=800)
    server.send(*({"id": i, "data": DATA, "model": [f"--model=spherical(1, {100 + i})"]} for i in range(50)))
    parts = server.parts_until(49)
    assert [part["id"] for part in parts if part["type"] == "validation"] == [49]
    assert len({part["id"] for part in parts}) < 10


def test_a_bad_request_is_explained_and_the_next_answered(here, server):
    here.scatter()
    server.process.stdin.write("not JSON\n")
    server.process.stdin.flush()
    assert "one line of JSON" in server.parts_until(None)[0]["message"]
    assert "must be above 0" in server.ask("spherical(1, -3)")["error"]["message"]
    assert "done" in server.ask()


def test_the_variogram_map_and_the_curves_match_plain_sums(here, server):
    samples, _ = here.scatter(count=200)
    parts = server.ask("nugget(0.1) + exponential(1, 400, azimuth=30, ratio=0.5)")
    reach, side = parts["lags"]["map"]["reach"], parts["lags"]["map"]["side"]
    east, north, change = ((samples[name][:, None] - samples[name])[~np.eye(200, dtype=bool)] for name in "xyz")
    cells = {"bins": side, "range": [[-reach, reach]] * 2}
    pairs = np.histogram2d(-north, east, **cells)[0]
    expected = np.histogram2d(-north, east, weights=change**2 / 2, **cells)[0] / np.where(pairs < 3, np.nan, pairs)
    found = np.array(parts["lags"]["map"]["semivariances"], dtype=float).reshape(side, side)
    assert_close(found, expected, missing=pairs < 3)

    distances = np.array(parts["model"]["distances"])
    for curve, practical_range in zip(parts["model"]["curves"], (400, 200), strict=True):
        assert_close(curve["semivariances"], 1.1 - np.exp(-3 * distances / practical_range))


def test_the_scatter_is_gstats_cross_validation(here, server):
    here.scatter(count=60)
    found = server.ask()["validation"]
    expected = here.r("""d <- read.csv('samples.csv'); coordinates(d) <- ~x + y
        as.data.frame(krige.cv(z ~ 1, d, vgm(1, 'Exp', 400 / 3, 0.1), verbose = FALSE))""")
    assert_close(np.array(found["predicted"])[np.argsort(found["x"])], expected["var1.pred"][np.argsort(expected["x"])])
    assert found["rmsse"] == pytest.approx(np.sqrt(np.mean(expected["zscore"] ** 2)))


def test_heights_are_refused(here, server):
    here.scatter()
    server.send({"id": 1, "data": [*DATA, "--depth=x"]})
    [refusal] = server.parts_until(1)
    assert "The workbench shows only maps" in refusal["message"]
