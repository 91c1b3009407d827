"""`ftlc report`: the summary and the indicator table of each top."""

from __future__ import annotations

import argparse
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TextIO

from ftl.analysis.results import ReportOptions, TopReport
from ftl.cli import options, status, values
from ftl.cli.output import complain, console, destination
from ftl.cli.progress import progress
from ftl.diagnostics import LimitError, UsageError
from ftl.render.event_order import SORT_KEYS, has_key

if TYPE_CHECKING:
    from ftl.analysis.top import TopAnalysis
    from ftl.engine.limits import Limits
    from ftl.ir import Model


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a model, or its XML files")
    add_report_options(parser)
    options.add_model_options(parser, ("table", "json", "csv", "markdown", "html"))


def add_report_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--sort",
        type=lambda key: key.lower().replace("-", "_"),
        choices=SORT_KEYS,
        metavar="KEY",
        help=f"order the events, largest or worst first, by one of: {', '.join(SORT_KEYS)}",
    )
    add(
        "--limit",
        type=values.whole_number,
        metavar="N",
        help="rows in a table, 0 for all (default: 50 on a terminal table); JSON has them all",
    )
    add("--with-chances", action="store_true", help="make events of the probability gates' chances")
    add("--only", choices=("probability",), help="skip the weak and strong points and indicators")
    add("--gates", action="store_true", help="give each gate's probability")
    add(
        "--cutoff",
        type=values.probability,
        metavar="P",
        help="keep only weak points at least this probable, and bound the probability",
    )
    add(
        "--max-order",
        type=values.whole_number,
        metavar="N",
        help="keep only weak points of up to N events, and bound the probability",
    )
    add("--over-time", action="store_true", help="follow the probability across the mission time")
    add(
        "--samples",
        type=values.positive_number,
        metavar="N",
        help="draw N samples of the uncertain parameters",
    )
    add("--seed", type=values.whole_number, metavar="N", help="seed for --samples (default: 0)")


def report_options(args: argparse.Namespace) -> ReportOptions:
    if args.seed is not None and args.samples is None:
        raise UsageError("--seed does nothing without --samples N")
    return ReportOptions(
        with_chances=args.with_chances,
        only_probability=args.only == "probability",
        gates=args.gates,
        cutoff=args.cutoff,
        max_order=args.max_order,
        over_time=args.over_time,
        samples=args.samples,
        seed=args.seed or 0,
    )


def run(args: argparse.Namespace) -> int:
    asked, limits = report_options(args), options.limits(args)
    recorded = options.recorded_options(args)
    reports: list[TopReport] = []
    page = None
    loaded = options.load(args, args.files)
    with progress() as tell:
        pairs = _noting(reports, build_reports(loaded.model, asked, limits, tell))
        if args.format == "html":
            from ftl.render.html.page import html_report

            page = html_report(loaded, pairs, recorded, args.sort, args.limit)
        else:
            deque(pairs, maxlen=0)
    for report in reports:
        if args.sort and report.events and not has_key(report.events, args.sort):
            complain(f"`{report.name}` has no {args.sort} values to sort by", kind="warning")
    with destination(args.output) as stream:
        if page is None:
            _write(args, reports, recorded, stream)
        else:
            stream.write(page)
    return status.PARTIAL if any(report.limited for report in reports) else status.SUCCESS


def build_reports(
    model: Model, asked: ReportOptions, limits: Limits, tell: Callable[[str], None] | None = None
) -> Iterator[tuple[TopAnalysis, TopReport]]:
    """One top at a time, so that its diagrams can be freed before the next."""
    from ftl.analysis.report import report_on
    from ftl.analysis.top import TopAnalysis

    tops = deque(
        TopAnalysis(model, name, with_chances=asked.with_chances, limits=limits)
        for name in model.tops
    )
    if limits.timeout and len(tops) > 1 and asked.cutoff is None and asked.max_order is None:
        # The tops share the time, and one's normal forms must not cost the others' probability.
        for top in tops:
            with suppress(LimitError):
                _ = top.probability
    while tops:
        top = tops.popleft()
        yield top, report_on(top, asked, tell)


def _noting(
    reports: list[TopReport], pairs: Iterator[tuple[TopAnalysis, TopReport]]
) -> Iterator[tuple[TopAnalysis, TopReport]]:
    for pair in pairs:
        reports.append(pair[1])
        yield pair


def _write(
    args: argparse.Namespace,
    reports: Sequence[TopReport],
    recorded: Mapping[str, Any],
    stream: TextIO,
) -> None:
    if args.format == "json":
        from ftl.render.report.json import write_report_json

        write_report_json(reports, recorded, args.sort, stream)
    elif args.format == "csv":
        from ftl.render.report.csv import write_report_csv

        write_report_csv(reports, recorded, args.sort, args.limit, stream)
    elif args.format == "markdown":
        from ftl.render.report.markdown import write_report_markdown

        write_report_markdown(reports, recorded, args.sort, args.limit, stream)
    else:
        from ftl.render.report.table import print_reports

        print_reports(reports, recorded, args.sort, args.limit, console(stream))
