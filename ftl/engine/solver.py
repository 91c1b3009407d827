"""The races of one top's modules, and how long they may go on."""

from collections.abc import Iterator
from contextlib import contextmanager

from ftl.engine.diagram import Diagram
from ftl.engine.limits import Limits
from ftl.engine.ordering import Order
from ftl.engine.race import Race
from ftl.engine.shape import Shape


class Solver:
    """Equal modules share a race, and an unfinished race is kept to be taken up again."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._budget: tuple[int, int] | None = None
        self._races: dict[Shape, Race] = {}

    @contextmanager
    def up_to(self, nodes: int | None, per_input: int = 0) -> Iterator[None]:
        """Meanwhile, a module that needs more nodes than either allows raises BudgetError."""
        usual, self._budget = self._budget, None if nodes is None else (nodes, per_input)
        try:
            yield
        finally:
            self._budget = usual

    def race(self, shape: Shape) -> Race:
        if shape not in self._races:
            self._races[shape] = Race(shape, self.limits)
        return self._races[shape]

    def solve(self, shape: Shape) -> tuple[Diagram, Order]:
        race = self.race(shape)
        most = self._budget and max(self._budget[0], self._budget[1] * shape.inputs)
        return race.diagram(most), race.order
