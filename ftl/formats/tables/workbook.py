"""Excel workbooks (.xlsx)."""

import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from itertools import islice
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from openpyxl import load_workbook

from ftl.diagnostics import ModelError, Span, error
from ftl.formats.findings import Findings, listing
from ftl.formats.limits import (
    MAX_TABLE_CELLS,
    MAX_TABLE_COLUMNS,
    MAX_TABLE_ROWS,
    MAX_UNPACKED_BYTES,
)
from ftl.formats.tables.header import MAX_TITLE_ROWS, find_header
from ftl.formats.tables.rows import Cell, Percent, Row, Table, Unreadable

_NOT_CALCULATED = Unreadable(
    "is a formula with no saved value", "open the workbook in a spreadsheet program and save it"
)


def read_workbook(data: bytes, file: str, findings: Findings) -> Table:
    """The first visible sheet that has a header. Raises ModelError."""
    try:
        _check_archive(data, file)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that openpyxl skips
            return _table(data, file, findings)
    except (ModelError, MemoryError):
        raise
    except Exception as problem:  # a damaged workbook fails anywhere in openpyxl, in any way
        message = "this is not an .xlsx workbook, or it is damaged"
        advice = "save it again as .xlsx or as CSV"
        raise ModelError([error("syntax", message, Span(file), advice)]) from problem


def _limit(message: str, file: str) -> ModelError:
    return ModelError([error("limit", message, Span(file))])


def _check_archive(data: bytes, file: str) -> None:
    def doctype(*_: object) -> None:
        message = "the workbook declares XML entities, which are never expanded"
        raise ModelError([error("unsupported", message, Span(file))])

    def root(*_: object) -> None:
        raise expat.ExpatError  # no declaration can follow

    with ZipFile(BytesIO(data)) as archive:
        # zipfile never unpacks more than the stated size.
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise _limit(f"the workbook unpacks to more than {MAX_UNPACKED_BYTES >> 20} MiB", file)
        for member in archive.infolist():
            parser = expat.ParserCreate()
            parser.StartDoctypeDeclHandler, parser.StartElementHandler = doctype, root
            with archive.open(member) as stream, suppress(expat.ExpatError):
                while chunk := stream.read(1 << 20):
                    parser.Parse(chunk)


def _table(data: bytes, file: str, findings: Findings) -> Table:
    # Only the book of formulas tells an empty cell from a formula that was never calculated.
    values = load_workbook(BytesIO(data), read_only=True, data_only=True, keep_links=False)
    formulas = load_workbook(BytesIO(data), read_only=True, keep_links=False)

    def rows(title: str) -> Iterator[Row]:
        return _rows(values[title], formulas[title], file)

    visible = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible"]
    known = {
        title: find_header(list(islice(rows(title), MAX_TITLE_ROWS + 1)))[0] for title in visible
    }
    chosen, *others = [title for title in visible if known[title] > 1] or visible[:1]
    if others:
        message = f"only the sheet `{chosen}` is read, and not {listing(others)}"
        findings.warn("not-analysed", message, Span(file), "put all the events on one sheet")
    return Table(file, list(rows(chosen)))


def _rows(values: Any, formulas: Any, file: str) -> Iterator[Row]:
    values.reset_dimensions()  # some programs state a wrong size
    formulas.reset_dimensions()
    total = 0
    pairs = zip(values.iter_rows(), formulas.iter_rows(), strict=True)
    for number, (cells, written) in enumerate(pairs, 1):
        total += len(cells)
        if number > MAX_TABLE_ROWS or total > MAX_TABLE_CELLS:
            size = f"{MAX_TABLE_ROWS:,} rows or {MAX_TABLE_CELLS:,} cells"
            raise _limit(f"the sheet has more than {size}", file)
        if any(cell.value is not None for cell in cells[MAX_TABLE_COLUMNS:]):
            raise _limit(f"row {number} has more than {MAX_TABLE_COLUMNS} columns", file)
        row = Row(number, list(map(_cell, cells[:MAX_TABLE_COLUMNS], written)))
        if any(cell != "" for cell in row.cells):
            yield row


def _cell(cell: Any, written: Any) -> Cell:
    value = cell.value
    if value is None:
        # A formula that gave empty text is saved with the type `str`.
        return _NOT_CALCULATED if written.data_type == "f" and cell.data_type == "n" else ""
    if cell.data_type == "e":
        return Unreadable(f"is the spreadsheet error {value}")
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, int | float):
        scaled = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        return Percent(value) if scaled else float(value)
    return Unreadable(
        "is a date or a time of day", "format the cell as a number, and type it again"
    )
