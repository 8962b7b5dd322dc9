"""What checking finds, and the exception that carries it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True, slots=True)
class Finding:
    """One breach of one rule, with the fields that `edifact validate --format json` writes.

    Lines and columns count from 1, and the offset is in bytes. In writing, the line is the number
    of the message, and the path leads into its dict.
    """

    rule: str
    severity: Literal["error", "warning"]
    message: str
    line: int
    column: int
    offset: int
    segment: str | None
    path: str | None
    file: str | None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        parts = (place, self.severity, self.path, f"{self.message} [{self.rule}]")
        return ": ".join(part for part in parts if part)


class Error(ValueError):
    """Errors in an interchange, a message to write, a path, a map, a profile or a table.

    `findings` has those of an interchange or a message, warnings too. Where `read` withholds a
    faulty message, `row` is its dict.
    """

    def __init__(
        self, message: str, findings: Sequence[Finding] = (), row: dict[str, Any] | None = None
    ) -> None:
        super().__init__(message)
        self.findings = list(findings)
        self.row = row


# Tracebacks and pickles then use the public names.
Finding.__module__ = Error.__module__ = "edifact"
