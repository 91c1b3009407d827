"""The part of NumPy that the formulas use, for plain floats.

Each formula takes `m`, which is `FLOATS` or NumPy itself, so one definition serves both.
As in NumPy, what is undefined gives NaN or infinity and raises nothing.
"""

import math
import operator
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

Maths = Any  # FLOATS or the numpy module
Number = Any  # a float or an array of floats


def _total(function: Callable[..., float]) -> Callable[..., float]:
    def guarded(*arguments: float) -> float:
        try:
            return float(function(*arguments))
        except OverflowError:
            return math.inf
        except (ValueError, ZeroDivisionError):
            return math.nan

    return guarded


_SAME_NAME = (
    *("acos", "asin", "atan", "cos", "cosh", "sin", "sinh", "tan", "tanh"),
    *("ceil", "exp", "expm1", "floor", "fmod", "log", "log10", "pow", "sqrt"),
)

FLOATS = SimpleNamespace(
    **{name: _total(getattr(math, name)) for name in _SAME_NAME},
    abs=abs,
    any=bool,
    divide=_total(operator.truediv),
    maximum=max,
    minimum=min,
    vectorize=lambda function: function,
    where=lambda condition, then, otherwise: then if condition else otherwise,
)
