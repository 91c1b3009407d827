"""A tidy tree: each parent centred over its inputs, and subtrees as close as their outlines allow.

It recurses over the levels of one sheet, which are few.
"""

from collections.abc import Callable, Sequence

from ftl.render.diagram.occurrences import Occurrence

Outline = list[tuple[float, float]]  # the leftmost and rightmost column at each level


def columns(
    root: Occurrence, shown: Callable[[Occurrence], Sequence[Occurrence]]
) -> dict[Occurrence, float]:
    """The column of each occurrence, parents first. The leftmost is 0."""
    offsets: dict[Occurrence, float] = {}
    outline = _arrange(root, shown, offsets)
    found = {root: -min(left for left, _ in outline)}
    parents = [root]
    for parent in parents:
        for child in shown(parent):
            found[child] = found[parent] + offsets[child]
            parents.append(child)
    return found


def _arrange(
    parent: Occurrence,
    shown: Callable[[Occurrence], Sequence[Occurrence]],
    offsets: dict[Occurrence, float],
) -> Outline:
    children = shown(parent)
    outline: Outline = []
    shift = 0.0
    for child in children:
        own = _arrange(child, shown, offsets)
        gaps = (taken[1] + 1 - wanted[0] for taken, wanted in zip(outline, own, strict=False))
        shift = offsets[child] = max(gaps, default=0.0)
        for level, (left, right) in enumerate(own):
            if level < len(outline):
                outline[level] = (outline[level][0], right + shift)
            else:
                outline.append((left + shift, right + shift))
    # A line that would just miss an input goes straight down to it.
    near = (offsets[child] for child in children if abs(offsets[child] - shift / 2) <= 0.25)
    middle = next(near, shift / 2)
    for child in children:
        offsets[child] -= middle
    return [(0.0, 0.0), *((left - middle, right - middle) for left, right in outline)]
