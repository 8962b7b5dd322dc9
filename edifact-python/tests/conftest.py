import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def among_the_samples(monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT / "tests")
    monkeypatch.setenv("EDIFACT_DIRS", str(tmp_path / "store"))


@pytest.fixture
def invoice():
    return (ROOT / "tests/samples/invoice.edi").read_bytes()


@pytest.fixture
def faulty():
    return (ROOT / "tests/samples/faulty.edi").read_bytes()


@pytest.fixture
def command():
    """Runs the command that `cargo build` has made, on the example guide."""
    path = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug/edifact"

    def run(line, given):
        arguments = [path, *line.split(), "--dir", "example-guide", "-"]
        return subprocess.run(arguments, input=given, capture_output=True).stdout

    return run
