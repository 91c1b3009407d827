"""Where results and messages go."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from ftl.diagnostics import UsageError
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
    check_writable(path)
    given = Path(path)
    try:
        with _open(given, "a") if _is_stream(given) else _replacing(given.resolve()) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as failure:
        raise UsageError(f"cannot write {path}: {failure.strerror or failure}") from failure


def _is_stream(path: Path) -> bool:
    """A device, a named pipe or an open descriptor, such as /dev/stdout, must not be replaced."""
    descriptor = path.parent.as_posix() in ("/dev", "/dev/fd", "/proc/self/fd")
    return path.exists() and (descriptor or not path.is_file())


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuses a plainly hopeless destination, so that it can be done before long work."""
    target = Path(path)
    if target.is_dir():
        raise UsageError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise UsageError(f"cannot write {path}: there is no folder {target.parent}")
    if target.exists() and not os.access(target, os.W_OK):
        raise UsageError(f"cannot write {path}: it is read-only")


@contextmanager
def _replacing(target: Path) -> Iterator[TextIO]:
    temporary = target.with_name(f".ftlc-{os.urandom(6).hex()}.tmp")
    try:
        with _cleaning_up_if_terminated(), _open(temporary, "x") as stream:
            yield stream
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def _cleaning_up_if_terminated() -> Iterator[None]:
    import signal
    import threading

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)


def _open(path: Path, mode: str) -> TextIO:
    raw = path.open(mode + "b")
    return io.TextIOWrapper(raw, encoding="utf-8", errors="backslashreplace", newline="")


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
