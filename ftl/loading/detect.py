"""Which format a file is in."""

import re
from pathlib import PurePath
from typing import Literal

Format = Literal["ftl", "openpsa", "galileo"]

EXTENSIONS: dict[str, Format] = {
    ".ftl": "ftl",
    ".xml": "openpsa",
    ".opsa": "openpsa",
    ".dft": "galileo",
}

_BYTE_ORDER_MARKS = b"\xef\xbb\xbf\xff\xfe"
# Galileo's only required statement. In .ftl, `toplevel` is a plain name and nothing ends in `;`.
_TOPLEVEL = rb'(?im)(?:^|[;\r])[ \t]*toplevel[ \t]+(?:"[^"\n]*"|[^\s;]+)[ \t]*;'


def detect_format(path: str, data: bytes) -> Format:
    """By the extension, in any letter case, or else by the content."""
    if known := EXTENSIONS.get(PurePath(path).suffix.lower()):
        return known
    plain = data.replace(b"\0", b"").lstrip(_BYTE_ORDER_MARKS)  # UTF-16 then reads as ASCII
    if plain.lstrip().startswith(b"<"):
        return "openpsa"
    return "galileo" if re.search(_TOPLEVEL, plain) else "ftl"
