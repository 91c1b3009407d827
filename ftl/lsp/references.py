"""Every place where a name is written, also in files that are not open."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from ftl.diagnostics import ModelError, Span, UsageError
from ftl.formats.text import decode
from ftl.loading.files import identity, read_bytes
from ftl.lsp.folders import ftl_files
from ftl.lsp.project import Project, Snapshot

_IMPORT = re.compile(r"(?i)(?<![#\w])import(?![\w-])")  # FreeMarker's is `<#import`


def models_around(
    project: Project, snapshot: Snapshot, file: str, folders: Iterable[str]
) -> list[Snapshot]:
    """This model, and each other that holds the file: open, in the workspace, or beside it."""
    key = snapshot.key(file)
    paths = [path for folder in folders for path in ftl_files(folder)]
    for folder in dict.fromkeys(Path(each).parent for each in (snapshot.path, key)):
        with suppress(OSError):
            paths += map(str, sorted(folder.glob("*.ftl")))
    models = [snapshot, *(project.snapshot(each.uri) for each in project.documents.values())]
    for other, path in {identity(path): path for path in paths}.items():
        if other not in project.documents:
            with suppress(OSError, ModelError, UsageError):
                if _IMPORT.search(decode(read_bytes(path, pipes=False), path)[0]):
                    models.append(project.load(path))
    return [model for model in dict.fromkeys(models) if key in model.keys.values()]


def shared(snapshot: Snapshot, span: Span) -> Span:
    """The same in every model, however each spells the file's path."""
    return span._replace(file=snapshot.key(span.file))


def occurrences(models: Iterable[Snapshot], declaration: Span) -> Iterator[tuple[Snapshot, Span]]:
    """Each once, with a model that holds it. The declaration is a `shared` span."""
    seen: set[Span] = set()
    for model in models:
        found = (
            span
            for span, definition in model.symbols.items()
            if definition.span[1:] == declaration[1:]
            and shared(model, definition.span) == declaration
        )
        for span in sorted(found):
            if shared(model, span) not in seen:
                seen.add(shared(model, span))
                yield model, span
