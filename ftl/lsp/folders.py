"""Finding the .ftl files below a folder."""

import os
from collections.abc import Iterator
from pathlib import Path

_INSTALLED = frozenset({"node_modules", "site-packages"})


def ftl_files(root: str) -> Iterator[str]:
    """In a fixed order, leaving out what is hidden or installed."""
    for folder, folders, names in os.walk(root):
        folders[:] = sorted(n for n in folders if not n.startswith(".") and n not in _INSTALLED)
        for name in sorted(names):
            if name.lower().endswith(".ftl") and not name.startswith("."):
                yield str(Path(folder, name))
