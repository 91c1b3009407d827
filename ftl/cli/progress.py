"""A line on standard error that says what long work is doing. Quick work shows nothing."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ftl.render.text import printable

_DELAY = 1.0


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Gives a function that takes the present stage. Write nothing to the terminal inside."""
    line = _Line()
    if not sys.stderr.isatty():
        yield line.update
        return
    thread = threading.Thread(target=line.show, daemon=True)
    thread.start()
    try:
        yield line.update
    finally:
        line.finished.set()
        thread.join()


class _Line:
    def __init__(self) -> None:
        self.stage = "working"
        self.finished = threading.Event()

    def update(self, stage: str) -> None:
        self.stage = stage

    def show(self) -> None:
        started = time.monotonic()
        if self.finished.wait(_DELAY):
            return
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        from ftl.render.terminal import terminal

        console = terminal(sys.stderr)
        spinner = Spinner("line" if console.options.ascii_only else "dots", style="cyan")
        with Live(
            spinner,
            console=console,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as live:
            console.show_cursor()  # or a killed process would leave the terminal without one
            while not self.finished.wait(0.1):
                seconds = time.monotonic() - started
                spinner.update(text=Text(f"{printable(self.stage)} ({seconds:.0f} s)"))
                live.refresh()
