"""The sets of a one-part family, one at a time, as lists of event numbers."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf

from ftl.engine.counting import NO_ORDER
from ftl.engine.diagram import Diagram, Forest


def of_each_order(flat: Forest, orders: Sequence[int]) -> Iterator[Iterator[list[int]]]:
    """The sets of each of the family's orders, which are given smallest first."""
    ((diagram, slots),) = flat.parts
    lowest = [NO_ORDER, 0]
    for _, high, low in diagram.nodes():
        lowest.append(min(lowest[high] + 1, lowest[low]))
    window = 0
    present: list[int] = []
    for order in orders:
        if order - orders[0] >= window:
            window = 8 * (order - orders[0]) + 30
            present = _orders_present(diagram, lowest, window)
        yield _of_order(diagram, slots, lowest, present, order)


def _orders_present(diagram: Diagram, lowest: list[int], window: int) -> list[int]:
    """Bit i is set if a node has a set i larger than its smallest, for i within the window."""
    mask = (1 << window) - 1
    present = [0, 1]
    for (_, high, low), base in zip(diagram.nodes(), lowest[2:], strict=True):
        taken = present[high] << lowest[high] + 1 - base
        present.append((taken | present[low] << lowest[low] - base) & mask)
    return present


def _of_order(
    diagram: Diagram, slots: Sequence[int], lowest: list[int], present: list[int], order: int
) -> Iterator[list[int]]:
    levels, highs, lows = diagram.levels, diagram.highs, diagram.lows
    chosen: list[int] = []
    pending = [(diagram.root, order)]  # each holds a set of just that many more events
    while pending:
        node, needed = pending.pop()
        del chosen[order - needed :]
        while needed:
            high, low = highs[node], lows[node]
            spare = needed - 1 - lowest[high]
            if spare >= 0 and present[high] >> spare & 1:
                spare = needed - lowest[low]
                if spare >= 0 and present[low] >> spare & 1:
                    pending.append((low, needed))
                chosen.append(slots[levels[node]])
                node, needed = high, needed - 1
            else:
                node = low
        yield sorted(chosen)


def lightest_first(flat: Forest, weights: Sequence[int]) -> Iterator[list[int]]:
    """By total weight. The queue grows by at most two entries for each set given.

    Every set is the lightest path but for some detours. An entry is a stretch of one lightest
    path, and stands for the sets that leave the path within that stretch.
    """
    ((diagram, slots),) = flat.parts
    levels, highs, lows = diagram.levels, diagram.highs, diagram.lows
    best: list[float] = [inf, 0]
    detour: list[float] = [inf, inf]  # what the other branch costs more
    takes = [False, False]
    for level, high, low in diagram.nodes():
        with_event, without = best[high] + weights[slots[level]], best[low]
        takes.append(with_event <= without)
        best.append(min(with_event, without))
        detour.append(abs(with_event - without))

    def follow(node: int, end: int, chosen: list[int]) -> None:
        while node != end:
            if takes[node]:
                chosen.append(slots[levels[node]])
            node = highs[node] if takes[node] else lows[node]

    queue: list[tuple[float, int, float, tuple[int, ...], int, int, int]] = []
    age = count()

    def offer(total: float, before: list[int], start: int, end: int) -> None:
        node, turn = start, 0
        while node != end:
            if detour[node] < detour[turn]:
                turn = node
            node = highs[node] if takes[node] else lows[node]
        if turn:
            heappush(queue, (total + detour[turn], next(age), total, (*before,), start, turn, end))

    node, chosen = diagram.root, list[int]()
    total = best[node]
    while node:
        offer(total, chosen, node, 1)
        follow(node, 1, chosen)
        yield sorted(chosen)
        if not queue:
            return
        total, _, base, before, start, turn, end = heappop(queue)
        chosen = list(before)
        offer(base, chosen, start, turn)
        follow(start, turn, chosen)
        extended = [*chosen, slots[levels[turn]]]
        if takes[turn]:
            offer(base, extended, highs[turn], end)
            node = lows[turn]
        else:
            offer(base, chosen, lows[turn], end)
            node, chosen = highs[turn], extended
