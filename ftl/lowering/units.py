"""Numbers with units. Every time becomes hours, and every rate becomes a rate per hour."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from ftl.ir import MISSION_TIME

# Hours, as a numerator and a denominator, so that `90 min` is exactly 1.5.
_HOURS = {"s": (1, 3600), "min": (1, 60), "h": (1, 1), "d": (24, 1), "y": (8760, 1)}
UNITS = tuple(_HOURS)

_LITERAL = r"([+-]?)\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?)\s*(%|/?\s*(?:min|[shdy]))?"


class Dimension(NamedTuple):
    """The powers of time that a value may have: 1 for a time, -1 for a rate."""

    low: float
    high: float

    def meet(self, other: "Dimension") -> "Dimension | None":
        """What a value that is both can be."""
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Dimension(low, high) if low <= high else None

    def times(self, other: "Dimension") -> "Dimension":
        return Dimension(self.low + other.low, self.high + other.high)

    def over(self, other: "Dimension") -> "Dimension":
        return Dimension(self.low - other.high, self.high - other.low)

    def __str__(self) -> str:
        if self.low <= 0 <= self.high:
            return "a number without a unit of time" if self == PURE else "a number"
        if self.low <= 1 <= self.high:
            return "a time"
        if self.low <= -1 <= self.high:
            return "a rate"
        return "a product of times" if self.low > 0 else "a product of rates"


PURE = Dimension(0, 0)
TIME = Dimension(1, 1)
RATE = Dimension(-1, -1)
BARE = Dimension(-1, 1)  # with no unit, a number may be hours, a rate per hour, or neither
UNKNOWN = Dimension(-math.inf, math.inf)

# By the name of an attribute, or of an argument of a failure law.
DIMENSIONS = {
    **dict.fromkeys(("p", "chance", "max_p", "min_order", "shape", "level", "k"), PURE),
    **dict.fromkeys(("prevent_cost", "parry_cost", "renovate_cost"), PURE),
    **dict.fromkeys(("on_demand", "test_failure", "detection", "bad_restart"), PURE),
    **dict.fromkeys(("rate", "repair_rate", "test_rate"), RATE),
    **dict.fromkeys((MISSION_TIME, "mttr", "test_interval", "scale"), TIME),
    **dict.fromkeys(("prevent_time", "parry_time", "renovate_time"), TIME),
    **dict.fromkeys(("time", "shift", "first_test", "test_duration"), TIME),
}


@lru_cache(maxsize=4096)
def read_number(digits: str, unit: str = "") -> tuple[float, Dimension]:
    """Raises ValueError for a number that a float would turn into infinity or 0."""
    mantissa, _, exponent = digits.lower().partition("e")
    if unit == "%":
        # Moving the point, unlike dividing, makes `0.7%` the very same float as 0.007.
        whole, _, fraction = mantissa.partition(".")
        whole = whole.zfill(3)
        value, dimension = float(f"{whole[:-2]}.{whole[-2:]}{fraction}e{exponent or 0}"), PURE
    elif unit:
        above, below = _HOURS[unit.removeprefix("/").casefold()]
        is_rate = unit[0] == "/"
        value = float(digits) * below / above if is_rate else float(digits) * above / below
        dimension = RATE if is_rate else TIME
    else:
        value, dimension = float(digits), BARE
    if math.isinf(value):
        raise ValueError("this number is too large; the limit is about 1e308")
    if value == 0 and mantissa.strip("0."):
        raise ValueError("this number is too small to tell from 0; the limit is about 1e-323")
    return value, dimension


def mismatch(key: str, wanted: Dimension, found: Dimension) -> str | None:
    """Why a value of this dimension will not do, if it will not."""
    if wanted.low <= found.high and found.low <= wanted.high:
        return None
    return f"`{key}` must be {wanted}, but this is {'a percentage' if found == PURE else found}"


def parse_quantity(text: str, key: str | None = None) -> float:
    """A number as .ftl writes it, such as `1y`, `3e-5/h` or `2%`, from a flag or a table.

    With the attribute's name as `key`, the unit must suit it. Raises ValueError with the cause.
    """
    text = " ".join(text.split())
    found = re.fullmatch(_LITERAL, text, re.IGNORECASE | re.ASCII)
    if not found:
        if re.search(r"\d,\d", text):
            raise ValueError(f"`{text}` has a comma; write the number with a decimal point")
        raise ValueError(f"`{text}` is not a number such as 0.01, 2%, 24 h or 3e-5/h")
    sign, digits, unit = found.groups("")
    value, dimension = read_number(digits, unit.replace(" ", ""))
    if key and (problem := mismatch(key, DIMENSIONS.get(key, UNKNOWN), dimension)):
        raise ValueError(problem)
    return 0.0 - value if sign == "-" else value
