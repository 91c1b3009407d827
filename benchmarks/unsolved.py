"""nus9601, which SCRAM refuses and the Aralia table leaves unsolved."""

import sys

from benchmarks.measure import report, require_peer, row, table, verdict
from tests.support.references import ARALIA

PUBLISHED = 9.94453321e-06  # one public solver's figure, not confirmed by another
SECONDS = 300


def main() -> int:
    require_peer()
    table("Flags", "Seconds", "MB", "Lower bound", "Upper bound", "Ratio", "Weak points found")
    targets = {}
    for flags in (("--cutoff", "1e-10"), ("--max-order", "4"), ("--timeout", "30")):
        run = report(ARALIA / "nus9601.xml", *flags, cap=SECONDS)
        top = run.tops[0] if run.tops else {}
        low, high = top.get("probability_bounds") or (1e-300, 1)
        found = sum((top.get("weak_points") or {}).get("by_order", {}).values())
        figures = f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{low:.5e}", f"{high:.5e}"
        row(f"`{' '.join(flags)}`", *figures, f"{high / low:.3f}", found or "")
        targets[f"{flags[0]}: bounds within a factor of 1.1, in 5 minutes and 8 GB"] = (
            high <= 1.1 * low and low <= PUBLISHED <= high and run.megabytes < 8000
        )
    return verdict(targets)


if __name__ == "__main__":
    sys.exit(main())
