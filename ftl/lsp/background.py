"""One model's results, as they arrive from a worker process."""

import asyncio
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic

import psutil

from ftl.analysis.results import TopReport
from ftl.diagnostics import Diagnostic
from ftl.lsp.worker import GRACE_SECONDS, HEADER_BYTES, Job, framed

_QUIET_SECONDS = 0.3  # no process is started between two keystrokes
_WATCH_SECONDS = 0.2
_INTERPRETER_BYTES = 200 * 2**20  # beside the diagrams
# -P keeps the user's folder off the import path.
_WORKER = (sys.executable, "-P", "-c", "from ftl.lsp.worker import main; main()")


class Analysis:
    """Starts by itself when its turn comes. `changed` is called after each result."""

    def __init__(self, job: Job, turn: asyncio.Semaphore, changed: Callable[[], None]) -> None:
        self.requirements: list[Diagnostic] | None = None
        self.reports: dict[str, TopReport] = {}
        self.stopped: str | None = None  # why the missing results will not come
        self.finished = asyncio.Event()
        self._job = job
        self._changed = changed
        self._process: asyncio.subprocess.Process | None = None
        self._heard = 0.0
        self._task = asyncio.create_task(self._run(turn))

    def stop(self, reason: str) -> None:
        if not self.finished.is_set():
            self._finish(reason)
            self._task.cancel()

    async def wait(self, seconds: float | None) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self.finished.wait(), seconds)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """A low priority is not enough: a busy worker also slows the core next to its own."""
        self._signal(psutil.Process.suspend)
        try:
            yield
        finally:
            self._signal(psutil.Process.resume)

    def _finish(self, reason: str | None) -> None:
        self.stopped = reason
        self.finished.set()
        self._kill()

    def _kill(self) -> None:
        self._signal(psutil.Process.kill)  # asyncio's own kill may reap it, and then warns

    def _signal(self, send: Callable[[psutil.Process], None]) -> None:
        if self._process and self._process.returncode is None:
            with suppress(psutil.Error):
                send(psutil.Process(self._process.pid))

    async def _run(self, turn: asyncio.Semaphore) -> None:
        await asyncio.sleep(_QUIET_SECONDS)
        async with turn:
            try:
                self._process = await asyncio.create_subprocess_exec(
                    *_WORKER,
                    stdin=asyncio.subprocess.PIPE,
                    stdout=asyncio.subprocess.PIPE,
                    env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
                    # If the server dies during a pause, the kernel hangs up on such a group.
                    process_group=0,
                )
            except OSError as failure:
                self._finish(f"it could not start: {failure.strerror}")
            else:
                await self._attend(self._process)
        self._changed()

    async def _attend(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdin and process.stdout
        self._heard = monotonic()
        watch = asyncio.create_task(self._watch(process.pid))
        try:
            process.stdin.write(framed(self._job))
            with suppress(asyncio.IncompleteReadError):
                while True:
                    size = int.from_bytes(await process.stdout.readexactly(HEADER_BYTES))
                    self._take(pickle.loads(await process.stdout.readexactly(size)))
            failed = await process.wait()
            self._finish(self.stopped or ("it ended unexpectedly" if failed else None))
        finally:
            watch.cancel()
            self._kill()
            process.stdin.close()

    def _take(self, message: list[Diagnostic] | TopReport) -> None:
        self._heard = monotonic()
        if isinstance(message, TopReport):
            self.reports[message.name] = message
        else:
            self.requirements = message
        self._changed()

    async def _watch(self, pid: int) -> None:
        """The engine keeps to the limits by itself. This is for when it cannot."""
        job = self._job
        with suppress(psutil.Error):
            process = psutil.Process(pid)
            while not self.stopped:
                await asyncio.sleep(_WATCH_SECONDS)
                if monotonic() - self._heard > job.timeout + GRACE_SECONDS:
                    self.stopped = f"it passed the time limit of {job.timeout:g} s"
                elif process.memory_info().rss > job.max_memory + _INTERPRETER_BYTES:
                    self.stopped = f"it passed the memory limit of {job.max_memory // 2**20} MB"
            self._kill()
