"""Builds a module's BDD by racing variable orders under a growing node budget.

Nodes are counted instead of seconds, so the same order wins on every run and every machine.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from ftl.diagnostics import LimitError
from ftl.engine.building import Exact, Recycling, build
from ftl.engine.diagram import Diagram
from ftl.engine.guard import beside, checkpoint, memory_error
from ftl.engine.limits import Limits
from ftl.engine.native import new_manager, node_limit, tabulate
from ftl.engine.ordering import Order, orders
from ftl.engine.shape import Shape

_FIRST_BUDGET = 40_000
_GROWTH = 4
_SURVIVORS = (6, 4, 3, 3, 2)  # after each round; the last holds from then on


class BudgetError(LimitError):
    """The diagram needs more nodes than the caller would spend. The race can be taken up again."""


class _Attempt:
    """One order under one budget."""

    def __init__(self, order: Order, budget: int) -> None:
        self.order = order
        self.budget = budget  # lowered once a rival has finished
        self.operations = 0
        self.nodes = 0
        self.outputs: list[BDDFunction] | None = None

    def run(self, shape: Shape) -> None:
        try:
            self.outputs = build(_Counting(self, shape.leaves), shape, self.order)
        except DDMemoryError:
            return


class _Counting(Exact):
    def __init__(self, attempt: _Attempt, variables: int) -> None:
        # oxidd starts collecting, at an unforeseeable moment, when it is 95 % full.
        super().__init__(new_manager(BDDManager, variables, attempt.budget * 9 // 8))
        self._attempt = attempt
        # The exact count visits every level.
        wide = variables > 2000
        self._count = self.manager.approx_num_inner_nodes if wide else self.manager.num_inner_nodes

    def settle(self, function: BDDFunction) -> BDDFunction:
        checkpoint()
        nodes = self._count()
        if nodes > self._attempt.budget or self.manager.gc_count():
            raise DDMemoryError
        self._attempt.nodes = nodes
        self._attempt.operations += 1
        return function


class Race:
    def __init__(self, shape: Shape, limits: Limits) -> None:
        self._shape = shape
        self._limits = limits
        self._ceiling = node_limit(limits) * 8 // 9
        self._rules = orders(shape)
        self._standings: list[_Attempt] = []  # of the last round, the most promising first
        self._rounds = 0
        self._budget = 0
        self._diagram: Diagram | None = None

    @property
    def order(self) -> Order:
        """The leaf at each level: of the diagram, or else of the most promising attempt."""
        return self._standings[0].order

    def diagram(self, most_nodes: int | None = None) -> Diagram:
        while self._diagram is None:
            if most_nodes is not None and self._budget * _GROWTH > most_nodes:
                raise BudgetError(f"its diagram passes {self._budget:,} nodes in every order tried")
            if outputs := self._next_round():
                self._diagram = tabulate(outputs)
        return self._diagram

    def _next_round(self) -> list[BDDFunction] | None:
        shape = self._shape
        if not self._standings:
            inputs = sum(len(parts) for _, parts in shape.gates)
            budget = min(
                max(_FIRST_BUDGET, 8 * inputs), 256 << min(shape.leaves, 24), self._ceiling
            )
            attempts = [_Attempt(next(self._rules), budget)]
            attempts[0].run(shape)
            if attempts[0].outputs is None:
                attempts += _run_round(shape, [_Attempt(order, budget) for order in self._rules])
        elif 2 * (budget := self._budget * _GROWTH) <= self._ceiling:
            kept = self._standings[: _SURVIVORS[min(self._rounds, len(_SURVIVORS)) - 1]]
            attempts = _run_round(shape, [_Attempt(each.order, budget) for each in kept])
        else:
            try:
                return build(Recycling(shape.leaves, self._ceiling), shape, self.order)
            except DDMemoryError:
                raise memory_error(self._limits) from None
        attempts.sort(key=lambda each: (each.outputs is None, -each.operations, each.nodes))
        outputs = attempts[0].outputs
        for attempt in attempts:
            attempt.outputs = None
        self._standings, self._budget, self._rounds = attempts, budget, self._rounds + 1
        return outputs


def _run_round(shape: Shape, attempts: list[_Attempt]) -> list[_Attempt]:
    """Two at a time. Once one has finished, the rest go on only while they could still beat it."""
    waiting = attempts[::-1]
    changed = threading.Condition()
    ended: list[BaseException | None] = []

    def work() -> None:
        while True:
            with changed:
                if not waiting:
                    return
                attempt = waiting.pop()
            outcome = None
            try:
                attempt.run(shape)
            except BaseException as failure:
                outcome = failure.with_traceback(None)
            with changed:
                if attempt.outputs is not None:
                    for rival in attempts:
                        rival.budget = min(rival.budget, attempt.nodes)
                ended.append(outcome)
                changed.notify()

    started = time.monotonic()
    patience = None
    for _ in range(2):
        beside(work)
    with changed:
        while len(ended) < len(attempts):
            checkpoint()
            if patience is None and any(attempt.outputs is not None for attempt in attempts):
                # In a bad order one operation can take minutes while it makes few nodes.
                patience = time.monotonic() + 10 + 3 * (time.monotonic() - started)
            if patience is not None and time.monotonic() > patience:
                waiting.clear()
                for attempt in attempts:
                    attempt.budget = 0
                break
            changed.wait(0.1)
    for failure in filter(None, ended):
        raise failure
    return attempts


class Solver:
    """The races of one top's modules. Equal modules share one, and an unfinished one is kept."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._most_nodes: int | None = None
        self._races: dict[Shape, Race] = {}

    @contextmanager
    def up_to(self, most_nodes: int | None) -> Iterator[None]:
        """Meanwhile, a module that needs more nodes raises BudgetError."""
        usual, self._most_nodes = self._most_nodes, most_nodes
        try:
            yield
        finally:
            self._most_nodes = usual

    def race(self, shape: Shape) -> Race:
        if shape not in self._races:
            self._races[shape] = Race(shape, self.limits)
        return self._races[shape]

    def solve(self, shape: Shape) -> tuple[Diagram, Order]:
        race = self.race(shape)
        return race.diagram(self._most_nodes), race.order
