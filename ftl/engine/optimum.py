"""The best sets of a family by additive weights: shortest paths in its diagrams.

A weight of None forbids an event, and an event with no weight is free and goes unreported. Each
weighted event owns one low bit of a total, which breaks ties by name whatever the variable order,
and from which the chosen set is read.
"""

from collections.abc import Mapping

from ftl.diagnostics import LimitError
from ftl.engine.diagram import Diagram, Forest
from ftl.engine.guard import checkpoint
from ftl.engine.sweep import least

Weights = Mapping[str, int | None]
_Point = tuple[int, int, int]  # first total, second total, tie-break

MAX_FRONTIER = 5000
_MACHINE_TOTAL = 1 << 60


class _TieBreak:
    """Totals that prefer fewer events, and then earlier names."""

    def __init__(self, weights: Weights) -> None:
        self._names = sorted(name for name, weight in weights.items() if weight is not None)
        self._rank = {name: rank for rank, name in enumerate(reversed(self._names))}
        self.name_bits = len(self._names)
        self.bits = len(self._names) + len(self._names).bit_length() + 1

    def of(self, name: str) -> int:
        return (1 << len(self._names)) - (1 << self._rank[name])

    def members(self, total: int) -> tuple[str, ...]:
        size = len(self._names)
        digits = format(-total % (1 << size), f"0{size}b")
        return tuple(name for name, digit in zip(self._names, digits, strict=False) if digit == "1")


def lightest(forest: Forest, weights: Weights) -> tuple[str, ...] | None:
    """The weighted events of the set of least total. Weights may be negative."""
    ties = _TieBreak(weights)
    reach = (sum(abs(weight or 0) for weight in weights.values()) + 1) << ties.bits
    unreachable = 4 * reach

    def leaf(event: int) -> int:
        name = forest.events[event]
        if name not in weights:
            return 0
        weight = weights[name]
        return unreachable if weight is None else (weight << ties.bits) + ties.of(name)

    def solve(diagram: Diagram, inputs: list[int]) -> int:
        if unreachable >> ties.name_bits < _MACHINE_TOTAL:
            return _least_by_shortlist(diagram, inputs, unreachable, ties.name_bits)
        return int(least(diagram.sweep, inputs, unreachable, object)[diagram.root])

    total = forest.fold(leaf, solve)
    return ties.members(total) if total <= reach else None


def _least_by_shortlist(diagram: Diagram, weights: list[int], unreachable: int, shift: int) -> int:
    """Sweeps machine integers without the names' bits, then breaks ties on the best paths alone."""
    sweep, rough = diagram.sweep, [-(-weight >> shift) for weight in weights]
    best = least(sweep, rough, unreachable >> shift, int)
    if sweep.item(best, diagram.root) > unreachable >> shift + 1:
        return unreachable
    choices: dict[int, list[tuple[int, int]]] = {0: [], 1: []}  # node → (child, weight)
    pending = [diagram.root]
    while pending:
        node = pending.pop()
        if node not in choices:
            level, high, low = diagram.levels[node], diagram.highs[node], diagram.lows[node]
            total = sweep.item(best, node)
            choices[node] = [(low, 0)] if sweep.item(best, low) == total else []
            if sweep.item(best, high) + rough[level] == total:
                choices[node].append((high, weights[level]))
            pending += [child for child, _ in choices[node]]
    exact = {0: unreachable, 1: 0}
    for node in sorted(choices)[2:]:
        exact[node] = min(exact[child] + weight for child, weight in choices[node])
    return exact[diagram.root]


def frontier(forest: Forest, first: Weights, second: Weights) -> list[tuple[str, ...]]:
    """One set for each pair of totals that no other beats on both, by the first total."""
    ties = _TieBreak(first)

    def leaf(event: int) -> list[_Point]:
        name = forest.events[event]
        if name not in first:
            return [(0, 0, 0)]
        one, other = first[name], second.get(name, 0)
        return [] if one is None or other is None else [(one, other, ties.of(name))]

    def solve(diagram: Diagram, inputs: list[list[_Point]]) -> list[_Point]:
        points: list[list[_Point]] = [[], [(0, 0, 0)]]
        for level, high, low in diagram.nodes():
            checkpoint()
            taken = [(a + x, b + y, c + z) for a, b, c in inputs[level] for x, y, z in points[high]]
            points.append(_undominated(taken + points[low]))
        return points[diagram.root]

    return [ties.members(point[2]) for point in forest.fold(leaf, solve)]


def _undominated(points: list[_Point]) -> list[_Point]:
    kept: list[_Point] = []
    for point in sorted(points):
        if not kept or point[1] < kept[-1][1]:
            kept.append(point)
    if len(kept) > MAX_FRONTIER:
        raise LimitError(f"more than {MAX_FRONTIER:,} plans trade cost against time")
    return kept
