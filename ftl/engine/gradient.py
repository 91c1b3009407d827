"""Every event's share of a top's total, in two sweeps: paths above a node times paths below it."""

from collections.abc import Sequence
from typing import Any

from ftl.engine.diagram import Forest
from ftl.engine.sweep import weigh


def gradient(
    forest: Forest, weights: Sequence[Any], *, complement: bool, dtype: type
) -> tuple[Any, list[Any]]:
    """The top's total weight, and its derivative by each event's. None if it is never tested.

    With `complement` a low edge weighs 1 - w, as in a BDD of probabilities. Without, it weighs 1,
    as in a ZBDD of sets.
    """
    weights = list(weights)
    swept = []
    for diagram, slots in forest.parts:
        on = [weights[slot] for slot in slots]
        off = [1 - weight for weight in on] if complement else [1] * len(on)
        below = weigh(diagram.sweep, (0, 1), on, off, dtype)
        weights.append(diagram.sweep.item(below, diagram.root))
        swept.append((on, off, below))

    derivatives: list[Any] = [None] * len(weights)
    derivatives[-1] = 1
    for diagram, slots in reversed(forest.parts):
        on, off, below = swept.pop()
        outer = derivatives.pop()
        if outer is None:
            continue
        sweep = diagram.sweep
        add_at, total = sweep.add_at, sweep.total
        above = sweep.table(0, 0, dtype)
        above[diagram.root] = 1
        by_level: list[Any] = [0] * len(slots)
        for level, nodes, highs, lows in sweep.down():
            here = above[nodes]
            change = below[highs] - below[lows] if complement else below[highs]
            by_level[level] += total(here * change)
            add_at(above, highs, here * on[level])
            add_at(above, lows, here * off[level])
        for level in diagram.tested_levels:
            derivatives[slots[level]] = outer * by_level[level]
    return weights[-1], derivatives
