"""What a list of weak or strong points leaves out, in the same words for every format."""

from ftl.analysis.listing import Listing
from ftl.diagnostics.wording import count_text, counted
from ftl.render.caveats import withheld_caveats
from ftl.render.text import short_count_text

_DIGITS = 45


def family_text(listing: Listing) -> str:
    """`3 of 1,560 weak points match`."""
    noun = f"{listing.kind} point"
    if listing.count is None:
        return f"{noun.capitalize()}s: not counted"
    if listing.total is None:
        return f"{counted(listing.count, noun)} within the bounds, of an unknown number"
    if listing.total != listing.count:
        count, total = (short_count_text(n, _DIGITS) for n in (listing.count, listing.total))
        return f"{count} of {total} {noun}s {'matches' if listing.count == 1 else 'match'}"
    return f"{short_count_text(listing.count, _DIGITS)} {noun}{'' if listing.count == 1 else 's'}"


def listing_caveats(listing: Listing) -> list[str]:
    """Those that are known before the first set."""
    caveats = withheld_caveats(listing.withheld)
    if listing.known and not listing.positive:
        caveats.append(
            "The top is not positive: a set triggers it while every other event is passive."
        )
    if listing.count is not None and listing.count > listing.planned:
        first = "most probable" if listing.selection.most_probable else "smallest"
        left_out = short_count_text(listing.count - listing.planned, _DIGITS)
        caveats.append(
            f"Truncated: {count_text(listing.planned)} shown, {first} first; "
            f"{left_out} left out. --limit 0 lists all."
        )
    return caveats


def stop_caveat(listing: Listing) -> str | None:
    """Known only after the last set."""
    if not listing.stopped:
        return None
    return (
        f"Partial: stopped after {counted(listing.listed, 'set')}: {listing.stopped.rstrip('.')}."
    )
