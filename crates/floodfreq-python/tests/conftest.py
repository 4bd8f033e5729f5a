"""The tests run from the top of the repository, beside the command that FLOODFREQ names."""

import json
import os
import shlex
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

ROOT = Path(__file__).resolve().parents[3]
COMMAND = Path(os.environ.get("FLOODFREQ", ROOT / "target/debug/floodfreq")).resolve()

plt.switch_backend("agg")


@pytest.fixture(autouse=True)
def at_the_top(monkeypatch):
    monkeypatch.chdir(ROOT)
    yield
    plt.close("all")


@pytest.fixture
def printed():
    def run(line):
        done = subprocess.run([COMMAND, *shlex.split(line)], capture_output=True, check=False)
        return done.stdout.decode() or done.stderr.decode()

    return run


@pytest.fixture
def command(printed):
    return lambda line: json.loads(printed(f"{line} --format json"))


@pytest.fixture
def alike():
    """Asserts that two pieces of JSON differ only by rounding."""

    def check(ours, theirs, path=""):
        if isinstance(theirs, dict):
            assert list(ours) == list(theirs), path
            for key in theirs:
                check(ours[key], theirs[key], f"{path}.{key}")
        elif isinstance(theirs, list):
            assert len(ours) == len(theirs), path
            for own, other in zip(ours, theirs, strict=True):
                check(own, other, path)
        elif isinstance(theirs, float):
            assert ours == pytest.approx(theirs, rel=1e-7, abs=1e-10), path
        else:
            assert ours == theirs, path

    return check
