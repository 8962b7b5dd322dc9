"""The keywords of a call, in the form that the native part takes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias, TypedDict

from . import _native

Path: TypeAlias = str | os.PathLike[str]

# The limits that bear on opening a directory.
_ON_TABLES = ("table-size", "unpacked-size", "group-depth")


class Options(TypedDict, total=False):
    """The keywords that every function takes. They are the command's options for checking."""

    dirs: Path | Iterable[Path] | None
    """Releases, table files or folders of those, in addition to the stored releases."""
    profile: Path | Iterable[Path] | None
    """Partners' profiles: files, folders of them, "eancom" or "finance"."""
    release: str | None
    """Check messages as this release, such as "D96A". With a map, also write in it."""
    as_: str | None
    """The same as `release`, under the name that the command has for it."""
    strict: bool
    """Treat warnings as errors."""
    allow: str | Iterable[str]
    """Rules not to report."""
    deny: str | Iterable[str]
    """Rules to treat as errors."""
    limits: Mapping[str, int]
    """Other limits, by names such as "segment-size"."""
    encoding: str | None
    """Read in this encoding, whatever the header names."""
    line_breaks: Literal["drop", "keep"]
    """What to do with line ends inside segments."""
    year_pivot: int | None
    """The first of the hundred years that a two-digit year lies in, unless it is one of birth."""


class Checks(NamedTuple):
    directories: _native.Directories
    profiles: list[_native.Profile]
    release: str | None
    strict: bool
    allow: list[str]
    deny: list[str]
    limits: dict[str, int]
    encoding: str | None
    keeps_line_breaks: bool
    year_pivot: int | None


class Layout(NamedTuple):
    lines: bool
    una: bool
    service_characters: str | None
    pad_counts: int
    release_commas: bool
    transliterate: bool


class Envelope(NamedTuple):
    sender: str
    recipient: str
    reference: str
    qualifiers: tuple[str, str] | None
    prepared: tuple[str, str] | None
    syntax: tuple[str, int] | None
    counter: Path | None
    routing: tuple[str, str] | None
    password: str
    application: str
    request_ack: bool
    agreement: str
    test: bool


class Reply(NamedTuple):
    reference: str | None
    prepared: tuple[str, str] | None
    receipt: bool
    each_message: bool
    counter: Path | None
    identifier: str | None


class _File(NamedTuple):
    """A path as it was given, and what tells whether it still means the same."""

    path: str
    identity: tuple[int, ...] | None


def checks(options: Options) -> Checks:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    if options.get("line_breaks", "drop") not in ("drop", "keep"):
        raise ValueError('line_breaks: expected "drop" or "keep"')
    limits = dict(options.get("limits", {}))
    stores = _files(_native.stores())
    on_tables = tuple((name, limits[name]) for name in _ON_TABLES if name in limits)
    return Checks(
        directories=_directories(_files(options.get("dirs")), stores, on_tables),
        profiles=[_profile(file) for file in _files(options.get("profile"))],
        release=options.get("release") or options.get("as_"),
        strict=options.get("strict", False),
        allow=names(options.get("allow")),
        deny=names(options.get("deny")),
        limits=limits,
        encoding=options.get("encoding"),
        keeps_line_breaks=options.get("line_breaks") == "keep",
        year_pivot=options.get("year_pivot"),
    )


def map_file(path: Path) -> _native.Map:
    return _map(_file(path))


def names(given: str | Iterable[str] | None) -> list[str]:
    return given.split(",") if isinstance(given, str) else list(given or ())


def prepared(date: datetime | str | None) -> tuple[str, str] | None:
    if date is None:
        return None
    day, _, time = (date if isinstance(date, str) else f"{date:%Y%m%d:%H%M}").partition(":")
    if (len(day), len(time)) != (8, 4):
        raise ValueError('date: expected a datetime, or "CCYYMMDD:HHMM"')
    return day, time


def syntax(text: str) -> tuple[str, int]:
    name, _, version = text.partition(":")
    if version not in ("1", "2", "3", "4"):
        raise ValueError('syntax: expected one like "UNOW:4"')
    return name, int(version)


def _files(paths: Path | Iterable[Path] | None) -> tuple[_File, ...]:
    return tuple(map(_file, [paths] if isinstance(paths, str | os.PathLike) else paths or ()))


def _file(path: Path) -> _File:
    try:
        stat = os.stat(path)
    except OSError:
        # It may be the name of something built in or stored.
        return _File(os.fspath(path), None)
    return _File(os.fspath(path), (stat.st_dev, stat.st_ino, stat.st_size, stat.st_mtime_ns))


@lru_cache(maxsize=8)
def _directories(
    files: tuple[_File, ...], _stores: tuple[_File, ...], limits: tuple[tuple[str, int], ...]
) -> _native.Directories:
    return _native.Directories([file.path for file in files], dict(limits))


@lru_cache(maxsize=1024)
def _profile(file: _File) -> _native.Profile:
    return _native.Profile(file.path)


@lru_cache(maxsize=1024)
def _map(file: _File) -> _native.Map:
    return _native.Map(file.path)


@lru_cache(maxsize=1024)
def selection(
    each: str | None, columns: tuple[tuple[str, str], ...], messages: tuple[str, ...]
) -> _native.Map:
    return _native.Map.select(each, columns, messages)
