"""A shape's gates as operations on decision diagrams."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Protocol, TypeVar

from ftl.engine.binding import BDDFunction, BDDManager, DDMemoryError
from ftl.engine.diagram import Diagram
from ftl.engine.guard import checkpoint
from ftl.engine.native import new_manager
from ftl.engine.ordering import Order
from ftl.engine.shape import Shape
from ftl.logic.circuit import vote

Function = TypeVar("Function")


class Algebra(Protocol[Function]):
    """How functions are held: exactly, or within bounds."""

    def false(self) -> Function: ...
    def variable(self, level: int) -> Function: ...
    def negation(self, function: Function) -> Function: ...
    def both(self, one: Function, other: Function) -> Function: ...
    def either(self, one: Function, other: Function) -> Function: ...
    def level(self, function: Function) -> int: ...


class Exact:
    """Plain BDDs. Each result passes through `settle`."""

    def __init__(self, manager: BDDManager) -> None:
        self.manager = manager

    def settle(self, function: BDDFunction) -> BDDFunction:
        checkpoint()
        return function

    def false(self) -> BDDFunction:
        return self.manager.false()

    def variable(self, level: int) -> BDDFunction:
        return self.manager.var(level)

    def negation(self, function: BDDFunction) -> BDDFunction:
        return ~function

    def both(self, one: BDDFunction, other: BDDFunction) -> BDDFunction:
        return self.settle(one & other)

    def either(self, one: BDDFunction, other: BDDFunction) -> BDDFunction:
        return self.settle(one | other)

    def level(self, function: BDDFunction) -> int:
        return function.node_level() or 0


class Recycling(Exact):
    """Collects dead nodes between operations.

    Left alone, oxidd collects during an operation, which then runs without its cache.
    """

    def __init__(self, variables: int, capacity: int) -> None:
        super().__init__(new_manager(BDDManager, variables, capacity))
        self._capacity = capacity

    def settle(self, function: BDDFunction) -> BDDFunction:
        checkpoint()
        if self.manager.approx_num_inner_nodes() > self._capacity * 0.6:
            self.manager.gc()
            if self.manager.num_inner_nodes() > self._capacity * 0.5:
                raise DDMemoryError
        return function

    def pruned(self, diagram: Diagram, kept: Iterable[int], rest: bool) -> BDDFunction:
        """The diagram with only the kept nodes, which are sorted. `rest` stands for the others."""
        functions = {0: self.manager.false(), 1: self.manager.true()}
        constant = functions[rest]
        variables = {level: self.manager.var(level) for level in diagram.tested_levels}
        levels, highs, lows = diagram.levels, diagram.highs, diagram.lows
        for node in kept:
            functions[node] = variables[levels[node]].ite(
                functions.get(highs[node], constant), functions.get(lows[node], constant)
            )
        return functions.get(diagram.root, constant)


def build(
    algebra: Algebra[Function],
    shape: Shape,
    order: Order,
    before_gate: Callable[[int], None] | None = None,
    *,
    balanced: bool = False,
) -> list[Function]:
    """The shape's outputs. A gate's function is let go after its last use.

    `balanced` joins a gate's inputs in pairs, for algebras that work on each whole result.
    """
    functions = {0: algebra.false()}
    functions.update((leaf, algebra.variable(level)) for level, leaf in enumerate(order))
    gates = list(enumerate(shape.gates, shape.leaves + 1))
    last_use = {part >> 1: node for node, (_, parts) in gates for part in parts}
    last_use.update((output >> 1, -1) for output in shape.outputs)

    def function(literal: int) -> Function:
        plain = functions[literal >> 1]
        return algebra.negation(plain) if literal & 1 else plain

    for node, (threshold, parts) in gates:
        if before_gate:
            before_gate(node)
        # From the deepest variable upward, so that each operation adds on top of the last.
        inputs = sorted(map(function, parts), key=algebra.level, reverse=True)
        while balanced and len(inputs) > 2 and threshold in (1, len(inputs)):
            join = algebra.either if threshold == 1 else algebra.both
            inputs = [reduce(join, inputs[at : at + 2]) for at in range(0, len(inputs), 2)]
            threshold = min(threshold, len(inputs))
        functions[node] = vote(threshold, inputs, algebra.both, algebra.either)
        for part in parts:
            if last_use[part >> 1] == node:
                functions.pop(part >> 1, None)
    return [function(output) for output in shape.outputs]
