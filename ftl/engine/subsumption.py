"""The minimal sets of a function that need not be positive, by Rauzy's recursion.

oxidd cannot remove supersets, and taking the upward closure in it instead is far slower.
"""

import sys

from ftl.engine.diagram import Diagram
from ftl.engine.guard import checkpoint


def minimal_true_states(diagram: Diagram, variables: int) -> Diagram:
    """A ZBDD of the minimal sets that make a BDD true while every other variable is false."""
    # Calls between Python functions use no native stack, so a high limit is safe.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 2 * variables + 200))
    levels, highs, lows = [variables] * 2, [0, 0], [0, 0]
    nodes: dict[tuple[int, int, int], int] = {}
    known: dict[int, int] = {}

    def node(level: int, high: int, low: int) -> int:
        if not high:
            return low
        found = nodes.get((level, high, low))
        if found is None:
            found = nodes[level, high, low] = len(levels)
            levels.append(level)
            highs.append(high)
            lows.append(low)
        return found

    def without(family: int, smaller: int) -> int:
        """The sets that hold none of `smaller`, in which no set holds another."""
        if smaller == 1 or family == smaller:
            return 0
        if family < 2:
            return family
        level = levels[family]
        while levels[smaller] < level:
            smaller = lows[smaller]
        if not smaller:
            return family
        found = known.get(key := family << 32 | smaller)
        if found is None:
            if not len(known) & 0xFFF:
                checkpoint()
            high = highs[family]
            if levels[smaller] == level:
                high, smaller = without(high, highs[smaller]), lows[smaller]
            found = known[key] = node(level, without(high, smaller), without(lows[family], smaller))
        return found

    families = [0, 1]
    for level, high, low in diagram.nodes():
        lacking = families[low]
        families.append(node(level, without(families[high], lacking), lacking))
    return Diagram.collect(levels, highs, lows, [families[diagram.root]])
