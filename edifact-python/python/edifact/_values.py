"""Dates and numbers, between Python's types and the text of JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

# No data element has room for a number whose point is further from its digits.
_LARGEST_EXPONENT = 1000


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
        exponent = value.as_tuple().exponent
        if not isinstance(exponent, int) or abs(exponent) > _LARGEST_EXPONENT:
            raise ValueError(f"a message cannot hold the number {value:.6g}")
        return format(value, "f")
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="seconds")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a message cannot hold a value of type {type(value).__name__}: {value!r}")


def as_json(messages: Iterable[Mapping[str, Any]] | Mapping[str, Any]) -> tuple[bytes, bytes | None]:
    """One line for each message. If that has milliseconds, then also the same in whole seconds."""
    has_milliseconds = False

    def as_exact_text(value: object) -> object:
        nonlocal has_milliseconds
        # Only one format has milliseconds, for a day and a time without an offset.
        if (
            isinstance(value, datetime)
            and value.tzinfo is None
            and value.microsecond in range(1000, 10**6, 1000)
        ):
            has_milliseconds = True
            return value.isoformat()
        return _as_text(value)

    exact, coarse = (json.JSONEncoder(default=it, allow_nan=False).encode for it in (as_exact_text, _as_text))
    lines, coarse_lines = [], []
    for message in [messages] if isinstance(messages, Mapping) else messages:
        lines.append(exact(message))
        coarse_lines.append(coarse(message) if has_milliseconds else lines[-1])
    return "\n".join(lines).encode(), "\n".join(coarse_lines).encode() if has_milliseconds else None
