"""10,000 samples on baobab1 with lognormal events, beside SCRAM's uncertainty analysis.

python -m benchmarks.uncertainty
"""

import math
import statistics
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from benchmarks.measure import measure, report, require_peer, row, table, verdict
from tests.support.references import ARALIA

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
    tree = ElementTree.parse(source)
    for point in tree.findall(".//define-basic-event/float"):
        point.tag = "lognormal-deviate"
        for value in (point.attrib.pop("value"), ERROR_FACTOR, 0.95):
            ElementTree.SubElement(point, "float", value=str(value))
    tree.write(target)


def run_ftlc(model: Path) -> Estimate:
    """The whole report, start-up included."""
    run = report(model, "--samples", SAMPLES, "--seed", 1)
    result = run.tops[0]["uncertainty"]
    return Estimate(run.seconds, result["mean"], result["standard_error"])


def run_scram(model: Path) -> Estimate:
    """Cut sets are limited to order 1, so that writing them costs SCRAM next to nothing.

    Its samples are still exact: they are taken on the whole diagram.
    """
    flags = ("--uncertainty", "true", "--num-trials", str(SAMPLES), "--seed", "1")
    run = measure("scram", model, "--bdd", "--limit-order", "1", *flags)
    found = ElementTree.fromstring(run.out).find(".//measure")
    mean, deviation = (
        float(found.find(tag).attrib["value"]) for tag in ("mean", "standard-deviation")
    )
    return Estimate(run.seconds, mean, deviation / math.sqrt(SAMPLES))


def main() -> int:
    require_peer()
    source = ARALIA / "baobab1.xml"
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / source.name
        with_lognormal_events(source, model)
        rounds = [(run_ftlc(model), run_scram(model)) for _ in range(RUNS)]
    ours, theirs = (
        runs[0]._replace(seconds=statistics.median(run.seconds for run in runs))
        for runs in zip(*rounds, strict=True)
    )

    print(f"baobab1, error factor {ERROR_FACTOR}, {SAMPLES:,} samples, median of {RUNS} runs")
    table("Program", "Seconds", "Mean", "Standard error")
    for name, each in (("ftlc", ours), ("SCRAM", theirs)):
        row(name, f"{each.seconds:.2f}", f"{each.mean:.5g}", f"{each.standard_error:.2g}")
    apart = abs(ours.mean - theirs.mean) / math.hypot(ours.standard_error, theirs.standard_error)
    targets = {
        f"less time than SCRAM ({ours.seconds / theirs.seconds:.2f} of its time)": (
            ours.seconds < theirs.seconds
        ),
        f"the means agree ({apart:.2f} standard errors apart)": apart < ALLOWED_ERRORS,
    }
    return verdict(targets)


if __name__ == "__main__":
    sys.exit(main())
