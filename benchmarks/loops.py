"""Large loops. SCRAM refuses every cycle, so each count is held against its closed form."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measure import report, row, table, verdict
from tests.support.generated import ring, web

SECONDS = 10
# Title → the model, and its number of weak points, or None if it must be refused.
MODELS = {
    "ring of 1,000, running": (ring(1000, "running"), 1000),
    "ring of 1,000, standby": (ring(1000, "standby"), 1001),
    "web of 50, running": (web(50, "running"), 50),
    "web of 50, standby": (web(50, "standby"), 99),
    "web of 50, mixed": (web(50, "standby", "running"), None),
}


def main() -> int:
    table("Model", "Seconds", "Peak, MB", "Weak points")
    targets = {}
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.ftl")
        for title, (text, expected) in MODELS.items():
            model.write_text(text)
            run = report(model, repeat=3)
            count = run.tops[0]["weak_points"]["count"] if run.status == 0 else None
            row(title, f"{run.seconds:.2f}", f"{run.megabytes:.0f}", count or "refused")
            right = count == expected if expected else "error[limit]" in run.err
            targets[f"{title}, in under {SECONDS} s"] = right and run.seconds < SECONDS
    return verdict(targets)


if __name__ == "__main__":
    sys.exit(main())
