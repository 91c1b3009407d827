"""A page for people as a run of headings, paragraphs and tables, on a terminal or in Markdown."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

from ftl.render.caveats import options_text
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


def options_blocks(options: Mapping[str, Any]) -> list[Block]:
    """Closes a page, so that a printed copy says which flags changed its answers."""
    return [None, Cell(f"Options: {options_text(options)}")] if options else []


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
    if isinstance(block, Heading):
        return "## " + markdown_text(f"{block.name}: {block.label}" if block.label else block.name)
    if isinstance(block, Facts):
        return "\n".join(f"- **{title}:** {_markdown(value)}" for title, value in block.rows)
    if isinstance(block, Table):
        return "\n\n".join(["\n".join(table_lines(block)), *map(markdown_text, block.captions)])
    return _cell(block)


def table_lines(table: Table) -> Iterator[str]:
    yield _line(column.title for column in table.columns)
    yield _line("---:" if column.kind == "number" else "---" for column in table.columns)
    for row in table.rows:
        yield _line(map(_cell, row))


def _cell(cell: Cell) -> str:
    text = markdown_text(cell.text).strip()
    return f"**{text}**" if text and "bold" in cell.style else text


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"
