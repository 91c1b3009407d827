"""Which format a file name stands for."""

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
    return EXTENSIONS.get("." + path.rpartition(".")[2].lower()) if "." in path else None
