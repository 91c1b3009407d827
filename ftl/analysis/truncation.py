"""What can still be said of a top that is too hard to solve exactly."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, NamedTuple

from ftl.analysis.family import Family
from ftl.diagnostics import UsageError
from ftl.engine import minimal
from ftl.engine.bounds import probability_bounds
from ftl.engine.race import BudgetError
from ftl.engine.selection import improbability, improbability_bound
from ftl.engine.truncation import Bound, truncated_forest

if TYPE_CHECKING:
    from ftl.analysis.top import TopAnalysis

# Cutting diagrams short is slow work for each gate, so the exact one is first tried for as long.
_EXACT_NODES = 700_000
_EXACT_NODES_PER_INPUT = 2500
_KEPT_NODES = (0, 200, 800, 3200, 12_800)  # of each gate, for ever tighter bounds
_TIGHT = 1.01
_STALLED = 0.8  # each attempt takes four times as long, so one that gains less ends them


class Truncation(NamedTuple):
    weak_points: Family  # every one within the bounds, and no other
    total: int | None  # how many there are in all, if the top could be solved


def exact_first(top: TopAnalysis) -> AbstractContextManager[None]:
    """Meanwhile, a diagram that is cheaper to approximate raises BudgetError."""
    return top.solver.up_to(_EXACT_NODES, _EXACT_NODES_PER_INPUT)


def truncate(top: TopAnalysis, cutoff: float | None, max_order: int | None) -> Truncation:
    known = top.point_probabilities
    if cutoff and (missing := [name for name in top.events if name not in known]):
        raise UsageError(f"--cutoff needs probabilities, and there is none for `{missing[0]}`")
    with exact_first(top) if cutoff or max_order is not None else nullcontext():
        try:
            family, total = top.weak_points, top.weak_points.count
        except BudgetError:
            family, total = top.guarded(lambda: _candidates(top, cutoff, max_order)), None
    if max_order is not None:
        family = family.up_to(max_order)
    return Truncation(family.at_least(known, cutoff) if cutoff else family, total)


def _candidates(top: TopAnalysis, cutoff: float | None, max_order: int | None) -> Family:
    """A family that has the top's weak points within the bounds, and anything beyond them."""
    bounds = [] if max_order is None else [Bound([1] * len(top.events), max_order)]
    if cutoff:
        weights = [improbability(top.point_probabilities[name]) for name in top.events]
        bounds.append(Bound(weights, improbability_bound(cutoff)))
    circuit, root = top.function(top.name, top.with_chances)
    forest = truncated_forest(circuit, root, top.events, bounds, top.solver)
    return Family(minimal.weak_points(forest, False, top.limits), top.limits)


def tightening_bounds(top: TopAnalysis) -> Iterator[tuple[float, float]]:
    """Bounds on the probability with the chances, each pair within the last."""
    circuit, literal = top.function(top.name, True)
    root = circuit.restrict(literal, top.certain_events)

    def bounds(size: int) -> tuple[float, float]:
        with exact_first(top) if size else top.solver.up_to(_EXACT_NODES):
            return top.guarded(
                lambda: probability_bounds(circuit, root, top.point_probabilities, top.solver, size)
            )

    low, high = 0.0, 1.0
    for new_low, new_high in map(bounds, _KEPT_NODES):
        gap = high - low
        low, high = max(low, new_low), min(high, new_high)
        yield low, high
        if high <= low * _TIGHT or high - low > gap * _STALLED:
            return
