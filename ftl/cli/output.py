"""Where results and messages go."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from ftl.render.text import printable

if TYPE_CHECKING:
    from rich.console import Console


@contextmanager
def destination(path: str | os.PathLike[str] | None) -> Iterator[TextIO]:
    """Standard output for None or `-`, or else a UTF-8 file that appears only once it is whole."""
    if path is None or path == "-":
        yield sys.stdout
        sys.stdout.flush()
        return
    from ftl.cli.output_file import writing

    with writing(path) as stream:
        yield stream


def console(stream: TextIO) -> Console:
    from ftl.render.terminal import terminal

    return terminal(stream)


def complain(message: str, kind: str = "error") -> None:
    """A message on standard error that has no place in a model to point at."""
    lines = "\n".join(map(printable, message.split("\n")))
    print(f"{kind}: {lines}", file=sys.stderr)


def set_encoding(*, utf8: bool) -> None:
    """Text for people follows the terminal, with escapes for what it lacks. Data is UTF-8."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8" if utf8 else None, errors="backslashreplace")
