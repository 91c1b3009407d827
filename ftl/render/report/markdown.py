"""A report as GitHub-flavoured Markdown."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TextIO

from ftl.analysis.results import TopReport
from ftl.diagnostics.wording import counted
from ftl.render.blocks import table_lines
from ftl.render.caveats import chart_caveats, report_caveats
from ftl.render.columns import Cell
from ftl.render.report.indicators import indicator_tables
from ftl.render.report.summary import Fact, distribution, facts
from ftl.render.text import markdown_text, number_text, probability_text


def write_report_markdown(
    reports: Sequence[TopReport],
    options: Mapping[str, Any],
    sort: str | None,
    limit: int | None,
    stream: TextIO,
) -> None:
    blocks = (block for report in reports for block in _blocks(report, options, sort, limit))
    stream.write("\n\n".join(filter(None, blocks)) + "\n")


def _blocks(
    report: TopReport, options: Mapping[str, Any], sort: str | None, limit: int | None
) -> Iterator[str]:
    title = f"{report.name}: {report.label}" if report.label else report.name
    yield f"## {markdown_text(title)}"
    yield "\n".join(
        f"- **{name}:** {markdown_text(value.text)}"
        for name, value in [*facts(report, options, every_digit=True), *_chart_facts(report)]
    )
    caveats = report_caveats(report) + chart_caveats(report)
    yield from (f"> {markdown_text(caveat)}" for caveat in caveats)
    orders = distribution(report, every_order=True, bar="", room=0)
    for table in filter(None, [orders, *indicator_tables(report, sort, limit)]):
        yield "\n".join(table_lines(table))
        yield " ".join(map(markdown_text, table.captions))


def _chart_facts(report: TopReport) -> Iterator[Fact]:
    if curve := report.over_time:
        mean, peak = probability_text(curve.mean), probability_text(curve.peak)
        yield "Over time", Cell(f"mean {mean}, peak {peak} at {number_text(curve.peak_time)} h")
    if spread := report.uncertainty:
        low, median, high = (probability_text(p, 4) for p in (spread.p05, spread.p50, spread.p95))
        text = (
            f"mean {probability_text(spread.mean, 4)} "
            f"(standard error {number_text(spread.standard_error, 2)}), "
            f"5% {low}, median {median}, 95% {high}; "
            f"estimated from {counted(spread.samples, 'sample')} with seed {spread.seed}"
        )
        yield "Uncertainty", Cell(text)
