"""Builds a module's BDD by racing variable orders under a growing node budget.

Nodes are counted instead of seconds, so the same order wins on every run and every machine.
"""

import threading
import time
from collections.abc import Callable, Iterator
from operator import and_, or_

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from ftl.diagnostics import LimitError
from ftl.engine.diagram import Diagram
from ftl.engine.guard import beside, checkpoint, memory_error
from ftl.engine.limits import Limits
from ftl.engine.native import new_manager, node_limit, tabulate
from ftl.engine.ordering import Order, orders
from ftl.engine.shape import Shape
from ftl.logic.circuit import vote

Combine = Callable[[BDDFunction, BDDFunction], BDDFunction]

_FIRST_BUDGET = 40_000
_GROWTH = 4
_SURVIVORS = (6, 4, 3, 3, 2)  # after each round; the last holds from then on


class BudgetError(LimitError):
    """The diagram needs more nodes than the caller was willing to spend."""


class _OverBudget(Exception):
    pass


class _Attempt:
    """One order under one budget."""

    def __init__(self, order: Order, budget: int) -> None:
        self.order = order
        self.budget = budget  # lowered once a rival has finished
        self.made: list[int] = []  # the nodes after each operation
        self.outputs: list[BDDFunction] | None = None

    @property
    def cost(self) -> int:
        return self.made[-1] if self.made else 0

    def run(self, shape: Shape, *, recycle: bool = False) -> None:
        """With `recycle`, dead nodes are collected and only live ones count against the budget."""
        # oxidd starts collecting, at an unforeseeable moment, when it is 95 % full.
        manager = new_manager(BDDManager, shape.leaves, self.budget * 9 // 8)

        def counted(result: BDDFunction) -> BDDFunction:
            checkpoint()
            if not recycle:
                made = count_nodes()
                if made > self.budget or manager.gc_count():
                    raise _OverBudget
                self.made.append(made)
            return result

        # The exact count visits every level.
        count_nodes = (
            manager.num_inner_nodes if shape.leaves < 2000 else manager.approx_num_inner_nodes
        )
        try:
            self.outputs = build(
                manager, shape, self.order, lambda a, b: counted(a & b), lambda a, b: counted(a | b)
            )
        except (DDMemoryError, _OverBudget):
            return


def build(
    manager: BDDManager,
    shape: Shape,
    order: Order,
    both: Combine = and_,
    either: Combine = or_,
) -> list[BDDFunction]:
    """The shape's outputs. A gate's function is let go after its last use."""
    functions = {0: manager.false()}
    functions.update((leaf, manager.var(level)) for level, leaf in enumerate(order))
    last_use = {part >> 1: index for index, gate in enumerate(shape.gates) for part in gate[1]}
    last_use.update((output >> 1, -1) for output in shape.outputs)

    def function(literal: int) -> BDDFunction:
        return ~functions[literal >> 1] if literal & 1 else functions[literal >> 1]

    for index, (threshold, parts) in enumerate(shape.gates):
        inputs = sorted(map(function, parts), key=lambda part: -(part.node_level() or 0))
        functions[shape.leaves + 1 + index] = vote(threshold, inputs, both, either)
        for part in parts:
            if last_use[part >> 1] == index:
                functions.pop(part >> 1, None)
    return [function(output) for output in shape.outputs]


def solve(shape: Shape, limits: Limits, most_nodes: int | None = None) -> tuple[Diagram, Order]:
    """The BDD, and the leaf at each of its levels."""
    inputs = sum(len(parts) for _, parts in shape.gates)
    ceiling = node_limit(limits) * 8 // 9
    budget = min(max(_FIRST_BUDGET, 8 * inputs), 1 << min(shape.leaves + 8, 32), ceiling)
    rules = orders(shape)
    winner = _Attempt(next(rules), budget)
    winner.run(shape)
    if winner.outputs is None:
        winner = _race(shape, winner, rules, ceiling, most_nodes)
    if winner.outputs is None:
        raise memory_error(limits)
    return tabulate(winner.outputs), winner.order


def _race(
    shape: Shape, first: _Attempt, rules: Iterator[Order], ceiling: int, most_nodes: int | None
) -> _Attempt:
    budget = first.budget
    attempts = [_Attempt(order, budget) for order in rules]
    _run_round(shape, attempts)
    attempts.insert(0, first)
    survivors = list(_SURVIVORS)
    while True:
        if finished := [attempt for attempt in attempts if attempt.outputs is not None]:
            return min(finished, key=lambda attempt: attempt.cost)
        attempts.sort(key=lambda attempt: (-len(attempt.made), attempt.cost))
        budget *= _GROWTH
        if most_nodes is not None and budget > most_nodes:
            raise BudgetError(
                f"its diagram passes {budget // _GROWTH:,} nodes in every order tried"
            )
        if 2 * budget > ceiling:
            last = _Attempt(attempts[0].order, ceiling)
            last.run(shape, recycle=True)
            return last
        kept = survivors.pop(0) if len(survivors) > 1 else survivors[0]
        attempts = [_Attempt(attempt.order, budget) for attempt in attempts[:kept]]
        _run_round(shape, attempts)


def _run_round(shape: Shape, attempts: list[_Attempt]) -> None:
    """Two at a time. Once one has finished, the rest go on only while they could still beat it."""
    waiting = attempts[::-1]
    changed = threading.Condition()
    ended: list[BaseException | _Attempt] = []

    def work() -> None:
        while True:
            with changed:
                if not waiting:
                    return
                attempt = waiting.pop()
            try:
                attempt.run(shape)
                outcome: BaseException | _Attempt = attempt
            except BaseException as failure:
                outcome = failure
            with changed:
                if attempt.outputs is not None:
                    for rival in attempts:
                        rival.budget = min(rival.budget, attempt.cost)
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
    for outcome in ended:
        if isinstance(outcome, BaseException):
            raise outcome
