"""A report on a terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from rich.console import Console

from ftl.analysis.results import TopReport
from ftl.render.caveats import report_caveats
from ftl.render.columns import Cell, Column, Table
from ftl.render.grid import print_heading, print_prose, print_table
from ftl.render.report.indicators import indicator_tables
from ftl.render.report.summary import distribution, facts

DEFAULT_LIMIT = 50


def print_reports(
    reports: Sequence[TopReport],
    options: Mapping[str, Any],
    sort: str | None,
    limit: int | None,
    console: Console,
) -> None:
    for index, report in enumerate(reports):
        if index:
            console.line()
        print_heading(console, report.name, report.label)
        rows = [[Cell(title), value] for title, value in facts(report, options, limit == 0)]
        print_table(console, Table([Column("", "word"), Column("", "prose")], rows))
        if caveats := report_caveats(report):
            console.line()
            for caveat in caveats:
                print_prose(console, Cell(caveat, "yellow"))
        bar = "#" if console.options.ascii_only else "■"
        orders = distribution(report, limit == 0, bar, console.width)
        indicators = indicator_tables(report, sort, DEFAULT_LIMIT if limit is None else limit)
        for table in filter(None, [orders, *indicators]):
            console.line()
            print_table(console, table)
        _print_charts(report, console)


def _print_charts(report: TopReport, console: Console) -> None:
    if report.over_time:
        from ftl.render.time_curve import render_time_curve

        console.line()
        console.print(render_time_curve(report.over_time))
    if report.uncertainty:
        from ftl.render.histogram import render_uncertainty

        console.line()
        console.print(render_uncertainty(report.uncertainty))
