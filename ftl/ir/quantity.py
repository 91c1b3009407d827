"""Numbers as written, so that they can be evaluated again for each time and each sample."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ftl.diagnostics import Span

MISSION_TIME = "mission_time"


@dataclass(frozen=True, slots=True)
class Call:
    """An operator, function, law or distribution of `ftl.failure.functions`."""

    function: str
    arguments: tuple[Quantity, ...]
    span: Span | None = field(default=None, compare=False)


# A string is the name of a parameter. Times are in hours.
Quantity = float | str | Call

LawKind = Literal["constant", "exponential", "repairable", "tested", "weibull"]

# The attributes that select each law, in the order of its arguments.
LAW_KEYS: dict[LawKind, tuple[str, ...]] = {
    "constant": ("p",),
    "exponential": ("rate",),
    "repairable": ("rate", "mttr"),
    "tested": ("rate", "test_interval"),
    "weibull": ("shape", "scale"),
}


class Law(NamedTuple):
    """How an event's probability follows from its data and the mission time."""

    kind: LawKind
    arguments: tuple[Quantity, ...]
