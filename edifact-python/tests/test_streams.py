"""Inputs that never end: they show streaming, threads and Ctrl-C without a clock."""

import gc
import os
import signal
import subprocess
import sys
import threading
import weakref
from itertools import islice

import edifact
import pytest


class Endless:
    def __init__(self, invoice):
        self.invoice, self.given = invoice, 0

    def read(self, size):
        self.given += len(self.invoice)
        return self.invoice


@pytest.mark.parametrize(
    "rows", [edifact.read, lambda source, **it: edifact.select(source, ["BGM/1004"], **it)]
)
def test_little_is_read_ahead(invoice, rows):
    source = Endless(invoice)
    assert len(list(islice(rows(source, dirs="example-guide"), 1000))) == 1000
    assert source.given < 1000 * len(invoice) + 300_000


def test_what_a_file_raises_comes_through():
    class Broken:
        def read(self, size):
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        list(edifact.read(Broken()))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_other_threads_run_while_the_engine_does(faulty, tmp_path):
    # Only another thread of Python can end this input.
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[faulty * 500], daemon=True).start()
    assert len(edifact.validate(tmp_path / "pipe", dirs="example-guide")) == 500


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
@pytest.mark.parametrize(
    "call", ["edifact.validate(path)", "list(edifact.select(path, ['UNH/0062'], message='X'))"]
)
def test_ctrl_c_interrupts(invoice, call, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    handler = "signal.signal(signal.SIGINT, signal.default_int_handler)"
    script = f"import edifact, signal, sys; {handler}; path = sys.argv[1]; {call}"
    child = subprocess.Popen([sys.executable, "-c", script, tmp_path / "pipe"], stderr=subprocess.PIPE)
    with pytest.raises(BrokenPipeError), open(tmp_path / "pipe", "wb", buffering=0) as pipe:
        pipe.write(invoice * 500)
        child.send_signal(signal.SIGINT)
        for _ in range(10_000):
            pipe.write(invoice * 100)
    assert b"KeyboardInterrupt" in child.communicate()[1]


def test_a_stop_iteration_is_not_taken_for_the_end(invoice, faulty):
    def stop(*_):
        raise StopIteration

    class Lazy(dict):
        items = stop

    with pytest.raises(RuntimeError):
        list(edifact.read(type("Stopping", (), {"read": stop})()))
    with pytest.raises(RuntimeError):
        list(edifact.read(faulty + invoice, dirs="example-guide", on_error=stop))
    [message] = edifact.read(invoice, dirs="example-guide")
    with pytest.raises(StopIteration):
        edifact.write([message, Lazy(message)], dirs="example-guide")


def test_closing_ends_it(invoice):
    with edifact.read(Endless(invoice), dirs="example-guide") as rows:
        assert "message" in next(rows)
    assert list(rows) == []


def test_a_circle_through_its_source_or_its_callback_is_collected(invoice):
    source = Endless(invoice)
    source.rows = edifact.read(source, dirs="example-guide", on_error=source.read)
    next(source.rows)
    watched = weakref.ref(source)
    del source
    gc.collect()
    assert watched() is None


def test_a_source_may_be_a_folder_or_a_list(invoice, faulty, tmp_path):
    (tmp_path / "in/later").mkdir(parents=True)
    for name, content in [("later/b.edi", faulty), ("a.edi", invoice), (".hidden", faulty)]:
        (tmp_path / "in" / name).write_bytes(content)
    sources, errors = [tmp_path / "in", invoice], []
    [finding] = edifact.validate(sources, dirs="example-guide")
    assert finding.file == str(tmp_path / "in/later/b.edi")
    assert len(list(edifact.read(sources, dirs="example-guide", on_error=errors.append))) == 2
    assert [error.findings for error in errors] == [[finding]]
    assert b"UNZ+1+A3'" in edifact.acknowledge(sources, reference="A1", dirs="example-guide")
