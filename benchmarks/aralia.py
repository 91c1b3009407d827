"""The Aralia trees beside SCRAM, with every answer checked against reference.csv."""

import random
import re
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from benchmarks.measure import (
    RESULTS,
    SCRAM_FULL,
    SCRAM_PROBABILITY,
    Run,
    measure,
    report,
    require_peer,
    row,
    table,
    verdict,
)
from benchmarks.plot import plot_times
from tests.support.references import ARALIA, agrees, references

MOST_LISTED = 5_200_000  # SCRAM lists every weak point, so it is given no tree with more
CAP = 100
REPEAT = 3


class Result(NamedTuple):
    tree: str
    ours: Run
    scram_full: Run | None
    scram_probability: Run
    shuffled: Run | None
    right: bool


def shuffle(source: Path, target: Path) -> None:
    """The same tree with new names, and its declarations and each gate's inputs in a new order."""
    draw = random.Random(source.name)
    document = ElementTree.parse(source)
    names: dict[str, str] = {}
    for element in list(document.iter()):
        if name := element.get("name"):
            element.set("name", names.setdefault(name, f"n{draw.getrandbits(60):x}"))
        if element.tag in ("and", "or", "atleast", "xor", "define-fault-tree", "model-data"):
            element[:] = draw.sample(list(element), len(element))
    document.write(target)


def scram(model: Path, flags: tuple[str, ...], folder: Path) -> tuple[Run, str | None]:
    """Its run, and the probability in its report."""
    output = folder / "scram.xml"
    run = measure("scram", model, *flags, "-o", output, cap=CAP, repeat=REPEAT)
    if run.status:
        return run, None
    with output.open() as lines:
        found = next(re.search(r'probability="(.*?)"', x) for x in lines if "<sum-of-products" in x)
    output.unlink()
    return run, f"{float(found[1]):.5e}"


def compare(reference: dict[str, str], folder: Path) -> Result:
    tree = reference["tree"]
    model = ARALIA / f"{tree}.xml"
    ours = report(model, cap=CAP, repeat=REPEAT)
    brief, probability = scram(model, SCRAM_PROBABILITY, folder)
    full = shuffled = None
    right = any(agrees(top, reference) for top in ours.tops)
    if int(reference["weak_points"]) <= MOST_LISTED:
        full, full_probability = scram(model, SCRAM_FULL, folder)
        right &= full_probability == reference["probability"]
    if probability:
        shuffle(model, folder / model.name)
        shuffled = report(folder / model.name, cap=CAP, repeat=REPEAT)
        right &= probability == reference["probability"]
        right &= any(agrees(top, reference) for top in shuffled.tops)
    return Result(tree, ours, full, brief, shuffled, right)


def cells(run: Run | None) -> tuple[str, str]:
    if run is None:
        return "", ""
    return f"> {CAP}" if run.status == 124 else f"{run.seconds:.2f}", f"{run.megabytes:.0f}"


def main() -> int:
    require_peer()
    units = [f"{run}, {unit}" for run in ("ftlc", "SCRAM", "SCRAM p") for unit in ("s", "MB")]
    table("Tree", "Weak points", *units, "Shuffled, s", "Right")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for reference in references().values():
            each = compare(reference, Path(folder))
            results.append(each)
            row(
                each.tree,
                f"{int(reference['weak_points']):,}",
                *(cell for run in each[1:4] for cell in cells(run)),
                cells(each.shuffled)[0],
                "yes" if each.right else "NO",
            )
    listed = {x.tree: (x.ours.seconds, x.scram_full.seconds) for x in results if x.scram_full}
    RESULTS.mkdir(parents=True, exist_ok=True)
    plot_times(listed, RESULTS / "aralia.svg")
    ours, theirs = map(sum, zip(*listed.values(), strict=True))
    solved = [each for each in results if each.shuffled]
    plain = sum(each.ours.seconds for each in solved)
    shuffled = sum(each.shuffled.seconds for each in solved)
    slowest = max(results, key=lambda each: each.ours.seconds)
    peak = max(each.ours.megabytes for each in results)
    return verdict(
        {
            "every answer is right": all(each.right for each in results),
            f"full reports on {len(listed)} trees in at most 1/4 of SCRAM's time: {ours:.1f} s "
            f"against {theirs:.1f} s, 1/{theirs / ours:.1f} (the aim is 1/10)": 4 * ours <= theirs,
            f"every report within 60 s and 4 GB: {slowest.tree} takes "
            f"{slowest.ours.seconds:.1f} s, and the peak is {peak:.0f} MB": (
                slowest.ours.seconds < 60 and peak < 4000
            ),
            f"shuffled trees in at most twice the time: {shuffled:.1f} s against {plain:.1f} s": (
                shuffled <= 2 * plain
            ),
        }
    )


if __name__ == "__main__":
    sys.exit(main())
