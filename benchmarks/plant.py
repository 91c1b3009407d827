"""The reactor model's exports: the probability alone, the folded report and the plain one."""

import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from benchmarks.measure import SCRAM_PROBABILITY, measure, report, require_peer, row, table, verdict
from tests.support.paths import DATA
from tests.support.references import plant_references

SCRAM_CAP = 25
PLAIN_CAP = 300


def fault_trees_alone(source: Path, target: Path) -> Path:
    """Without the event tree, which SCRAM would quantify as well."""
    document = ElementTree.parse(source)
    root = document.getroot()
    root[:] = [part for part in root if part.tag in ("define-fault-tree", "model-data")]
    document.write(target)
    return target


def main() -> int:
    require_peer()
    table(
        "File", "Tops", "Probability, s", "SCRAM, s", "Folded, s", "Plain, s", "Plain, tops in full"
    )
    right = folded_in_time = advised = True
    ratios = {}
    with tempfile.TemporaryDirectory() as folder:
        for model in sorted((DATA / "generic-pwr").glob("*.xml")):
            brief = report(model, "--only", "probability", repeat=3)
            alone = fault_trees_alone(model, Path(folder, model.name))
            peer = measure("scram", alone, *SCRAM_PROBABILITY, "-o", "/dev/null", cap=SCRAM_CAP)
            folded = report(model, "--fold-certain", cap=60)
            plain = report(model, cap=PLAIN_CAP)
            expected = plant_references(model.stem).items()
            for run in (brief, folded, plain):
                found = {top["name"]: f"{top['probability']:.5e}" for top in run.tops}
                right &= bool(found) and expected <= found.items()
            folded_in_time &= folded.status == 0
            partial = [top for top in plain.tops if not top["complete"]]
            advised &= all("--fold-certain" in str(top["withheld"]) for top in partial)
            ratios[model.stem] = peer.seconds / brief.seconds
            row(
                model.stem,
                len(brief.tops),
                f"{brief.seconds:.2f}",
                {0: f"{peer.seconds:.2f}", 124: f"> {SCRAM_CAP}"}.get(peer.status, "failed"),
                f"{folded.seconds:.2f}",
                f"{plain.seconds:.1f}",
                len(plain.tops) - len(partial),
            )
    return verdict(
        {
            "every probability matches reference.csv": right,
            f"LLOCA in at most 1/10 of SCRAM's time: 1/{ratios['LLOCA']:.0f}": ratios["LLOCA"]
            >= 10,
            "each --fold-certain report is complete within 60 s": folded_in_time,
            "a plain report gives everything, or advises --fold-certain": advised,
        }
    )


if __name__ == "__main__":
    sys.exit(main())
