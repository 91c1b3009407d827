"""One module's logic apart from its names, so that equal modules are solved once."""

from functools import reduce
from operator import or_
from typing import NamedTuple


class Shape(NamedTuple):
    """Node 0 is false, nodes 1 to `leaves` are the variables, and the gates follow, inputs first.

    Inputs and outputs are literals, as in a circuit. The last output is the module's own.
    """

    leaves: int
    gates: tuple[tuple[int, tuple[int, ...]], ...]  # threshold, inputs
    outputs: tuple[int, ...]

    @property
    def inputs(self) -> int:
        return sum(len(parts) for _, parts in self.gates)

    def children(self) -> list[list[int]]:
        """Each node's input nodes."""
        below = [[part >> 1 for part in inputs if part > 1] for _, inputs in self.gates]
        return [[] for _ in range(self.leaves + 1)] + below

    def supports(self) -> list[int]:
        """For each node, a bit for each leaf below it."""
        supports = [1 << node for node in range(self.leaves + 1)]
        for children in self.children()[self.leaves + 1 :]:
            supports.append(reduce(or_, [supports[child] for child in children], 0))
        return supports
