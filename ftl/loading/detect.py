"""Which format a file is in."""

import re
from collections.abc import Sequence
from contextlib import suppress

from ftl.diagnostics import ModelError
from ftl.formats.kinds import Format, format_of
from ftl.loading.files import read_bytes

_BYTE_ORDER_MARKS = b"\xef\xbb\xbf\xff\xfe"
# Galileo's only required statement. In .ftl, `toplevel` is a plain name and nothing ends in `;`.
_TOPLEVEL = rb'(?im)(?:^|[;\r])[ \t]*toplevel[ \t]+(?:"[^"\n]*"|[^\s;#]+)[ \t]*;'


def detect_format(path: str, data: bytes) -> Format:
    """By the extension, in any letter case, or else by the content."""
    if known := format_of(path):
        return known
    plain = data.replace(b"\0", b"").lstrip(_BYTE_ORDER_MARKS)  # UTF-16 then reads as ASCII
    if plain.lstrip().startswith(b"<"):
        return "openpsa"
    return "galileo" if re.search(_TOPLEVEL, plain) else "ftl"


def group_models(paths: Sequence[str]) -> list[list[str]]:
    """Each file is a model of its own, but all the XML files together are one."""
    if len(paths) == 1:
        return [list(paths)]
    groups: dict[str | None, list[str]] = {}
    for path in dict.fromkeys(paths):
        kind = format_of(path)
        if kind is None:
            with suppress(OSError, ModelError):  # loading it will say what is wrong
                kind = detect_format(path, read_bytes(path, pipes=False))
        groups.setdefault(None if kind == "openpsa" else path, []).append(path)
    return list(groups.values())
