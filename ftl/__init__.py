"""A compiler for fault trees. `ftl.load("plant.ftl").analyse()` is the way in."""

TYPE_CHECKING = False  # `typing` is slow to import, and every command imports this file
if TYPE_CHECKING:
    from ftl.api.model import Model, load, loads
    from ftl.api.results import Advice, Indicators, Plan, Sets
    from ftl.api.top import Top
    from ftl.diagnostics import LimitError, ModelError, UsageError
    from ftl.version import __version__

__all__ = [
    "Advice",
    "Indicators",
    "LimitError",
    "Model",
    "ModelError",
    "Plan",
    "Sets",
    "Top",
    "UsageError",
    "__version__",
    "load",
    "loads",
]

_HOMES = {
    "ftl.api.model": ("Model", "load", "loads"),
    "ftl.api.results": ("Advice", "Indicators", "Plan", "Sets"),
    "ftl.api.top": ("Top",),
    "ftl.diagnostics": ("LimitError", "ModelError", "UsageError"),
    "ftl.version": ("__version__",),
}

if not TYPE_CHECKING:

    def __getattr__(name):
        from importlib import import_module

        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home), name)
        raise AttributeError(f"module 'ftl' has no attribute {name!r}")

    def __dir__():
        return __all__
