"""The first 20 weak points of two huge families, beside their trees' reports."""

import random
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from benchmarks.measure import FTLC, measure, report, require_peer, row, table, verdict
from tests.support.references import ARALIA


def with_varied_probabilities(source: Path, target: Path) -> Path:
    draw = random.Random(1)
    document = ElementTree.parse(source)
    for number in document.iter("float"):
        number.set("value", f"{10 ** draw.uniform(-5, -1):.3e}")
    document.write(target)
    return target


def main() -> int:
    require_peer()
    table("Tree", "Report, s", "20 smallest, s", "20 most probable, s")
    targets = {}
    with tempfile.TemporaryDirectory() as folder:
        for name in ("das9209.xml", "edfpa14b.xml"):
            model = with_varied_probabilities(ARALIA / name, Path(folder, name))
            whole = report(model, repeat=5)
            command = (*FTLC, "weak", model, "--format", "json", "--limit", 20, "--sort")
            lists = [measure(*command, key, repeat=5) for key in ("order", "probability")]
            row(model.stem, *(f"{run.seconds:.2f}" for run in (whole, *lists)))
            targets[f"{model.stem}: each list in at most twice the report's time"] = all(
                run.seconds <= 2 * whole.seconds and len(run.tops[0]["sets"]) == 20 for run in lists
            )
    return verdict(targets)


if __name__ == "__main__":
    sys.exit(main())
