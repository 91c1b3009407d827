"""A page for people as a run of headings, paragraphs and tables, on a terminal or in Markdown."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TextIO

from ftl.render.columns import Cell, Column, Table
from ftl.render.text import markdown_text

if TYPE_CHECKING:
    from rich.console import Console


class Heading(NamedTuple):
    name: str
    label: str | None = None


class Facts(NamedTuple):
    rows: Sequence[tuple[str, Cell]]


Block = Heading | Facts | Table | Cell | None  # a cell is a paragraph, and None an empty line


def print_blocks(console: Console, blocks: Iterable[Block]) -> None:
    from ftl.render.grid import print_heading, print_prose, print_table

    for block in blocks:
        if block is None:
            console.line()
        elif isinstance(block, Heading):
            print_heading(console, block.name, block.label)
        elif isinstance(block, Facts):
            rows = [[Cell(title), value] for title, value in block.rows]
            print_table(console, Table([Column("", "word"), Column("", "prose")], rows))
        elif isinstance(block, Table):
            print_table(console, block)
        else:
            print_prose(console, block)


def write_markdown(stream: TextIO, blocks: Iterable[Block]) -> None:
    stream.write("\n\n".join(_markdown(block) for block in blocks if block is not None) + "\n")


def _markdown(block: Heading | Facts | Table | Cell) -> str:
    from ftl.render.report_markdown import table_lines

    if isinstance(block, Heading):
        return "## " + markdown_text(f"{block.name}: {block.label}" if block.label else block.name)
    if isinstance(block, Facts):
        return "\n".join(f"- **{title}:** {_markdown(value)}" for title, value in block.rows)
    if isinstance(block, Table):
        return "\n\n".join(["\n".join(table_lines(block)), *map(markdown_text, block.captions)])
    text = markdown_text(block.text).strip()
    return f"**{text}**" if "bold" in block.style else text
