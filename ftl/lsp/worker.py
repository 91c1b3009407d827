"""The process that analyses a model for the editor, so that the server can kill it at any time.

It reads one pickled Job from standard input, and writes a pickled message for each result.
"""

import os
import pickle
import signal
import sys
from collections.abc import Iterator
from contextlib import suppress
from threading import Thread
from typing import NamedTuple

from ftl.analysis.results import ReportOptions, TopReport
from ftl.diagnostics import Diagnostic, ModelError

HEADER_BYTES = 8
GRACE_SECONDS = 10  # for starting, loading, and the engine's own way of stopping


class Job(NamedTuple):
    path: str
    texts: dict[str, str]
    timeout: float  # for each result
    max_memory: int


Message = list[Diagnostic] | TopReport  # the broken requirements come first


def framed(value: Job | Message) -> bytes:
    data = pickle.dumps(value)
    return len(data).to_bytes(HEADER_BYTES) + data


def _results(job: Job) -> Iterator[Message]:
    from ftl.analysis.report import build_report
    from ftl.analysis.requirements import check_requirements
    from ftl.engine.limits import Limits
    from ftl.loading.load import load_files

    model = load_files([job.path], overlay=job.texts).model
    try:
        yield check_requirements(model, Limits(job.max_memory, job.timeout))
    except ModelError as refusal:
        yield refusal.diagnostics
    for top in model.tops:
        try:
            yield build_report(model, top, ReportOptions(), Limits(job.max_memory, job.timeout))
        except ModelError as refusal:
            reason = refusal.diagnostics[0].message
            yield TopReport(top, None, True, complete=False, withheld={"weak_points": reason})


def _end_with_the_server() -> None:
    """The server holds our standard input open for as long as it lives."""
    while os.read(0, 1):
        pass
    os._exit(1)


def _wind_up_alarm(job: Job) -> None:
    """The kernel then ends us even if the server is gone and native code holds the interpreter."""
    if hasattr(signal, "alarm"):
        signal.alarm(int(job.timeout) + 2 * GRACE_SECONDS)


def main() -> None:
    with suppress(OSError, AttributeError):
        os.nice(10)
    source, results, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    with suppress(BrokenPipeError, EOFError, pickle.UnpicklingError):
        job = pickle.loads(source.read(int.from_bytes(source.read(HEADER_BYTES))))
        Thread(target=_end_with_the_server, daemon=True).start()
        _wind_up_alarm(job)
        for message in _results(job):
            results.write(framed(message))
            results.flush()
            _wind_up_alarm(job)
    os._exit(0)
