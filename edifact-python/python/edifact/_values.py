"""Dates and numbers, between Python's types and the text of JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any


def moment(text: str) -> date | time | str:
    """A day, an instant or a time of day. Periods, weeks and the like stay text in ISO 8601."""
    try:
        if len(text) == 10 and text[7] == "-":
            return date.fromisoformat(text)
        if "/" in text or ":" not in text:
            return text
        if "T24:" in text:
            return datetime.fromisoformat(text.replace("T24:", "T00:")) + timedelta(days=1)
        return datetime.fromisoformat(text) if "T" in text else time.fromisoformat(text)
    except (ValueError, OverflowError):
        # Python has no year 0, and no day after 9999-12-31.
        return text


def _as_text(value: object) -> object:
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a message cannot hold a value of type {type(value).__name__}: {value!r}")


def as_json(messages: Iterable[Mapping[str, Any]] | Mapping[str, Any]) -> bytes:
    """One line for each message."""
    encode = json.JSONEncoder(default=_as_text, allow_nan=False).encode
    return "\n".join(map(encode, [messages] if isinstance(messages, Mapping) else messages)).encode()
