"""What a report was made from."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ftl.diagnostics import ModelError
from ftl.diagnostics.wording import count_text
from ftl.failure.points import point_value
from ftl.ir import MISSION_TIME
from ftl.loading.load import Loaded
from ftl.render.caveats import options_text
from ftl.render.diagram.markup import Content, Markup, join, tag
from ftl.render.html.wording import code, notice
from ftl.render.text import number_text
from ftl.version import __version__

_MOST_MESSAGES = 30


def record(loaded: Loaded, options: Mapping[str, Any]) -> Markup:
    entries: list[tuple[str, Content]] = [
        ("Program", f"ftlc {__version__}"),
        ("Options", code(options_text(options)) if options else "none"),
    ]
    if MISSION_TIME in loaded.model.parameters:
        with suppress(ModelError):
            entries.append(
                ("Mission time", f"{number_text(point_value(loaded.model, MISSION_TIME))} h")
            )
    entries += [
        ("Input", [code(file), tag("br"), "SHA-256 ", code(digest)])
        for file, digest in loaded.hashes.items()
    ]
    messages = [str(diagnostic) for diagnostic in loaded.diagnostics[:_MOST_MESSAGES]]
    if more := len(loaded.diagnostics) - len(messages):
        messages.append(f"{count_text(more)} more; `ftlc check` shows them all.")
    return join(
        tag("dl", ([tag("dt", key), tag("dd", value)] for key, value in entries), class_="record"),
        notice("Messages about the model", messages),
    )
