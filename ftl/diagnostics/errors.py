"""The ways in which work can stop, one for each exit status."""

from collections.abc import Iterable, Mapping

from ftl.diagnostics.message import Diagnostic


class ModelError(Exception):
    """The model has errors, or passes a stated size limit."""

    def __init__(
        self, diagnostics: Iterable[Diagnostic], sources: Mapping[str, str] | None = None
    ) -> None:
        self.diagnostics = list(diagnostics)
        self.sources = dict(sources or {})  # file → text, for showing source lines
        super().__init__(self.diagnostics, self.sources)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class UsageError(ValueError):
    """The request is wrong, whatever the model says: an unknown name, an unreadable file."""


class LimitError(Exception):
    """Time or memory ran out before a result was known."""
