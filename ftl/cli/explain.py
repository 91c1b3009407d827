"""`ftlc explain`: the tree, or one event, gate or system in depth."""

from __future__ import annotations

import argparse
from pathlib import Path

from ftl.analysis.explain.explanation import Question, explain
from ftl.analysis.explain.trace import MAX_SETS, MAX_STEPS
from ftl.analysis.explain.truth_table import MAX_EVENTS
from ftl.cli import options, status, values
from ftl.cli.output import console, destination
from ftl.cli.progress import progress
from ftl.cli.state_input import state_from_flag
from ftl.diagnostics import ModelError, UsageError, nearest
from ftl.ir import Model

_DEFAULT_LIMIT = 5


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE [NAME]", help="a model, then an event, gate or system")
    add(
        "--depth",
        type=values.whole_number,
        metavar="N",
        help="open N levels of gates (default: all, or 1 for a named gate)",
    )
    add(
        "--active",
        action="append",
        metavar="A,B",
        help="show each node's state while these prime events are active",
    )
    add(
        "--trace",
        action="store_true",
        help=f"expand into weak points step by step (up to {MAX_STEPS} steps and {MAX_SETS} sets)",
    )
    add(
        "--truth-table",
        action="store_true",
        help=f"list every state (up to {MAX_EVENTS} events)",
    )
    add("--levels", action="store_true", help="grade each node from the events' `level`")
    add(
        "--limit",
        type=values.whole_number,
        default=_DEFAULT_LIMIT,
        metavar="N",
        help=f"sets in each list, 0 for all (default: {_DEFAULT_LIMIT})",
    )
    options.add_model_options(parser, ("table", "json"))
    parser.usage = f"{parser.prog} FILE... [NAME] [options]"


def run(args: argparse.Namespace) -> int:
    limits, recorded = options.limits(args), options.recorded_options(args)
    files, name = _files_and_name(args.files)
    loaded = options.load(args, files)
    model = loaded.model
    question = Question(
        name=None if name is None else _known(model, values.name(name)),
        depth=args.depth,
        active=None if args.active is None else state_from_flag(model, args.active),
        trace=args.trace,
        truth_table=args.truth_table,
        levels=args.levels,
        limit=args.limit or None,
    )
    try:
        with progress():
            explanations = explain(model, question, limits)
    except ModelError as failure:
        raise ModelError(failure.diagnostics, loaded.sources) from None
    with destination(args.output) as stream:
        if args.format == "json":
            from ftl.render.explain.json import write_explain_json

            given = {"active": question.active, "depth": question.depth}
            recorded |= {key: value for key, value in given.items() if value is not None}
            write_explain_json(explanations, recorded, stream)
        else:
            from ftl.render.explain.page import print_explanations

            print_explanations(console(stream), model, explanations, recorded)
    return status.SUCCESS


def _files_and_name(words: list[str]) -> tuple[list[str], str | None]:
    """Only XML files come several at a time, so any other last word is a name."""
    *files, last = words
    if not files or Path(last).suffix.lower() in (".xml", ".opsa"):
        return words, None
    return files, last


def _known(model: Model, name: str) -> str:
    if model.find(name) is None:
        meant = nearest(name, [*model.gates, *model.events, *model.houses])
        advice = f" Did you mean `{meant}`?" if meant else ""
        raise UsageError(f"there is no event, gate or system `{name}`.{advice}")
    return name
