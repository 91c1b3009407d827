"""Finished decision diagrams as plain tables, and the forest that modules make of them."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from ftl.engine.guard import checkpoint
from ftl.engine.sweep import LevelSweep, Sweep, suits_levels
from ftl.lazy import lazy

Value = TypeVar("Value")


class Diagram:
    """A BDD or ZBDD. Nodes 0 and 1 are the terminals; the rest are sorted deepest level first."""

    def __init__(
        self, levels: Sequence[int], highs: Sequence[int], lows: Sequence[int], roots: Sequence[int]
    ) -> None:
        self.levels = levels
        self.highs = highs
        self.lows = lows
        self.roots = roots
        self.root = roots[-1]

    def __len__(self) -> int:
        return len(self.levels)

    @classmethod
    def collect(
        cls, levels: Sequence[int], highs: Sequence[int], lows: Sequence[int], roots: Sequence[int]
    ) -> "Diagram":
        """The nodes that the roots reach, out of a table in any order."""
        number = [0] * len(levels)
        number[0] = number[1] = 1
        kept = []
        pending = list(roots)
        while pending:
            node = pending.pop()
            while not number[node]:
                number[node] = 1
                kept.append(node)
                pending.append(highs[node])
                node = lows[node]
        kept.sort(key=levels.__getitem__, reverse=True)
        number[0] = 0
        for index, node in enumerate(kept, 2):
            number[node] = index
        return cls(
            array("i", [-1, -1, *[levels[node] for node in kept]]),
            array("i", [0, 0, *[number[highs[node]] for node in kept]]),
            array("i", [0, 0, *[number[lows[node]] for node in kept]]),
            [number[root] for root in roots],
        )

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        """The level, high child and low child of node 2, node 3, and so on."""
        return zip(self.levels[2:], self.highs[2:], self.lows[2:], strict=True)

    @lazy
    def tested_levels(self) -> list[int]:
        return sorted(set(self.levels[2:]))

    @lazy
    def sweep(self) -> Sweep:
        if suits_levels(self.levels):
            return self.level_sweep
        return Sweep(self.levels, self.highs, self.lows)

    @lazy
    def level_sweep(self) -> Sweep:
        return LevelSweep(self.levels, self.highs, self.lows)


TERMINALS = (Diagram([-1, -1], [0, 0], [0, 0], [0]), Diagram([-1, -1], [0, 0], [0, 0], [1]))


class Part(NamedTuple):
    """One module's diagram, and the slot that each of its levels stands for."""

    diagram: Diagram
    slots: Sequence[int]


class Forest(NamedTuple):
    """The diagrams of a top's modules, inner ones first and the top's own last.

    Slots number the events and then the parts. A slot is used by one part at most.
    """

    events: Sequence[str]
    parts: Sequence[Part]

    def fold(
        self, leaf: Callable[[int], Value], solve: Callable[[Diagram, list[Value]], Value]
    ) -> Value:
        """The top's value, given each event's and a way to get a module's from its levels'."""
        return solve(self.parts[-1].diagram, self.top_inputs(leaf, solve))

    def top_inputs(
        self, leaf: Callable[[int], Value], solve: Callable[[Diagram, list[Value]], Value]
    ) -> list[Value]:
        """The values at the levels of the last part."""
        events = len(self.events)
        solved: dict[int, Value] = {}

        def inputs(part: Part) -> list[Value]:
            return [leaf(slot) if slot < events else solved.pop(slot) for slot in part.slots]

        for slot, part in enumerate(self.parts[:-1], events):
            checkpoint()
            solved[slot] = solve(part.diagram, inputs(part))
        return inputs(self.parts[-1])
