"""Where grammar/ and stdlib/ are: at the top of a checkout, or inside the installed package."""

from pathlib import Path


def bundled_folder(name: str) -> Path:
    package = Path(__file__).parent
    installed = package / "_bundled" / name
    return installed if installed.is_dir() else package.parent / name
