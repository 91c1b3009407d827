"""Passes over a diagram, written once for single nodes and for NumPy levels.

A step is `(level, nodes, highs, lows)`: three node numbers, or a slice and two index arrays.
Arithmetic on `values[highs]` reads the same either way.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from ftl.engine.guard import checkpoint

Step = tuple[int, Any, Any, Any]

# Smaller diagrams are swept in less time than NumPy takes to import.
_MIN_VECTOR_NODES = 12_000
_MIN_VECTOR_WIDTH = 12


class Sweep:
    """One node at a time."""

    def __init__(self, levels: Sequence[int], highs: Sequence[int], lows: Sequence[int]) -> None:
        self.size = len(levels)
        self._steps: list[Step] = list(
            zip(levels[2:], range(2, self.size), highs[2:], lows[2:], strict=True)
        )
        self.minimum: Callable[[Any, Any], Any] = min

    def up(self) -> Iterable[Step]:
        return self._steps

    def down(self) -> Iterable[Step]:
        return reversed(self._steps)

    def table(self, zero: Any, one: Any, dtype: type) -> Any:
        """A value for each node: `one` at terminal 1, `zero` elsewhere."""
        values = [zero] * self.size
        values[1] = one
        return values

    def add_at(self, values: Any, nodes: Any, amounts: Any) -> None:
        values[nodes] += amounts

    def total(self, amounts: Any) -> Any:
        return amounts

    def item(self, values: Any, node: int) -> Any:
        return values[node]


class LevelSweep(Sweep):
    """A whole level at a time."""

    def __init__(self, levels: Sequence[int], highs: Sequence[int], lows: Sequence[int]) -> None:
        import numpy as np

        self._np = np
        self.size = len(levels)
        self.minimum = np.minimum
        high, low = np.asarray(highs, np.intp), np.asarray(lows, np.intp)
        starts = (np.flatnonzero(np.diff(np.asarray(levels))) + 1).tolist()
        self._steps = [
            (levels[start], slice(start, end), high[start:end], low[start:end])
            for start, end in pairwise([*starts, self.size])
        ]

    def up(self) -> Iterable[Step]:
        return _checked(self._steps)

    def down(self) -> Iterable[Step]:
        return _checked(reversed(self._steps))

    def table(self, zero: Any, one: Any, dtype: type) -> Any:
        values: Any = self._np.full(self.size, zero, self._np.int64 if dtype is int else dtype)
        values[1] = one
        return values

    def add_at(self, values: Any, nodes: Any, amounts: Any) -> None:
        self._np.add.at(values, nodes, amounts)

    def total(self, amounts: Any) -> Any:
        return amounts.sum(keepdims=True).item()

    def item(self, values: Any, node: int) -> Any:
        return values.item(node)


def _checked(steps: Iterable[Step]) -> Iterator[Step]:
    for step in steps:
        checkpoint()
        yield step


def suits_levels(levels: Sequence[int]) -> bool:
    size = len(levels)
    return size >= _MIN_VECTOR_NODES and size >= _MIN_VECTOR_WIDTH * (levels[2] - levels[-1])


def weigh(
    sweep: Sweep, terminals: tuple[Any, Any], on: Sequence[Any], off: Sequence[Any], dtype: type
) -> Any:
    """For each node, the sum over its paths of the product of their edges' weights."""
    values = sweep.table(*terminals, dtype)
    for level, nodes, highs, lows in sweep.up():
        values[nodes] = on[level] * values[highs] + off[level] * values[lows]
    return values


def least(sweep: Sweep, weights: Sequence[int], unreachable: int, dtype: type) -> Any:
    """For each node of a ZBDD, the least total weight of one of its sets."""
    values = sweep.table(unreachable, 0, dtype)
    minimum = sweep.minimum
    for level, nodes, highs, lows in sweep.up():
        values[nodes] = minimum(values[highs] + weights[level], values[lows])
    return values
