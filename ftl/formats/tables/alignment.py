"""Rows whose cells have slipped: between commas, an unquoted `0,01` is two cells."""

import re
from collections.abc import Iterator

from ftl.formats.findings import Findings
from ftl.formats.tables.header import NUMBER_COLUMNS, Column
from ftl.formats.tables.rows import Row, Table, cell_text

_DECIMALS = re.compile(r"[0-9]+(?:[eE][-+]?[0-9]+)? ?%?")


def aligned_rows(
    table: Table, header: Row, rows: list[Row], columns: dict[str, Column], findings: Findings
) -> Iterator[Row]:
    """The rows that fit the header. Each of the others is an error."""
    width = len(header.cells)
    # Some programs end every row with a delimiter.
    usual = max(width, min((len(row.cells) for row in rows), default=0))
    numeric = {column.position for key, column in columns.items() if key in NUMBER_COLUMNS}
    checked = {column.position for key, column in columns.items() if key != "label"}
    # Probabilities and rates with no point in any row, before a column that takes anything.
    doubtful = {
        position
        for key, (position, _) in columns.items()
        if key in ("p", "rate")
        and position + 1 not in checked
        and not any("." in cell_text(row.cell(position)) for row in rows)
    }
    for row in rows:
        spills = bool(table.delimiter) and any(row.cells[width:])
        for position in sorted(numeric) if table.delimiter == "," else ():
            whole, rest = cell_text(row.cell(position)), cell_text(row.cell(position + 1))
            if not (whole.isdigit() and _DECIMALS.fullmatch(rest)):
                continue
            too_long = spills or len(row.cells) > usual
            if too_long or re.match("0[0-9]", rest) or (whole == "0" and position in doubtful):
                message = f"`{whole},{rest}` looks like one number, but a comma ends the cell"
                advice = f"write `{whole}.{rest}`, or `{whole}.0,{rest}` if these are two cells"
                findings.error("bad-value", message, table.span(row, position), advice)
                break
        else:
            if spills:
                message = f"row {row.number} has {len(row.cells)} cells, and the header has {width}"
                advice = f"put quotes around a cell that holds {table.delimiter!r}"
                findings.error("syntax", message, table.span(row, width), advice)
            else:
                yield row
