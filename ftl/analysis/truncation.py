"""The weak points up to a bound, and bounds on the probability, for a top too hard to solve."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ftl.analysis.family import Family

if TYPE_CHECKING:
    from ftl.analysis.top import TopAnalysis


class Truncation(NamedTuple):
    weak_points: Family  # every one within the bounds, and no other
    total: int | None  # how many there are in all, if the top could be solved


def truncate(top: TopAnalysis, cutoff: float | None, max_order: int | None) -> Truncation:
    family = top.weak_points
    if max_order is not None:
        family = family.up_to(max_order)
    if cutoff:
        family = family.at_least(top.point_probabilities, cutoff)
    return Truncation(family, top.weak_points.count)
