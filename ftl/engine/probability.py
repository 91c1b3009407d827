"""Exact probabilities from a forest of BDDs."""

import decimal
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ftl.engine.diagram import Diagram, Forest
from ftl.engine.gradient import gradient
from ftl.engine.sweep import weigh

# A Birnbaum value is a difference, and can be far smaller than what it is the difference of. So it
# is taken in decimal arithmetic, with more digits if any result is too small to trust. The second
# precision reaches below the smallest float.
_PRECISIONS = (57, 361)
_GUARD_DIGITS = 20
_FLOATS_AT_ONCE = 1 << 22
_CONTEXT = decimal.Context(prec=38, Emin=decimal.MIN_EMIN)

# The probability of being true and that of being false. Taking one from 1 would lose the other.
Odds = tuple[Decimal, Decimal]


class Sensitivity(NamedTuple):
    """The top's probability against one event's."""

    slope: Decimal
    if_active: Decimal
    if_passive: Decimal


def odds(p: float) -> Odds:
    """From the decimal that the user wrote: 0.999999999999 leaves exactly 1e-12."""
    exact = Decimal(repr(p))
    return exact, _CONTEXT.subtract(1, exact)


def node_odds(diagram: Diagram, inputs: Sequence[Odds]) -> list[Odds]:
    """The odds of each of the diagram's roots."""
    on, off = [p for p, _ in inputs], [q for _, q in inputs]
    with decimal.localcontext(_CONTEXT):
        true = weigh(diagram.sweep, (0, 1), on, off, object)
        false = weigh(diagram.sweep, (1, 0), on, off, object)
    return [(true[root], false[root]) for root in diagram.roots]


def probability(forest: Forest, probabilities: Sequence[float]) -> float:
    """Rounded once, at the end, so that the variable order leaves no trace in the last digits."""
    inputs = forest.top_inputs(
        lambda event: odds(probabilities[event]),
        lambda diagram, inner: node_odds(diagram, inner)[-1],
    )
    top = forest.parts[-1].diagram
    with decimal.localcontext(_CONTEXT):
        true = weigh(top.sweep, (0, 1), [p for p, _ in inputs], [q for _, q in inputs], object)
    return float(true[top.root])


def sensitivities(
    forest: Forest, probabilities: Sequence[float]
) -> tuple[Decimal, list[Sensitivity]]:
    """The top's probability, and how it answers to each event."""
    weights = [Decimal(repr(p)) for p in probabilities]
    for precision in _PRECISIONS:
        with decimal.localcontext(decimal.Context(precision, Emin=decimal.MIN_EMIN)) as context:
            total, slopes = gradient(forest, weights, complement=True, dtype=object)
            top = Decimal(total)
            results = [
                Sensitivity(Decimal(slope), top + (1 - p) * slope, top - p * slope)
                for p, slope in zip(weights, [slope or 0 for slope in slopes], strict=True)
            ]
            if not context.flags[decimal.Inexact]:
                return top, results
        noise = Decimal(f"1e{_GUARD_DIGITS - precision}")
        tested = (
            result for result, slope in zip(results, slopes, strict=True) if slope is not None
        )
        if top > noise and all(value.copy_abs() > noise for result in tested for value in result):
            return top, results

    def settled(value: Decimal) -> Decimal:
        return value if value.copy_abs() > noise else Decimal(0)

    return settled(top), [Sensitivity(*map(settled, result)) for result in results]


def sampled_probabilities(forest: Forest, probabilities: Sequence[Any]) -> Any:
    """The top's probability where each event's is a float or an array; the arrays broadcast."""
    import numpy as np

    shape = np.broadcast_shapes(*{np.shape(p) for p in probabilities})
    columns = [p if np.ndim(p) == 0 else np.broadcast_to(p, shape).ravel() for p in probabilities]
    result = np.empty(int(np.prod(shape)))
    largest = max(len(part.diagram) for part in forest.parts)
    step = min(max(_FLOATS_AT_ONCE // largest, 16), 8192)
    for start in range(0, len(result), step):
        batch = slice(start, start + step)
        result[batch] = _sample_batch(forest, [p if np.ndim(p) == 0 else p[batch] for p in columns])
    return np.minimum(result, 1.0).reshape(shape)


def _sample_batch(forest: Forest, probabilities: Sequence[Any]) -> Any:
    import numpy as np

    width = max(map(np.size, probabilities), default=1)

    def sweep_to(terminal: int, diagram: Diagram, inputs: list[tuple[Any, Any]]) -> Any:
        values = np.empty((len(diagram), width))
        values[terminal], values[1 - terminal] = 1.0, 0.0
        for level, nodes, highs, lows in diagram.level_sweep.up():
            p, q = inputs[level]
            high, low = values[highs], values[lows]
            high *= p
            low *= q
            np.add(high, low, out=values[nodes])
        return values[diagram.root].copy()

    def solve(diagram: Diagram, inputs: list[tuple[Any, Any]]) -> tuple[Any, Any]:
        return sweep_to(1, diagram, inputs), sweep_to(0, diagram, inputs)

    inputs = forest.top_inputs(
        lambda event: (probabilities[event], _complement(probabilities[event])), solve
    )
    return sweep_to(1, forest.parts[-1].diagram, inputs)


def _complement(p: Any) -> Any:
    return float(odds(float(p))[1]) if isinstance(p, float) else 1 - p
