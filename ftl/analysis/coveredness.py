"""Which events the controllable ones cover."""

from collections.abc import Sequence
from typing import NamedTuple

from ftl.analysis.family import Family
from ftl.analysis.results import Coverage


class Coveredness(NamedTuple):
    coverage: dict[str, Coverage]
    covered_by: dict[str, dict[str, int]]  # the controllable event that shares most comes first


def coveredness(weak_points: Family, exposed: Family, controllable: Sequence[str]) -> Coveredness:
    holding = weak_points.occurrences
    coverage = {
        name: _coverage(count, exposed.occurrences[name]) for name, count in holding.items()
    }
    shared: dict[str, dict[str, int]] = {name: {} for name in holding}
    for cover in controllable:
        coverage[cover] = "controllable"
        if holding[cover]:
            for name, rest in weak_points.without([cover]).occurrences.items():
                if name != cover and rest < holding[name]:
                    shared[name][cover] = holding[name] - rest
    return Coveredness(
        coverage,
        {name: dict(sorted(by.items(), key=lambda item: -item[1])) for name, by in shared.items()},
    )


def _coverage(weak_points: int, exposed: int) -> Coverage:
    if not weak_points:
        return "irrelevant"
    if not exposed:
        return "covered"
    return "exposed" if exposed == weak_points else "partly"
