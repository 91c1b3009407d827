"""Names and lists as they appear in messages."""

from collections.abc import Sequence

from ftl.diagnostics import Note

LISTED_NAMES = 10
LISTED_STEPS = 12


def name_list(names: Sequence[str], most: int = LISTED_NAMES) -> str:
    """`a`, `b` and `c`; or `a`, `b` and 5 more."""
    parts = [f"`{name}`" for name in names[:most]]
    if len(names) > most:
        parts.append(f"{len(names) - most:,} more")
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def chain(names: Sequence[str]) -> str:
    """a → b → c, without the middle if it is long."""
    return " → ".join(names if len(names) <= 7 else (*names[:3], "…", *names[-2:]))


def elide_steps(steps: Sequence[Note]) -> list[Note]:
    if len(steps) <= LISTED_STEPS:
        return list(steps)
    return [*steps[:6], Note(f"… {len(steps) - 10:,} more steps …"), *steps[-4:]]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def event_set(names: Sequence[str], most: int = 30) -> str:
    """{a, b}."""
    rest = [f"and {len(names) - most:,} more"] if len(names) > most else []
    return "{" + ", ".join([*names[:most], *rest]) + "}"
