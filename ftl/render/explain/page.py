"""Explanations on a terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from rich.console import Console

from ftl.analysis.explain.explanation import Explanation
from ftl.ir import Model
from ftl.render.blocks import options_blocks, print_blocks
from ftl.render.columns import Cell
from ftl.render.explain.outline import level_text, print_outline
from ftl.render.explain.role import role_blocks
from ftl.render.explain.tables import print_trace, print_truth_table
from ftl.render.grid import print_heading, print_prose


def print_explanations(
    console: Console, model: Model, explanations: Sequence[Explanation], options: Mapping[str, Any]
) -> None:
    for index, found in enumerate(explanations):
        if index:
            console.line()
        if found.subject is None:
            _print_tree(console, model, found)
            continue
        arrow = "->" if console.options.ascii_only else "→"
        print_blocks(console, role_blocks(model, found, arrow))
        if found.outline and found is explanations[-1]:  # it is the same for every top
            console.line()
            print_outline(console, found.outline)
    print_blocks(console, options_blocks(options))


def _print_tree(console: Console, model: Model, found: Explanation) -> None:
    if found.outline:
        print_outline(console, found.outline)
        if (level := found.outline[0].level) is not None:
            console.line()
            grade = f"The min/max grade of {found.top} is {level_text(level)}."
            print_prose(console, Cell(grade, "bold"))
            print_prose(console, Cell("AND takes the least level, and OR the greatest.", "dim"))
    if not found.trace and not found.truth_table:
        return
    if found.outline:
        console.line()
    definition = model.find(found.top)
    print_heading(console, found.top, definition.label if definition else None)
    if found.trace:
        print_trace(console, found.trace)
    if found.trace and found.truth_table:
        console.line()
    if found.truth_table:
        print_truth_table(console, found.truth_table)
