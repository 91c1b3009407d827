"""Exact counts of a family of sets, without listing them. An event of weight 0 is left out."""

from collections.abc import Sequence

from ftl.engine.diagram import Diagram, Forest
from ftl.engine.gradient import gradient
from ftl.engine.sweep import least, weigh

NO_ORDER = 1 << 30  # the least order of an empty family


def count(forest: Forest, weights: Sequence[int]) -> int:
    def solve(diagram: Diagram, inputs: list[int]) -> int:
        sweep = diagram.sweep
        counts = weigh(sweep, (0, 1), inputs, [1] * len(inputs), object)
        return int(counts[diagram.root])

    return forest.fold(weights.__getitem__, solve)


def occurrences(forest: Forest, weights: Sequence[int], at_most: int) -> list[int]:
    """How many sets hold each event. `at_most` is the size of the family with no event left out."""
    # Modules that the top does not use can count higher, and may overflow in machine integers.
    small = at_most < 1 << 62 and all(
        len(diagram.tested_levels) == len(slots) for diagram, slots in forest.parts
    )
    _, derivatives = gradient(forest, weights, complement=False, dtype=int if small else object)
    return [weight * (value or 0) for weight, value in zip(weights, derivatives, strict=True)]


def by_order(forest: Forest, weights: Sequence[int], total: int) -> dict[int, int]:
    """The number of sets of each size.

    A node's counts are the digits of one large integer, from its least order upward, so that
    Python's own arithmetic adds and convolves them.
    """
    if not total:
        return {}
    digit_bytes = (total.bit_length() + 7) // 8

    def solve(diagram: Diagram, inputs: list[tuple[int, int]]) -> tuple[int, int]:
        sweep, width = diagram.sweep, 8 * digit_bytes
        lowest = least(sweep, [order for order, _ in inputs], NO_ORDER, int)
        packed = sweep.table(0, 1, object)
        for level, nodes, highs, lows in sweep.up():
            order, digits = inputs[level]
            base = lowest[nodes]
            high = packed[highs] if digits == 1 else packed[highs] * digits
            high <<= (lowest[highs] + order - base) * width
            packed[nodes] = high + (packed[lows] << (lowest[lows] - base) * width)
        return sweep.item(lowest, diagram.root), packed[diagram.root]

    first, packed = forest.fold(lambda event: (1, 1) if weights[event] else (NO_ORDER, 0), solve)
    data = packed.to_bytes((packed.bit_length() + 7) // 8, "little")
    counts = (
        int.from_bytes(data[start : start + digit_bytes], "little")
        for start in range(0, len(data), digit_bytes)
    )
    return {order: number for order, number in enumerate(counts, first) if number}
