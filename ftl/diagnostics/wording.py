"""Counts and lists of names, as messages and reports write them."""

from collections.abc import Iterable

LISTED_NAMES = 10


def count_text(count: int) -> str:
    """Every digit, in groups of three."""
    if count.bit_length() < 2000:
        return f"{count:,}"
    from decimal import Decimal  # has no limit on digits, as `str` of an int has

    return f"{Decimal(count):,f}"


def counted(count: int, noun: str) -> str:
    """`1 weak point`, `1,560 weak points`."""
    return f"{count_text(count)} {noun}{'' if count == 1 else 's'}"


def name_list(names: Iterable[str], most: int = LISTED_NAMES) -> str:
    """`a`, `b` and `c`; or `a`, `b` and 5 more."""
    every = list(names)
    parts = [f"`{name}`" for name in every[:most]]
    if len(every) > most:
        parts.append(f"{len(every) - most:,} more")
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))
