"""Runs `ftlc` as a user would."""

import io
import json
import os
import sys
from typing import NamedTuple
from unittest import mock

from ftl.cli.main import main

# For the few tests that need a process of its own: signals, pipes, imports.
FTLC = (sys.executable, "-m", "ftl")


class Result(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        return strict_json(self.out)


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)


def run(*argv, stdin="", encoding="utf-8", columns=80):
    """In this process, without colour. An internal error is raised, with its traceback."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    source = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8")
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding, "backslashreplace", "") for _ in range(2))
    environment = {"COLUMNS": str(columns), "FTLC_TRACEBACK": "1"}
    with (
        mock.patch.multiple(sys, stdin=source, stdout=out, stderr=err),
        mock.patch.dict(os.environ, environment),
    ):
        for name in ("FORCE_COLOR", "TTY_COMPATIBLE"):
            os.environ.pop(name, None)
        status = main([str(argument) for argument in argv])
    return Result(status, _written(out), _written(err))


def _written(stream):
    stream.flush()
    return stream.buffer.getvalue().decode(stream.encoding)
