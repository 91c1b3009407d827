"""BDDs → ZBDDs of their minimal sets."""

from collections.abc import Iterable, Iterator
from itertools import islice

from oxidd.bdd import BDDManager
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from ftl.engine.diagram import Diagram, Forest, Part
from ftl.engine.guard import checkpoint
from ftl.engine.limits import Limits
from ftl.engine.native import tabulate, with_room


def weak_points(forest: Forest, positive: bool, limits: Limits) -> Forest:
    """The minimal sets that make the top active while every other event is passive."""
    solved: dict[Diagram, Diagram] = {}
    for diagram, slots in forest.parts:
        if diagram not in solved:
            closed = diagram if positive else upward_closure(diagram, len(slots), limits)
            solved[diagram] = minimal_sets(closed, len(slots), False, limits)
    return Forest(forest.events, [Part(solved[diagram], slots) for diagram, slots in forest.parts])


def strong_points(forest: Forest, limits: Limits) -> Forest:
    """The minimal sets that keep a positive top passive."""
    solved: dict[Diagram, Diagram] = {}
    for diagram, slots in forest.parts:
        if diagram not in solved:
            solved[diagram] = minimal_sets(diagram, len(slots), True, limits)
    return Forest(forest.events, [Part(solved[diagram], slots) for diagram, slots in forest.parts])


def _batches(diagram: Diagram) -> Iterator[Iterable[tuple[int, int, int]]]:
    nodes = diagram.nodes()
    for _ in range(0, len(diagram), 4096):
        checkpoint()
        yield islice(nodes, 4096)


def minimal_sets(diagram: Diagram, variables: int, dual: bool, limits: Limits) -> Diagram:
    """Of a positive function, or with `dual` of its dual.

    The low branch implies the high one, so a minimal set of the high branch that holds one of the
    low branch is that very set, and a plain difference removes it.
    """

    def work(manager: ZBDDManager) -> Diagram:
        events = [manager.singleton(level) for level in range(variables)]
        families = [manager.empty(), manager.base()][:: -1 if dual else 1]
        add = families.append
        for batch in _batches(diagram):
            for level, high, low in batch:
                if dual:
                    high, low = low, high
                without = families[low]
                add(events[level].make_node(families[high] - without, without))
        return tabulate([families[diagram.root]])

    return with_room(ZBDDManager, variables, len(diagram), limits, work)


def upward_closure(diagram: Diagram, variables: int, limits: Limits) -> Diagram:
    """The least positive function that the diagram's implies."""

    def work(manager: BDDManager) -> Diagram:
        events = [manager.var(level) for level in range(variables)]
        closures = [manager.false(), manager.true()]
        for batch in _batches(diagram):
            for level, high, low in batch:
                without = closures[low]
                closures.append(events[level].ite(closures[high] | without, without))
        return tabulate([closures[diagram.root]])

    return with_room(BDDManager, variables, len(diagram), limits, work)


def differences(flat: Forest, first: int, second: int, limits: Limits) -> tuple[Forest, Forest]:
    """Of a one-part family whose every set is marked by one of two events: the sets that only the
    first marks, and those that only the second does, without their marks."""
    ((diagram, slots),) = flat.parts

    def work(manager: ZBDDManager) -> tuple[Forest, Forest]:
        events = [manager.singleton(level) for level in range(len(slots))]
        families = [manager.empty(), manager.base()]
        for batch in _batches(diagram):
            for level, high, low in batch:
                families.append(events[level].make_node(families[high], families[low]))

        def marked(mark: int) -> ZBDDFunction:
            if mark not in slots:
                return manager.empty()
            return families[diagram.root].subset1(slots.index(mark))

        def forest(family: ZBDDFunction) -> Forest:
            return Forest(flat.events, [Part(tabulate([family]), slots)])

        one, other = marked(first), marked(second)
        return forest(one - other), forest(other - one)

    return with_room(ZBDDManager, len(slots), len(diagram), limits, work)
