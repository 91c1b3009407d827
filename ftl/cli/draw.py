"""`ftlc draw`: the fault tree as a diagram."""

import argparse

from ftl.cli import options, values
from ftl.cli.output import complain, destination
from ftl.diagnostics import UsageError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="the model")
    parser.add_argument(
        "--depth",
        type=values.whole_number,
        metavar="N",
        help="draw N levels of named gates, and fold those below",
    )
    parser.add_argument(
        "--sheet", type=values.whole_number, metavar="N", help="draw only this sheet of the SVG"
    )
    options.add_model_options(parser, formats=("svg", "dot"))


def run(args: argparse.Namespace) -> int:
    from ftl.render.diagram.dot import dot_of
    from ftl.render.diagram.svg import expansions, svg_of

    if args.sheet is not None and args.format == "dot":
        raise UsageError("--sheet is for SVG: a DOT graph has no sheets")
    model = options.load(args, args.files).model
    trees = expansions(model, model.tops, args.depth)
    text = dot_of(trees) if args.format == "dot" else svg_of(trees, args.sheet)
    with destination(args.output) as stream:
        stream.write(text)
    for expansion in trees:
        if note := expansion.folding_note():
            complain(f"{expansion.tree.top.name}: {note}", kind="note")
    return 0
