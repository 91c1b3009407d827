"""Whole-process time and peak memory, and the verdict on a target."""

import json
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from tests.support.paths import DATA, ROOT

FTLC = (str(Path(sys.executable).with_name("ftlc")),)
RESULTS = ROOT / "build" / "bench"
MEMORY_CAP = 8 << 30
SCRAM_PROBABILITY = ("--bdd", "--probability", "true", "-l", "1")
SCRAM_FULL = ("--bdd", "--probability", "true", "--importance", "true", "-l", "1000")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    status: int  # 124 if it was stopped at the cap
    out: bytes
    err: str

    @property
    def tops(self) -> list[dict[str, Any]]:
        return json.loads(self.out)["tops"] if self.status in (0, 3) else []


def measure(*command: object, cap: float = 100, repeat: int = 1) -> Run:
    """The run of median time. GNU time gives the peak, since a child inherits ours otherwise."""

    def limit_memory() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))

    runs = []
    with tempfile.NamedTemporaryFile("r") as usage:
        wrapped = ["time", "-f", "%M", "-o", usage.name, "timeout", cap, *command]
        for _ in range(repeat):
            start = time.perf_counter()
            done = subprocess.run(
                list(map(str, wrapped)), capture_output=True, preexec_fn=limit_memory
            )
            seconds = time.perf_counter() - start
            peak = int(Path(usage.name).read_text().split()[-1]) / 1024
            runs.append(Run(seconds, peak, done.returncode, done.stdout, done.stderr.decode()))
            if seconds > 5:  # long runs vary little
                break
    return statistics.median_low(runs)


def report(model: Path, *flags: object, **options: Any) -> Run:
    return measure(*FTLC, "report", model, "--format", "json", *flags, **options)


def require_peer() -> None:
    if not (DATA.is_dir() and shutil.which("scram") and shutil.which("time")):
        sys.exit("This benchmark needs ../shared/data, and the Debian packages scram and time.")


def table(*headings: str) -> None:
    print()
    row(*headings)
    row("---", *["---:"] * (len(headings) - 1))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def verdict(targets: dict[str, bool]) -> int:
    print()
    for target, met in targets.items():
        print(f"{'met' if met else 'MISSED'}: {target}", flush=True)
    return 0 if all(targets.values()) else 1
