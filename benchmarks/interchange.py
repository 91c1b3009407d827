"""Each public model from XML to .ftl and back: the same structure, report and SCRAM probability.

python -m benchmarks.interchange [NAME ...]
"""

import argparse
import json
import math
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from ftl.loading.load import load_files
from tests.formats.comparison import same_report, scram_probabilities, scram_refusal, structure
from tests.support.paths import DATA

FTLC = (sys.executable, "-m", "ftl")
# SCRAM has no memory limit of its own.
CAPPED = ("prlimit", "--data=8000000000") if shutil.which("prlimit") else ()
SAME, DIFFERENT = "same", "DIFFERENT"

Tops = list[dict[str, Any]]


class Outcome(NamedTuple):
    structure: str
    report: str
    scram: str


def solve(path: Path, seconds: float, *flags: str) -> Tops | None:
    """None if a limit left the result partial."""
    limits = ["--timeout", str(seconds), "--max-memory", "4G"]
    command = [*FTLC, "report", str(path), "--format", "json", *limits, *flags]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode == 3:
        return None
    done.check_returncode()
    tops: Tops = json.loads(done.stdout)["tops"]
    return tops


def compare_reports(steps: list[Path], seconds: float) -> tuple[str, Tops | None]:
    """Of the whole report, or of the probability alone where that is all that can be solved."""
    for flags, scope in (((), ""), (("--only", "probability"), " probability")):
        if first := solve(steps[0], seconds, *flags):
            # Twice the time, so that a model near the limit does not count as a difference.
            others = (solve(step, 2 * seconds, *flags) for step in steps[1:])
            agree = all(same_report(first, other) for other in others)
            return (SAME if agree else DIFFERENT) + scope, first
    return "not solved", None


def compare_with_scram(path: Path, tops: Tops | None, seconds: float) -> str:
    if not shutil.which("scram"):
        return "not installed"
    if scram_refusal(path):
        return f"{DIFFERENT}: refused"
    try:
        found = scram_probabilities(path, timeout=seconds, prefix=CAPPED)
    except subprocess.TimeoutExpired:
        return "accepted, out of time"
    except subprocess.CalledProcessError:
        return "accepted, failed to solve"
    if tops is None:
        return "accepted, ftlc has no value"
    ours = {top["name"]: top["probability"] for top in tops}
    agree = ours.keys() == found.keys() and all(
        math.isclose(ours[name], found[name], rel_tol=1e-5) for name in ours
    )
    return SAME if agree else DIFFERENT


def round_trip(source: Path, seconds: float, scram_seconds: float) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        steps = [source, Path(folder) / "model.ftl", Path(folder) / "model.xml"]
        for before, after in pairwise(steps):
            command = [*FTLC, "convert", str(before), "-o", str(after)]
            subprocess.run(command, check=True, capture_output=True)
        first, *others = (structure(load_files([step]).declared) for step in steps)
        report, tops = compare_reports(steps, seconds)
        scram = compare_with_scram(steps[-1], tops, scram_seconds)
    return Outcome(SAME if others == [first, first] else DIFFERENT, report, scram)


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help="default: every model")
    parser.add_argument("--seconds", type=float, default=60, help="for each ftlc report")
    parser.add_argument("--scram-seconds", type=float, default=30)
    args = parser.parse_args()
    models = {path.stem: path for path in sorted(DATA.glob("*/*.xml"))}
    if not models:
        parser.error(f"{DATA} holds no model")
    if missing := [name for name in args.names if name not in models]:
        parser.error(f"no such model: {', '.join(missing)}")

    print("| Model | Structure | Report at each step | SCRAM on the export |")
    print("| --- | --- | --- | --- |")
    outcomes = []
    for name in args.names or models:
        outcomes.append(round_trip(models[name], args.seconds, args.scram_seconds))
        print(f"| {name} | {' | '.join(outcomes[-1])} |", flush=True)
    print()
    for title, column in zip(Outcome._fields, zip(*outcomes, strict=True), strict=True):
        print(f"{title}: " + "; ".join(f"{n} {what}" for what, n in Counter(column).most_common()))
    return int(any(DIFFERENT in cell for outcome in outcomes for cell in outcome))


if __name__ == "__main__":
    sys.exit(main())
