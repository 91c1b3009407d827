"""A table as plain data, before it is laid out for a terminal or written as Markdown."""

from collections.abc import Sequence
from typing import Literal, NamedTuple


class Cell(NamedTuple):
    text: str
    style: str = ""  # a rich style; it only ever repeats what the text says


class Column(NamedTuple):
    """A `name` column can only be the first, and a `prose` column only the last."""

    title: str
    kind: Literal["name", "number", "word", "prose"] = "number"


class Table(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    captions: Sequence[str] = ()


def without_empty_columns(table: Table) -> Table:
    kept = [at for at in range(len(table.columns)) if any(row[at].text for row in table.rows)]
    rows = [[row[at] for at in kept] for row in table.rows]
    return Table([table.columns[at] for at in kept], rows, table.captions)
