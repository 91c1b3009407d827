"""Reference values of the public models."""

import csv
from functools import cache

from tests.support.paths import DATA

ARALIA = DATA / "aralia"


@cache
def references():
    """Tree → its row of reference.csv. Empty where the data is absent."""
    if not ARALIA.is_dir():
        return {}
    with (ARALIA / "reference.csv").open(newline="") as table:
        return {row["tree"]: row for row in csv.DictReader(table)}


def plant_references(file):
    """Top → its probability to six digits, for one file of the reactor model."""
    with (DATA / "generic-pwr" / "reference.csv").open(newline="") as table:
        return {r["top"]: r["probability"] for r in csv.DictReader(table) if r["file"] == file}


def agrees(top, reference):
    """Whether a top of a JSON report has the reference's probability and counts."""
    if not top["complete"]:
        return False
    counts = [(top[key] or {}).get("count", "") for key in ("weak_points", "strong_points")]
    expected = [reference[key] for key in ("probability", "weak_points", "strong_points")]
    return [f"{top['probability']:.5e}", *map(str, counts)] == expected
