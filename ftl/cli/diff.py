"""`ftlc diff`: what a change did to the logic and the risk."""

from __future__ import annotations

import argparse

from ftl.cli import options, status, values
from ftl.cli.output import console, destination
from ftl.cli.progress import progress
from ftl.diagnostics import UsageError
from ftl.ir import Model

_DEFAULT_LIMIT = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="the model before the change")
    parser.add_argument("new", metavar="NEW", help="the model after it, in any format")
    parser.add_argument(
        "--limit",
        type=values.whole_number,
        default=_DEFAULT_LIMIT,
        metavar="N",
        help=f"sets or events in each list, 0 for all (default: {_DEFAULT_LIMIT})",
    )
    options.add_model_options(parser, ("table", "json", "markdown"))


def run(args: argparse.Namespace) -> int:
    limits, recorded, limit = (
        options.limits(args),
        options.recorded_options(args),
        args.limit or None,
    )
    old, new = _load(args, args.old), _load(args, args.new)

    from ftl.analysis.diff import diff_models

    with progress() as tell:
        tell("comparing")
        diff = diff_models(old, new, limit, limits)
    with destination(args.output) as stream:
        if args.format == "json":
            from ftl.render.diff.json import write_diff_json

            write_diff_json(diff, recorded, stream)
        else:
            from ftl.render.blocks import print_blocks, write_markdown
            from ftl.render.diff.page import diff_blocks

            if args.format == "markdown":
                write_markdown(stream, diff_blocks(diff, recorded, limit, "→"))
            else:
                terminal = console(stream)
                arrow = "->" if terminal.options.ascii_only else "→"
                print_blocks(terminal, diff_blocks(diff, recorded, limit, arrow))
    return status.PARTIAL if any(top.withheld for top in diff.tops) else status.SUCCESS


def _load(args: argparse.Namespace, path: str) -> Model:
    try:
        return options.load(args, [path]).model
    except UsageError as failure:
        # The flags apply to both models, so say which one they do not fit.
        raise UsageError(str(failure) if path in str(failure) else f"{path}: {failure}") from None
