"""BDDs → ZBDDs of their minimal sets."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import islice

from ftl.engine.binding import ZBDDFunction, ZBDDManager
from ftl.engine.diagram import Diagram, Forest, Part
from ftl.engine.guard import checkpoint
from ftl.engine.limits import Limits
from ftl.engine.native import tabulate, with_room
from ftl.engine.subsumption import minimal_true_states


def weak_points(forest: Forest, positive: bool, limits: Limits) -> Forest:
    """The minimal sets that make the top active while every other event is passive."""
    return _each_part(
        forest, partial(_minimal_sets, False, limits) if positive else minimal_true_states
    )


def strong_points(forest: Forest, limits: Limits) -> Forest:
    """The minimal sets that keep a positive top passive."""
    return _each_part(forest, partial(_minimal_sets, True, limits))


def _each_part(forest: Forest, convert: Callable[[Diagram, int], Diagram]) -> Forest:
    once = cache(convert)
    return Forest(
        forest.events, [Part(once(each, len(slots)), slots) for each, slots in forest.parts]
    )


def _batches(diagram: Diagram) -> Iterator[Iterable[tuple[int, int, int]]]:
    nodes = diagram.nodes()
    for _ in range(0, len(diagram), 4096):
        checkpoint()
        yield islice(nodes, 4096)


def _minimal_sets(dual: bool, limits: Limits, diagram: Diagram, variables: int) -> Diagram:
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

    return with_room(variables, len(diagram), limits, work)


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

    return with_room(len(slots), len(diagram), limits, work)
