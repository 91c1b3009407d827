"""The failure data below one top, for analyses that vary them."""

from typing import TYPE_CHECKING, NamedTuple

from ftl.diagnostics import UsageError
from ftl.failure.quantities import Source, reached, sources
from ftl.logic.graph import reachable

if TYPE_CHECKING:
    from ftl.analysis.top import TopAnalysis

_VALUES_IN_MEMORY = 1 << 24
_NAMES_SHOWN = 5


class Inputs(NamedTuple):
    sources: list[Source]
    block: int  # how many times or samples to hold at once


def top_inputs(top: "TopAnalysis") -> Inputs:
    """Raises UsageError if the top has no probability."""
    if missing := list(top.missing_probabilities):
        names = ", ".join(f"`{name}`" for name in missing[:_NAMES_SHOWN])
        more = f" and {len(missing) - _NAMES_SHOWN:,} more" if missing[_NAMES_SHOWN:] else ""
        raise UsageError(f"there is no probability for {names}{more}")
    below = {top.name, *reachable(top.model, [top.name])}
    found = [source for source in sources(top.model) if source.declared_as in below]
    parts = reached(top.model, (source.quantity for source in found))
    arrays = len(found) + sum(isinstance(part, str) for part in parts)
    return Inputs(found, max(256, min(1 << 15, _VALUES_IN_MEMORY // (arrays + 1))))
