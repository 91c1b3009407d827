"""Which format a file name stands for."""

from pathlib import PurePath
from typing import Literal

Format = Literal["ftl", "openpsa", "galileo"]

EXTENSIONS: dict[str, Format] = {
    ".ftl": "ftl",
    ".xml": "openpsa",
    ".opsa": "openpsa",
    ".mef": "openpsa",
    ".dft": "galileo",
    ".gal": "galileo",
    ".galileo": "galileo",
}


def format_of(path: str) -> Format | None:
    return EXTENSIONS.get(PurePath(path).suffix.lower())
