"""What a function reads from, one input after the other."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeAlias

from ._options import Path

_log = logging.getLogger("edifact")


class _BinaryFile(Protocol):
    def read(self, size: int, /) -> bytes: ...


_One: TypeAlias = Path | bytes | bytearray | _BinaryFile
Source: TypeAlias = _One | Sequence[_One]


def each(source: Source) -> list[object]:
    """The inputs of a source. A folder gives its files in order, as for the command."""
    inputs: list[object] = []
    for given in source if isinstance(source, list | tuple) else [source]:
        if not (isinstance(given, str | os.PathLike) and os.path.isdir(given)):
            inputs.append(given)
        elif files := list(_files(given)):
            inputs += files
        else:
            raise FileNotFoundError(f"{os.fspath(given)}: this folder holds no files")
    return inputs


def _files(folder: Path) -> Iterator[str]:
    with os.scandir(folder) as found:
        entries = sorted(found, key=lambda entry: os.fsencode(entry.name))
    for entry in entries:
        # A link to a folder could lead round in a circle, and a pipe could wait for ever.
        if entry.name.startswith(".") or not (entry.is_file() or entry.is_dir(follow_symlinks=False)):
            _log.warning("%s: skipped, because it is hidden or not a regular file", entry.path)
        elif entry.is_file():
            yield entry.path
        else:
            yield from _files(entry.path)
