"""Check, read, write and acknowledge UN/EDIFACT interchanges.

A source is a file or a folder by its path, bytes, a binary file, or a list of those. Each function
takes the keywords of `Options`, such as `dirs=` and `profile=`, and finds the releases that
`edifact dirs fetch` has stored. Errors raise `Error`, and warnings go to the logger "edifact".
"""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from typing import Any

from . import _native, _options, _sources, _values
from ._findings import Error, Finding
from ._native import Stream
from ._options import Options, Path
from ._sources import Source

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack

__all__ = [
    "Error",
    "Finding",
    "Options",
    "Source",
    "Stream",
    "acknowledge",
    "read",
    "select",
    "validate",
    "write",
]

_log = logging.getLogger("edifact")


def validate(source: Source, **options: Unpack[Options]) -> list[Finding]:
    """Every error and warning in a source, in order, as `edifact validate` reports them."""
    return _native.validate(_sources.each(source), _options.checks(options))


def read(
    source: Source,
    map: Path | None = None,
    *,
    on_error: Callable[[Error], object] | None = None,
    **options: Unpack[Options],
) -> Stream:
    """Yields a dict for each message, as `edifact json` writes it.

    With the path of a `map` file, the dict has that shape, with `Decimal` for numbers and `date` or
    `datetime` for dates.

    A message with an error is not yielded. It raises an `Error`, whose `row` is the dict, and so does
    an error in the envelope. Iterating can go on after that. With `on_error`, each `Error` is passed
    to that function instead.
    """
    loaded = None if map is None else _options.map_file(map)
    return Stream(_sources.each(source), loaded, _options.checks(options), on_error, _warn)


def select(
    source: Source,
    columns: Mapping[str, str] | Iterable[str],
    each: str | None = None,
    *,
    message: str | Iterable[str] | None = None,
    on_error: Callable[[Error], object] | None = None,
    **options: Unpack[Options],
) -> Stream:
    """Yields the rows of `edifact select`: one for each message, or for each occurrence of `each`.

    `columns` maps names to paths, or is a list of paths. Numbers are `Decimal`, dates are `date` or
    `datetime`, and an absent value is `None`. `message` names the only types to look at.

    Errors are raised, or passed to `on_error`, where they are found. They cost no row.
    """
    if isinstance(columns, str):
        columns = [columns]
    named = columns.items() if isinstance(columns, Mapping) else ((path, path) for path in columns)
    selection = _options.selection(each, tuple(named), tuple(_options.names(message)))
    return Stream(_sources.each(source), selection, _options.checks(options), on_error, _warn)


def write(
    messages: Iterable[Mapping[str, Any]] | Mapping[str, Any],
    map: Path | None = None,
    *,
    sender: str | None = None,
    recipient: str | None = None,
    qualifier: str | tuple[str, str] | None = None,
    reference: str | None = None,
    date: datetime | str | None = None,
    syntax: str | None = None,
    counter: Path | None = None,
    sender_routing: str | None = None,
    recipient_routing: str | None = None,
    password: str | None = None,
    application: str | None = None,
    request_ack: bool = False,
    agreement: str | None = None,
    test: bool = False,
    transliterate: bool = False,
    lines: bool = False,
    una: bool = False,
    service_characters: str | None = None,
    pad_counts: int = 0,
    release_commas: bool = False,
    **options: Unpack[Options],
) -> bytes:
    """The interchanges for dicts like those of `read`, as `edifact from-json` writes them.

    The dicts of a `map` have no envelope, so that needs `release`, and `sender` and `recipient` unless
    the map sends them. `qualifier` is the kind of both IDs, or a pair. `reference` and `date` default
    to the clock, and `syntax` to "UNOC:3". `counter` is a file that holds the last reference used.
    The keywords from `sender_routing` to `test` fill the rest of the UNB. `transliterate` writes the
    nearest letters that the repertoire has.

    Raises an `Error` with all findings if any message has an error.
    """
    checks, mapping = _options.checks(options), None
    envelope = _options.Envelope(
        sender or "",
        recipient or "",
        reference or "",
        (qualifier, qualifier) if isinstance(qualifier, str) else qualifier,
        _options.prepared(date),
        _options.syntax(syntax) if syntax else None,
        counter,
        (sender_routing or "", recipient_routing or "") if sender_routing or recipient_routing else None,
        password or "",
        application or "",
        request_ack,
        agreement or "",
        test,
    )
    if map is None:
        if any(envelope):
            raise TypeError("without a map, the envelope comes from each dict's 'unb'")
    elif checks.release is None:
        raise TypeError("with a map, give release=")
    elif reference and counter:
        raise TypeError("give reference= or counter=, not both")
    else:
        envelope = envelope._replace(reference=reference or str(time.time_ns() // 1_000_000))
        mapping = (_options.map_file(map), envelope)
    layout = _options.Layout(lines, una, service_characters, pad_counts, release_commas, transliterate)
    exact, in_seconds = _values.as_json(messages)
    try:
        written, warnings = _native.write(exact, mapping, layout, checks)
    except Error:
        # The release, the map or a profile may allow no format with milliseconds.
        if in_seconds is None:
            raise
        written, warnings = _native.write(in_seconds, mapping, layout, checks)
    for warning in {warning.message: warning for warning in warnings}.values():
        _warn(warning)
    return written


def acknowledge(
    source: Source,
    *,
    reference: str | None = None,
    date: datetime | str | None = None,
    counter: Path | None = None,
    receipt: bool = False,
    each_message: bool = False,
    identifier: str | None = None,
    pad_counts: int = 0,
    release_commas: bool = False,
    **options: Unpack[Options],
) -> bytes:
    """The CONTRL that acknowledges or rejects each interchange, as `edifact ack` writes it.

    `receipt` only confirms receipt, and `each_message` names the accepted messages too. `counter` is a
    file that holds the last reference used. The result is empty where the source is itself a CONTRL.
    Raises an `Error` if no reply can be made, as for a source without a UNB.
    """
    if reference and counter:
        raise TypeError("give reference= or counter=, not both")
    reply = _options.Reply(reference, _options.prepared(date), receipt, each_message, counter, identifier)
    layout = _options.Layout(False, False, None, pad_counts, release_commas, False)
    replies, notes = _native.acknowledge(_sources.each(source), reply, layout, _options.checks(options))
    for note in dict.fromkeys(notes):
        _warn(note)
    return replies


def _warn(warning: Finding | str) -> None:
    _log.warning("%s", warning)
