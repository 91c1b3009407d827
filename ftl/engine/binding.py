"""oxidd's classes.

The package's `__init__` looks up its own version, which takes a quarter of a small report's time,
so its native module is loaded directly where it can be found.
"""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import TYPE_CHECKING

__all__ = ["BDDFunction", "BDDManager", "DDMemoryError", "ZBDDFunction", "ZBDDManager"]

_NATIVE = "oxidd._oxidd"

# Each manager reserves 1 GB for a worker thread, which does nothing when `threads` is 1.
os.environ.setdefault("OXIDD_STACK_SIZE", str(1 << 20))


def _load_native() -> bool:
    package = find_spec("oxidd")
    spec = package and PathFinder.find_spec(_NATIVE, package.submodule_search_locations)
    if spec and spec.loader:
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
        sys.modules[_NATIVE] = module
    return _NATIVE in sys.modules


if not TYPE_CHECKING and _NATIVE not in sys.modules and _load_native():
    globals().update({name: getattr(sys.modules[_NATIVE], name) for name in __all__})
else:
    from oxidd.bdd import BDDFunction, BDDManager
    from oxidd.util import DDMemoryError
    from oxidd.zbdd import ZBDDFunction, ZBDDManager
