"""Finding a table's header, and what its columns mean."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

from ftl.diagnostics import nearest
from ftl.formats.findings import Findings, excerpt
from ftl.formats.tables.rows import Cell, Row, Table, cell_text
from ftl.ir import EFFORT_KEYS, LAW_KEYS

MAX_TITLE_ROWS = 30

LAW_COLUMNS = tuple(dict.fromkeys(key for keys in LAW_KEYS.values() for key in keys))
NUMBER_COLUMNS = (*LAW_COLUMNS, *EFFORT_KEYS, "level")
_KEYS = ("name", "label", "controllable", *NUMBER_COLUMNS)
# These count even beside the key itself, and then the two conflict.
_SYNONYMS = {"value": "p", "probability": "p", "prob": "p", "lambda": "rate", "failurerate": "rate"}
# These count only where the key itself is absent.
_FALLBACKS = {"event": "name", "eventname": "name", "basicevent": "name", "description": "label"}
_MEANINGS = {key.replace("_", ""): key for key in _KEYS} | _SYNONYMS | _FALLBACKS
_BOOKKEEPING = {"index", "#", "no", "nr", "row", "note", "notes", "comment", "comments", "source"}
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]$|(%)$")


class Column(NamedTuple):
    position: int
    unit: str  # from a heading such as `Parry time (min)`


def _heading(cell: Cell) -> tuple[str, str]:
    text = normalize("NFKC", cell_text(cell)[:200]).strip()
    unit = _UNIT.search(text)
    word = text[: unit.start()] if unit else text
    return re.sub(r"[\s_.:?*-]", "", word).casefold(), (
        unit[1] or unit[2] or ""
    ).strip() if unit else ""


def find_header(rows: Sequence[Row]) -> tuple[int, int]:
    """How many known columns the likeliest header has, or 0 if none has a name; and its index."""
    best = (0, 0)
    for index, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        keys = {_MEANINGS.get(_heading(cell)[0]) for cell in row.cells} - {None}
        if "name" in keys and len(keys) > 1:
            return len(keys), index
        if "name" in keys and not best[0]:
            best = (1, index)
    return best


def columns(table: Table, header: Row, findings: Findings) -> dict[str, Column]:
    headings = [_heading(cell) for cell in header.cells]
    words = {word for word, _ in headings}
    found: dict[str, Column] = {}
    for position, (word, unit) in enumerate(headings):
        key, shown = _MEANINGS.get(word), excerpt(cell_text(header.cells[position]))
        if key is None or _FALLBACKS.get(word) in words:
            if word and word not in _BOOKKEEPING:
                meant = None if key else nearest(word, [*_KEYS, "probability"])
                findings.warn(
                    "unknown-column",
                    f"the column {shown} is not read",
                    table.span(header, position),
                    f"did you mean `{meant}`?" if meant else f"the columns are {', '.join(_KEYS)}",
                )
        elif key in found:
            other = excerpt(cell_text(header.cells[found[key].position]))
            message = f"the columns {other} and {shown} both give `{key}`"
            findings.error("duplicate-name", message, table.span(header, position), "keep one")
        else:
            found[key] = Column(position, unit)
    return found
