"""CSV in which no text can act as a formula, and numbers keep every digit."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from typing import TextIO

from ftl.render.text import csv_cell


def write_csv(columns: Sequence[str], rows: Iterable[Mapping[str, object]], stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return csv_cell(value) if isinstance(value, str) else value
