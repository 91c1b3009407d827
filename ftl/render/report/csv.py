"""A report as one flat table: a row for each event, each repeating what is known of its top."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TextIO

from ftl.analysis.results import Indicators, TopReport
from ftl.diagnostics.wording import counted
from ftl.render.caveats import chart_caveats, options_text, report_caveats
from ftl.render.csv_text import write_csv
from ftl.render.event_order import sorted_events
from ftl.render.report.json import event_fields

_TOP_COLUMNS = (
    "nWP",
    "nSP",
    "probability",
    "probability_classic",
    "probability_low",
    "probability_high",
    "preventable",
    "exposed_weak_points",
)
_TIME_FIELDS = ("mean", "peak", "peak_time")
_SAMPLE_FIELDS = ("mean", "standard_error", "p05", "p50", "p95")


def write_report_csv(
    reports: Sequence[TopReport],
    options: Mapping[str, Any],
    sort: str | None,
    limit: int | None,
    stream: TextIO,
) -> None:
    columns = ["top", *event_fields(Indicators("")), "kind", *_TOP_COLUMNS]
    if any(report.over_time for report in reports):
        columns += [f"over_time_{field}" for field in _TIME_FIELDS]
    if any(report.uncertainty for report in reports):
        columns += [f"uncertainty_{field}" for field in _SAMPLE_FIELDS]
    columns += ["complete", "options", "notes"]
    rows = (row for report in reports for row in _rows(report, options, sort, limit))
    write_csv(columns, rows, stream)


def _rows(
    report: TopReport, options: Mapping[str, Any], sort: str | None, limit: int | None
) -> Iterator[dict[str, object]]:
    events = sorted_events(report.events, sort)[: limit or None]
    notes = report_caveats(report) + chart_caveats(report)
    if left_out := len(report.events) - len(events):
        notes.append(f"{counted(left_out, 'event')} left out by --limit.")
    shared = _top_fields(report) | {"options": options_text(options), "notes": " ".join(notes)}
    for event in events:
        covering = "; ".join(f"{name}: {n}" for name, n in (event.covered_by or {}).items())
        yield shared | event_fields(event) | {"kind": "event", "covered_by": covering}
    if not events:
        yield shared | {"kind": "top"}
    for gate in report.gates or ():
        yield shared | {
            "kind": "gate",
            "name": gate.name,
            "label": gate.label,
            "p": gate.probability,
        }


def _top_fields(report: TopReport) -> dict[str, object]:
    low, high = report.probability_bounds or (None, None)
    return {
        "top": report.name,
        "nWP": report.weak_points.count if report.weak_points else None,
        "nSP": report.strong_points.count if report.strong_points else None,
        "probability": report.probability,
        "probability_classic": report.probability_classic,
        "probability_low": low,
        "probability_high": high,
        "preventable": report.preventable,
        "exposed_weak_points": report.exposed_weak_points,
        **{f"over_time_{key}": getattr(report.over_time, key, None) for key in _TIME_FIELDS},
        **{f"uncertainty_{key}": getattr(report.uncertainty, key, None) for key in _SAMPLE_FIELDS},
        "complete": report.complete,
    }
