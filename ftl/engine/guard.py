"""Runs engine work in its own thread, so that the caller can stop it at a limit or on Ctrl-C.

oxidd recurses natively, one frame for each variable, which is the other reason for the thread.
"""

import os
import threading
from collections.abc import Callable
from typing import TypeVar

from ftl.diagnostics import LimitError
from ftl.engine.limits import Limits

Result = TypeVar("Result")

_STACK_BYTES = 255 << 20  # address space only; Windows allows no more
_POLL_SECONDS = 0.05
_starting = threading.Lock()


class _Worker(threading.Thread):
    stop: threading.Event


def guarded(work: Callable[[], Result], limits: Limits) -> Result:
    if isinstance(threading.current_thread(), _Worker):
        return work()
    _check_time(limits)
    stop = threading.Event()
    try:
        done, outcome = _start(work, stop)
        # A host program's own memory does not count against the default limit.
        allowed = None
        while not done.wait(_POLL_SECONDS):
            _check_time(limits)
            resident = _resident_bytes()
            allowed = allowed or limits.max_memory or limits.memory + resident
            if resident > allowed:
                raise memory_error(limits)
        return outcome()
    except MemoryError:
        raise LimitError("the machine ran out of memory") from None
    finally:
        stop.set()


def beside(work: Callable[[], None]) -> None:
    """Starts work on another core, under the current guard."""
    worker = threading.current_thread()
    _start(work, worker.stop if isinstance(worker, _Worker) else threading.Event())


def checkpoint() -> None:
    """Long loops call this, so that abandoned work ends and frees its memory."""
    worker = threading.current_thread()
    if isinstance(worker, _Worker) and worker.stop.is_set():
        raise LimitError("the work was stopped")


def memory_error(limits: Limits) -> LimitError:
    megabytes = limits.memory / (1 << 20)
    size = f"{megabytes / 1024:.3g} GB" if megabytes >= 1024 else f"{megabytes:.4g} MB"
    return LimitError(f"the memory limit of {size} was reached")


def _check_time(limits: Limits) -> None:
    if limits.seconds_left <= 0:
        raise LimitError(f"the time limit of {limits.timeout:g} s was reached")


def _start(
    work: Callable[[], Result], stop: threading.Event
) -> tuple[threading.Event, Callable[[], Result]]:
    done = threading.Event()
    results: list[Result] = []
    failures: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as failure:
            # The frames hold whole diagrams, which a caller that goes on must not keep alive.
            if isinstance(failure, LimitError | MemoryError):
                failure.__traceback__ = failure.__context__ = None
            failures.append(failure)
        finally:
            done.set()

    def outcome() -> Result:
        if failures:
            raise failures.pop()
        return results.pop()

    worker = _Worker(target=run, name="ftl-engine", daemon=True)
    worker.stop = stop
    with _starting:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            worker.start()
        except RuntimeError:
            raise MemoryError from None
        finally:
            threading.stack_size(usual)
    return done, outcome


def _resident_bytes() -> int:
    try:
        with open("/proc/self/statm", encoding="ascii") as sizes:  # noqa: PTH123
            return int(sizes.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        import psutil

        return psutil.Process().memory_info().rss
