"""Our places, in code points from 1, and the client's, in its code units from 0."""

import re

from lsprotocol import types
from pygls.workspace import PositionCodec

from ftl.diagnostics import Span

Place = tuple[int, int]  # line and column, as in a Span


class Lines:
    """A text cut where the protocol cuts it. `str.splitlines`, which pygls uses, cuts more."""

    def __init__(self, text: str, codec: PositionCodec) -> None:
        self.units = codec.client_num_units
        self._mark = self.units("\ufeff") if text.startswith("\ufeff") else 0
        self._lines = re.split(r"\r\n?|\n", text.removeprefix("\ufeff"))
        self.line_end = found[0] if (found := re.search(r"\r\n?|\n", text)) else "\n"

    def line(self, number: int) -> str:
        return self._lines[number - 1] if 0 < number <= len(self._lines) else ""

    def text(self, span: Span) -> str:
        """Of a span within one line."""
        return self.line(span.line)[span.column - 1 : span.end_column - 1]

    @property
    def end(self) -> Place:
        return len(self._lines), len(self._lines[-1]) + 1

    def position(self, line: int, column: int) -> types.Position:
        line, column = min((max(line, 1), max(column, 1)), self.end)
        text = self.line(line)
        units = min(column - 1, len(text)) if text.isascii() else self.units(text[: column - 1])
        return types.Position(line - 1, units + self._mark * (line == 1))

    def range(self, span: Span) -> types.Range:
        start = (span.line, span.column)
        end = max(start, (span.end_line, span.end_column))
        return types.Range(self.position(*start), self.position(*end))

    def place(self, position: types.Position) -> Place:
        number = position.line + 1
        line, left = self.line(number), position.character - self._mark * (number == 1)
        column = 0
        while left > 0 and column < len(line):
            left -= self.units(line[column])
            column += 1
        return min((number, column + 1), self.end)

    def edit(self, span: Span, text: str) -> types.TextEdit:
        return types.TextEdit(self.range(span), text.replace("\n", self.line_end))


def touches(span: Span, start: Place, end: Place | None = None) -> bool:
    """A cursor just after a name is still on it."""
    last = max((span.line, span.column), (span.end_line, span.end_column))
    return (span.line, span.column) <= (end or start) and start <= last
