"""What a table is made of, whichever file it came from."""

from collections.abc import Sequence
from typing import NamedTuple

from ftl.diagnostics import Span


class Percent(float):
    """A workbook's number that is shown as a percentage, and stored as a fraction."""


class Unreadable(NamedTuple):
    """A workbook's cell that has no value to take."""

    cause: str
    suggestion: str | None = None


Cell = str | float | bool | Unreadable


class Row(NamedTuple):
    number: int  # its line in the text, or its row in the sheet
    cells: Sequence[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


class Table(NamedTuple):
    file: str
    rows: list[Row]  # none is empty
    delimiter: str = ""  # nothing for a workbook
    lines: Sequence[str] = ()

    def span(self, row: Row, index: int) -> Span:
        if not self.delimiter:
            return Span(self.file, row.number, index + 1)
        line, start, quoted, passed = self.lines[row.number - 1], 0, False, 0
        for position, character in enumerate(line + self.delimiter):
            quoted ^= character == '"'
            if character == self.delimiter and not quoted:
                if passed == index:
                    return Span(self.file, row.number, start + 1, row.number, position + 1)
                start, passed = position + 1, passed + 1
        return Span(self.file, row.number)


def cell_text(cell: Cell) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return repr(float(cell)).removesuffix(".0")
    return cell if isinstance(cell, str) else ""
