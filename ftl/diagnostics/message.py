"""A diagnostic: what is wrong, where, and what to do."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "note"]


class Span(NamedTuple):
    """A place in a file. Lines and code-point columns count from 1, and 0 is unknown.

    The end is exclusive.
    """

    file: str
    line: int = 0
    column: int = 0
    end_line: int = 0
    end_column: int = 0


class Note(NamedTuple):
    """Another place that belongs to a diagnostic, such as one step of a loop."""

    message: str
    span: Span | None = None


class Edit(NamedTuple):
    span: Span
    text: str


class Fix(NamedTuple):
    """A change that an editor can offer."""

    title: str
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Diagnostic:
    severity: Severity
    code: str
    message: str
    span: Span | None = None
    suggestion: str | None = None
    notes: tuple[Note, ...] = ()
    fixes: tuple[Fix, ...] = ()

    @property
    def file(self) -> str | None:
        return self.span.file if self.span else None

    @property
    def line(self) -> int | None:
        return (self.span.line or None) if self.span else None

    @property
    def column(self) -> int | None:
        return (self.span.column or None) if self.span else None

    def __str__(self) -> str:
        place = "".join(f"{part}:" for part in (self.file, self.line, self.column) if part)
        return f"{place} {self.severity}[{self.code}]: {self.message}".lstrip()


def error(
    code: str,
    message: str,
    span: Span | None = None,
    suggestion: str | None = None,
    notes: Iterable[Note] = (),
    fixes: Iterable[Fix] = (),
) -> Diagnostic:
    return Diagnostic("error", code, message, span, suggestion, tuple(notes), tuple(fixes))


def warning(
    code: str,
    message: str,
    span: Span | None = None,
    suggestion: str | None = None,
    notes: Iterable[Note] = (),
    fixes: Iterable[Fix] = (),
) -> Diagnostic:
    return Diagnostic("warning", code, message, span, suggestion, tuple(notes), tuple(fixes))


def has_errors(diagnostics: Iterable[Diagnostic]) -> bool:
    return any(diagnostic.severity == "error" for diagnostic in diagnostics)
