"""What `ftlc weak` and `ftlc strong` share."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import TextIO

from ftl.analysis.listing import Kind, Listing, Selection, list_sets
from ftl.cli import options, status, values
from ftl.cli.output import console, destination
from ftl.cli.progress import progress
from ftl.ir import Model


def add_listing_options(parser: argparse.ArgumentParser, kind: Kind) -> None:
    state = "active" if kind == "weak" else "passive"
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a model, or its XML files")
    add(
        "--limit",
        type=values.whole_number,
        default=50,
        metavar="N",
        help="list at most N sets, 0 for all (default: 50)",
    )
    add("--max-order", type=values.whole_number, metavar="N", help="only sets of up to N events")
    add(
        "--containing",
        action="append",
        type=values.name,
        metavar="NAME",
        help="only sets that hold this event (repeatable)",
    )
    add(
        "--sort",
        choices=("order", "probability"),
        default="order",
        help="smallest first (the default), or most probable first",
    )
    add(
        "--cutoff",
        type=values.probability,
        metavar="P",
        help=f"only sets whose events are all {state} with at least this probability",
    )
    add("--exposed", action="store_true", help="only sets that hold no controllable event")
    add("--with-chances", action="store_true", help="make events of the probability gates' chances")
    options.add_model_options(parser, ("table", "json", "csv", "formula"))


def run_listing(args: argparse.Namespace, kind: Kind) -> int:
    from ftl.analysis.top import TopAnalysis

    limits = options.limits(args)
    model = options.load(args, args.files).model
    selection = Selection(
        limit=args.limit or None,
        max_order=args.max_order,
        containing=tuple(args.containing or ()),
        cutoff=args.cutoff,
        exposed=args.exposed,
        most_probable=args.sort == "probability",
    )
    listings = []
    with progress() as tell:
        for name in model.tops:
            tell(f"{name}: finding the {kind} points")
            top = TopAnalysis(model, name, with_chances=args.with_chances, limits=limits)
            listings.append(list_sets(top, kind, selection))
    try:
        with destination(args.output) as stream:
            _write(args, listings, model, stream)
    except BrokenPipeError:
        return status.SUCCESS  # the reader has as many as it wants
    return status.PARTIAL if any(listing.limited for listing in listings) else status.SUCCESS


def _write(
    args: argparse.Namespace, listings: Sequence[Listing], model: Model, out: TextIO
) -> None:
    recorded = options.recorded_options(args)
    if args.format == "json":
        from ftl.render.sets.json import write_sets_json

        write_sets_json(listings, recorded, out)
    elif args.format == "csv":
        from ftl.render.sets.csv import write_sets_csv

        write_sets_csv(listings, recorded, out)
    elif args.format == "formula":
        from ftl.render.sets.formula import write_formulas

        write_formulas(listings, recorded, out)
    else:
        from ftl.render.sets.table import print_listings

        print_listings(listings, model, recorded, console(out))
