"""A family as one ZBDD over its events, and the sets of it that meet a bound."""

from bisect import bisect_right
from collections.abc import Sequence
from math import inf, log

from ftl.engine.diagram import Diagram, Forest, Part
from ftl.engine.guard import checkpoint

_LOG_UNIT = 1 << 44  # improbabilities are integers, so that equal products tie exactly
_IMPOSSIBLE = 1 << 80
_CHECK_EVERY = 0xFFF


def improbability(p: float) -> int:
    """-log p as an integer."""
    return round(-log(p) * _LOG_UNIT) if p > 0 else _IMPOSSIBLE


def improbability_bound(cutoff: float) -> float:
    """Lenient by a relative 1e-10, so that 0.1 × 0.1 meets a cutoff of 0.01."""
    return improbability(cutoff) + (_LOG_UNIT >> 33) if cutoff > 0 else inf


def flatten(forest: Forest) -> Forest:
    """The same family in one part, with each module's diagram in place of its variable."""
    if len(forest.parts) == 1:
        return forest
    events, parts = len(forest.events), forest.parts
    order = _events_in_order(forest)
    level_of = {event: level for level, event in enumerate(order)}

    # A place is a part's node, what follows each of its sets, and what stands beside them all.
    places: dict[tuple[int, int, int, int], int] = {}
    pending: list[tuple[int, int, int, int]] = []

    def number(part: int, node: int, then: int, otherwise: int) -> int:
        if node < 2:
            return then if node else otherwise
        place = (part, node, then, otherwise)
        found = places.get(place)
        if found is None:
            found = places[place] = len(places) + 2
            pending.append(place)
        return found

    root = number(len(parts) - 1, parts[-1].diagram.root, 1, 0)
    levels, highs, lows = [-1, -1], [0, 0], [0, 0]
    for part, node, then, otherwise in pending:
        if not len(levels) & _CHECK_EVERY:
            checkpoint()
        while True:
            diagram, slots = parts[part]
            slot = slots[diagram.levels[node]]
            high = number(part, diagram.highs[node], then, 0)
            low = number(part, diagram.lows[node], then, otherwise)
            if slot < events:
                break
            part = slot - events
            node, then, otherwise = parts[part].diagram.root, high, low
        levels.append(level_of[slot])
        highs.append(high)
        lows.append(low)
    return Forest(forest.events, [Part(Diagram.collect(levels, highs, lows, [root]), order)])


def _events_in_order(forest: Forest) -> list[int]:
    events = len(forest.events)
    order = []
    pending = [events + len(forest.parts) - 1]
    while pending:
        slot = pending.pop()
        if slot < events:
            order.append(slot)
        else:
            pending.extend(reversed(forest.parts[slot - events].slots))
    return order


def select(flat: Forest, weights: Sequence[int], bound: float) -> Forest:
    """The sets whose events' weights add up to at most the bound.

    A node gives the same answer for a whole interval of bounds, and that is what is remembered.
    """
    ((diagram, slots),) = flat.parts
    cost = [weights[slot] for slot in slots]
    levels, highs, lows = list(diagram.levels), list(diagram.highs), list(diagram.lows)
    lightest: list[float] = [inf, 0]
    heaviest: list[float] = [-inf, 0]
    for level, high, low in diagram.nodes():
        lightest.append(min(lightest[high] + cost[level], lightest[low]))
        heaviest.append(max(heaviest[high] + cost[level], heaviest[low]))

    Answer = tuple[float, float, int]  # from this bound, up to but not that one: this node
    starts: dict[int, list[float]] = {}
    answers: dict[int, list[Answer]] = {}
    made: dict[tuple[int, int, int], int] = {}
    results: list[Answer] = []
    pending = [(diagram.root, bound, False)]
    while pending:
        node, left, combine = pending.pop()
        if combine:
            checkpoint()
            (high_start, high_end, high), (start, end, low) = results.pop(), results.pop()
            weight = cost[levels[node]]
            start, end = max(start, high_start + weight), min(end, high_end + weight)
            result = made.setdefault((levels[node], high, low), len(levels)) if high else low
            if result == len(levels):
                levels.append(levels[node])
                highs.append(high)
                lows.append(low)
            index = bisect_right(starts.setdefault(node, []), start)
            starts[node].insert(index, start)
            answers.setdefault(node, []).insert(index, (start, end, result))
            results.append((start, end, result))
        elif left < lightest[node]:
            results.append((-inf, lightest[node], 0))
        elif left >= heaviest[node]:
            results.append((heaviest[node], inf, node))
        elif (index := bisect_right(starts.get(node, ()), left)) and (
            left < answers[node][index - 1][1]
        ):
            results.append(answers[node][index - 1])
        else:
            pending.append((node, left, True))
            pending.append((highs[node], left - cost[levels[node]], False))
            pending.append((lows[node], left, False))
    kept = Diagram.collect(levels, highs, lows, [results[0][2]])
    return Forest(flat.events, [Part(kept, slots)])
