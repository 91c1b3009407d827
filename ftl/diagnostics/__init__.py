"""Spans, messages and the errors that carry them."""

from ftl.diagnostics.errors import LimitError, ModelError, UsageError
from ftl.diagnostics.message import Diagnostic, Edit, Fix, Note, Span, error, has_errors, warning
from ftl.diagnostics.suggest import nearest

__all__ = [
    "Diagnostic",
    "Edit",
    "Fix",
    "LimitError",
    "ModelError",
    "Note",
    "Span",
    "UsageError",
    "error",
    "has_errors",
    "nearest",
    "warning",
]
