"""10,000 samples on baobab1 with lognormal events, beside SCRAM's uncertainty analysis.

python -m benchmarks.uncertainty
"""

import json
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from tests.support.paths import DATA

SAMPLES = 10_000
ERROR_FACTOR = 3
RUNS = 5
# Two correct programs differ by more than this many standard errors once in 370 seeds.
ALLOWED_ERRORS = 3


class Estimate(NamedTuple):
    seconds: float
    mean: float
    standard_error: float


def with_lognormal_events(source: Path, target: Path) -> None:
    """Each event's probability becomes the mean of a distribution of its own."""
    tree = etree.parse(source)
    for point in tree.findall(".//define-basic-event/float"):
        deviate = etree.Element("lognormal-deviate")
        for value in (point.attrib["value"], ERROR_FACTOR, 0.95):
            etree.SubElement(deviate, "float", value=str(value))
        point.getparent().replace(point, deviate)
    tree.write(target)


def timed(*command: str | Path) -> tuple[float, bytes]:
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=True).stdout
    return time.perf_counter() - start, output


def run_ftlc(model: Path) -> Estimate:
    """The whole report, start-up included."""
    flags = ("--samples", str(SAMPLES), "--seed", "1", "--format", "json")
    seconds, output = timed(sys.executable, "-m", "ftl", "report", model, *flags)
    result = json.loads(output)["tops"][0]["uncertainty"]
    return Estimate(seconds, result["mean"], result["standard_error"])


def run_scram(model: Path) -> Estimate:
    """Cut sets are limited to order 1, so that writing them costs SCRAM next to nothing.

    Its samples are still exact: they are taken on the whole diagram.
    """
    flags = ("--uncertainty", "true", "--num-trials", str(SAMPLES), "--seed", "1")
    seconds, output = timed("scram", model, "--bdd", "--limit-order", "1", *flags)
    measure = etree.fromstring(output).find(".//measure")
    mean, deviation = (
        float(measure.find(tag).attrib["value"]) for tag in ("mean", "standard-deviation")
    )
    return Estimate(seconds, mean, deviation / math.sqrt(SAMPLES))


def main() -> int:
    source = DATA / "aralia" / "baobab1.xml"
    if not source.is_file() or not shutil.which("scram"):
        print("Not run: it needs SCRAM and ../shared/data.", file=sys.stderr)
        return 2
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / source.name
        with_lognormal_events(source, model)
        rounds = [(run_ftlc(model), run_scram(model)) for _ in range(RUNS)]
    ours, theirs = (
        runs[0]._replace(seconds=statistics.median(run.seconds for run in runs))
        for runs in zip(*rounds, strict=True)
    )

    print(f"baobab1, error factor {ERROR_FACTOR}, {SAMPLES:,} samples, median of {RUNS} runs\n")
    print("| Program | Seconds | Mean | Standard error |\n| --- | --- | --- | --- |")
    for name, each in (("ftlc", ours), ("SCRAM", theirs)):
        print(f"| {name} | {each.seconds:.2f} | {each.mean:.5g} | {each.standard_error:.2g} |")
    apart = abs(ours.mean - theirs.mean) / math.hypot(ours.standard_error, theirs.standard_error)
    targets = {
        f"less time than SCRAM ({ours.seconds / theirs.seconds:.2f} of its time)": (
            ours.seconds < theirs.seconds
        ),
        f"the means agree ({apart:.2f} standard errors apart)": apart < ALLOWED_ERRORS,
    }
    print()
    for target, met in targets.items():
        print(f"{'met' if met else 'MISSED'}: {target}")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
