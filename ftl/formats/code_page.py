"""Which legacy code page a file is most likely in."""

import re

_TITLES = {
    "cp1252": "Windows-1252 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
}


def likeliest_code_page(data: bytes) -> tuple[str, str]:
    """The codec, which decodes all of the data, and its name for people."""
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[\w\x80-\xff]*[\x80-\xff][\w\x80-\xff]*", data))
    best = from_bytes(words, cp_isolation=list(_TITLES)).best()
    return (best.encoding, _TITLES[best.encoding]) if best else ("latin-1", "ISO 8859-1")
