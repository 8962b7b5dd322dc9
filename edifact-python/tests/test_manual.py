"""The examples run."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1]


@pytest.mark.parametrize(("page", "folder"), [("README.md", "../tests"), ("../README.md", "..")])
def test_pages(page, folder, monkeypatch):
    monkeypatch.chdir(PACKAGE / folder)
    examples = re.findall(r"```python\n(.*?)```", (PACKAGE / page).read_text(), re.DOTALL)
    assert examples
    for example in examples:
        exec(example, {})


def run(script, *arguments):
    command = [sys.executable, PACKAGE / "examples" / script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True)


def test_frame():
    printed = run("frame.py", "samples/invoice.edi", "samples/invoice.edi").stdout
    assert printed == "gtin,amount\n5412345111115,108.00\n5412345222224,43.50\n"


def test_archive(invoice, faulty, tmp_path):
    for number in range(300):
        (tmp_path / f"{number}.edi").write_bytes(faulty if number == 7 else invoice)
    printed = run("archive.py", tmp_path)
    assert printed.stdout == "4012345000009 22649.25\n"
    assert "7.edi" in printed.stderr
