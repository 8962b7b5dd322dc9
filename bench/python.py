"""The Python package beside pydifact: python.py INPUT DIRECTORY. Prints rows of a table."""

import sys
import time
import warnings
from collections import deque
from collections.abc import Callable
from pathlib import Path

import edifact
from pydifact.parser import Parser

ROUNDS = 5
# pydifact would take a minute for all of it, and its speed does not depend on the size.
PEER_SIZE = 1_000_000
COLUMNS = {"invoice": "/BGM/1004", "gtin": "7140", "quantity": "QTY[47]/6060", "amount": "MOA[203]/5004"}


def main(path: Path, directory: str) -> None:
    data = path.read_bytes()
    text = data[: data.index(b"UNH+", PEER_SIZE)].decode("latin-1")
    warnings.simplefilter("ignore")
    works: dict[str, tuple[int, Callable[[], object]]] = {
        "pydifact": (len(text), lambda: deque(Parser().parse(text), 0)),
        "read": (len(data), lambda: deque(edifact.read(data, dirs=directory), 0)),
        "select": (len(data), lambda: deque(edifact.select(data, COLUMNS, "LIN", dirs=directory), 0)),
        "validate": (len(data), lambda: edifact.validate(data, dirs=directory)),
    }
    speeds = dict.fromkeys(works, 0.0)
    for _ in range(ROUNDS):
        for name, (size, work) in works.items():
            start = time.perf_counter()
            work()
            speeds[name] = max(speeds[name], size / (time.perf_counter() - start) / 1e6)
    peer = speeds.pop("pydifact")
    for name, speed in speeds.items():
        print(f"| `{name}` | {speed:.0f} | pydifact: {peer:.2f} | {speed / peer:.0f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
