"""Listed weak or strong points as JSON, streamed."""

from collections.abc import Iterable, Mapping
from typing import Any, TextIO

from ftl.analysis.listing import Listing
from ftl.render.json_text import write_json


def write_sets_json(listings: Iterable[Listing], options: Mapping[str, Any], out: TextIO) -> None:
    write_json({"schema": 1, "options": options, "tops": map(_top, listings)}, out)


def _top(listing: Listing) -> dict[str, Any]:
    return {
        "name": listing.name,
        "label": listing.label,
        "positive": listing.positive,
        "count": listing.count,
        "sets": (each._asdict() for each in listing) if listing.known else None,
        # A limit can stop the sets part of the way, so these are known only after them.
        "left_out": lambda: listing.left_out,
        "complete": lambda: listing.complete,
        "withheld": lambda: listing.withheld,
    }
