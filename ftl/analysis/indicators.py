"""Each event's logical indicators and probabilistic importance."""

from __future__ import annotations

import decimal
import math
from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from ftl.analysis.results import Importance, Indicators
from ftl.engine.probability import sensitivities

if TYPE_CHECKING:
    from ftl.analysis.coveredness import Coveredness
    from ftl.analysis.family import Family
    from ftl.analysis.top import TopAnalysis
    from ftl.engine.diagram import Forest

_Weights = tuple[float | None, float | None, float | None, float | None, float | None]


def importances(forest: Forest, probabilities: Mapping[str, float]) -> dict[str, Importance]:
    values = [probabilities[name] for name in forest.events]
    top, answers = sensitivities(forest, values)
    rows = {}
    with decimal.localcontext(decimal.Context(30)):
        for name, p, answer in zip(forest.events, values, answers, strict=True):
            birnbaum = float(answer.slope) + 0.0  # never −0
            if not top:
                rows[name] = Importance(birnbaum, None, None, None, None)
                continue
            criticality = float(answer.slope * Decimal(repr(p)) / top) + 0.0
            rrw = float(top / answer.if_passive) if answer.if_passive else math.inf
            raw = float(answer.if_active / top) + 0.0
            rows[name] = Importance(birnbaum, criticality, criticality, raw, rrw)
    return rows


def indicator_rows(
    top: TopAnalysis,
    weak_points: Family | None = None,
    strong_points: Family | None = None,
    importance: Mapping[str, Importance] | None = None,
    covered: Coveredness | None = None,
) -> dict[str, Indicators]:
    """A row for each event, filled as far as the given results allow."""
    rows = {}
    for name in top.events:
        event = top.model.events.get(name)
        weight: _Weights = importance[name] if importance else (None, None, None, None, None)
        rows[name] = Indicators(
            name,
            event.label if event else None,
            top.point_probabilities.get(name),
            *_power(strong_points, name),
            *_power(weak_points, name),
            *weight,
            covered.coverage[name] if covered else None,
            covered.covered_by[name] if covered else None,
        )
    return rows


def _power(family: Family | None, name: str) -> tuple[int | None, float | None]:
    """How many sets hold the event, and their share: exactly 0 or 1 only for none or all."""
    if family is None:
        return None, None
    holding, count = family.occurrences[name], family.count
    if not count:
        return 0, None
    share = holding / count
    if 0 < holding < count:
        share = min(max(share, math.ulp(0.0)), math.nextafter(1.0, 0.0))
    return holding, share
