"""Diagnostics and their quick fixes, in the protocol's terms."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lsprotocol import types

from ftl.diagnostics import Diagnostic, Note, Span
from ftl.diagnostics.wording import count_text
from ftl.lsp.positions import touches
from ftl.lsp.project import Snapshot

MAX_PER_FILE = 1000
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


def by_uri(
    models: Iterable[tuple[Snapshot, Iterable[Diagnostic]]],
) -> dict[str, list[types.Diagnostic]]:
    """A file that several models import gets each of its diagnostics once."""
    files: dict[str, dict[object, tuple[Snapshot, Diagnostic]]] = {}
    for snapshot, diagnostics in models:
        for found in _with_pointers(snapshot, diagnostics):
            span = _span(snapshot, found)
            same = (span[1:], found.code, found.message)
            files.setdefault(snapshot.uri(span.file), {}).setdefault(same, (snapshot, found))
    return {uri: _shown(list(found.values())) for uri, found in files.items()}


def quick_fixes(snapshot: Snapshot, where: types.Range) -> list[types.CodeAction]:
    """A loop's fixes are offered at each of its steps."""
    start, end = snapshot.place(where.start), snapshot.place(where.end)
    actions = []
    for found in snapshot.loaded.diagnostics:
        steps = [note.span for note in found.notes if found.code == "undeclared-loop"]
        spans = [span for span in (found.span, *steps) if span and span.file == snapshot.path]
        if not any(touches(span, start, end) for span in spans):
            continue
        for fix in found.fixes:
            changes: dict[str, list[types.TextEdit]] = {}
            for span, text in fix.edits:
                edit = snapshot.lines(span.file).edit(span, text)
                changes.setdefault(snapshot.uri(span.file), []).append(edit)
            action = types.CodeAction(
                fix.title,
                types.CodeActionKind.QuickFix,
                [_converted(snapshot, found)],
                edit=types.WorkspaceEdit(changes),
            )
            actions.append(action)
    return actions


def _span(snapshot: Snapshot, found: Diagnostic) -> Span:
    return found.span or Span(snapshot.path)


def _with_pointers(snapshot: Snapshot, diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
    """An error in another file also shows in this one, at the `use` or the import behind it."""
    pointed: set[Span] = set()
    imports: dict[str, Span] | None = None
    for found in diagnostics:
        yield found
        file = _span(snapshot, found).file
        if found.severity != "error" or file == snapshot.path:
            continue
        if imports is None:
            imports = _imports(snapshot)
        uses = (note.span for note in found.notes if note.span and note.span.file == snapshot.path)
        span = next(uses, None) or imports.get(file) or Span(snapshot.path)
        if span not in pointed:
            pointed.add(span)
            note = Note("the error is here", found.span)
            message = f"in an imported file: {found.message}"
            yield replace(found, span=span, message=message, notes=(note,), fixes=())


def _imports(snapshot: Snapshot) -> dict[str, Span]:
    """For each file, an import of the main file that leads to it."""
    imported: dict[str, list[tuple[Span, str]]] = {}
    for span, definition in snapshot.symbols.items():
        if definition.kind == "file":
            imported.setdefault(span.file, []).append((span, definition.span.file))
    pending, found = list(imported.get(snapshot.path, ())), {}
    for span, file in pending:
        if file not in found:
            found[file] = span
            pending += [(span, further) for _, further in imported.get(file, ())]
    return found


def _shown(found: list[tuple[Snapshot, Diagnostic]]) -> list[types.Diagnostic]:
    if (more := len(found) - MAX_PER_FILE) > 0:
        found.sort(key=lambda each: _SEVERITIES[each[1].severity])
        snapshot, first_hidden = found[MAX_PER_FILE]
        message = f"{count_text(more)} more are not shown; `ftlc check` lists all"
        found[MAX_PER_FILE:] = [(snapshot, Diagnostic("note", "limit", message, first_hidden.span))]
    return [_converted(*each) for each in found]


def _converted(snapshot: Snapshot, found: Diagnostic) -> types.Diagnostic:
    placeless = [note.message for note in found.notes if not note.span]
    related = [
        types.DiagnosticRelatedInformation(snapshot.location(note.span), note.message)
        for note in found.notes
        if note.span
    ]
    return types.Diagnostic(
        snapshot.range(_span(snapshot, found)),
        "\n".join(filter(None, [found.message, *placeless, found.suggestion])),
        _SEVERITIES[found.severity],
        code=found.code,
        source="ftlc",
        tags=[types.DiagnosticTag.Unnecessary] if found.code == "unused" else None,
        related_information=related or None,
    )
