"""A tidy tree: each gate centred over its inputs, and subtrees as close as their outlines allow.

An operation inside a formula has no box and takes no room: its inputs stand beside its siblings.
This recurses over the levels of one sheet, which are few.
"""

from collections.abc import Container, Iterator, Sequence

from ftl.render.diagram.occurrences import Occurrence

Outline = list[tuple[float, float]]  # the leftmost and rightmost column at each level


def columns(root: Occurrence, opened: Container[Occurrence]) -> dict[Occurrence, float]:
    """The column of each occurrence that is on the sheet. The leftmost is 0."""
    offsets: dict[Occurrence, float] = {}  # from the parent
    outline = _arrange(root, opened, offsets)
    found = {root: -min(left for left, _ in outline)}
    parents = [root]
    for parent in parents:
        for child in parent.children if parent in opened else ():
            found[child] = found[parent] + offsets[child]
            parents.append(child)
    return found


def _arrange(
    gate: Occurrence, opened: Container[Occurrence], offsets: dict[Occurrence, float]
) -> Outline:
    if gate not in opened or not gate.children:
        return [(0.0, 0.0)]
    outline: Outline = []
    for child in _boxes(gate, opened):
        own = _arrange(child, opened, offsets)
        gaps = (taken[1] + 1 - wanted[0] for taken, wanted in zip(outline, own, strict=False))
        shift = offsets[child] = max(gaps, default=0.0)
        for level, (left, right) in enumerate(own):
            if level < len(outline):
                outline[level] = (outline[level][0], right + shift)
            else:
                outline.append((left + shift, right + shift))
    middle = _centre(gate.children, opened, offsets)
    return [(0.0, 0.0), *((left - middle, right - middle) for left, right in outline)]


def _boxes(gate: Occurrence, opened: Container[Occurrence]) -> Iterator[Occurrence]:
    for child in gate.children:
        if child in opened and not child.node.named:
            yield from _boxes(child, opened)
        else:
            yield child


def _centre(
    inputs: Sequence[Occurrence], opened: Container[Occurrence], offsets: dict[Occurrence, float]
) -> float:
    """The place above some inputs. Their offsets are then counted from it."""
    for child in inputs:
        if child in opened and not child.node.named:
            offsets[child] = _centre(child.children, opened, offsets)
    middle = (offsets[inputs[0]] + offsets[inputs[-1]]) / 2
    # A line that would just miss an input goes straight down to it.
    middle = next((offsets[at] for at in inputs if abs(offsets[at] - middle) <= 0.25), middle)
    for child in inputs:
        offsets[child] -= middle
    return middle
