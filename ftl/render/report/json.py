"""A report as JSON. Every key is always there."""

from collections.abc import Iterable, Mapping
from typing import Any, TextIO

from ftl.analysis.results import Counts, Indicators, TopReport
from ftl.render.event_order import sorted_events
from ftl.render.json_text import write_json


def report_document(
    reports: Iterable[TopReport], options: Mapping[str, Any], sort: str | None = None
) -> dict[str, Any]:
    return {"schema": 1, "options": options, "tops": [_top(report, sort) for report in reports]}


def write_report_json(
    reports: Iterable[TopReport], options: Mapping[str, Any], sort: str | None, stream: TextIO
) -> None:
    """One line for each event and gate, so that two reports can be compared line by line."""
    document = report_document(reports, options, sort)
    for top in document["tops"]:
        top.update({key: iter(top[key]) for key in ("events", "gates") if top[key] is not None})
    write_json(document | {"tops": iter(document["tops"])}, stream)


def _top(report: TopReport, sort: str | None) -> dict[str, Any]:
    return {
        "name": report.name,
        "label": report.label,
        "positive": report.positive,
        "complete": report.complete,
        "withheld": report.withheld,
        "weak_points": _counts(report.weak_points),
        "strong_points": _counts(report.strong_points),
        "probability": report.probability,
        "probability_classic": report.probability_classic,
        "probability_bounds": report.probability_bounds,
        "preventable": report.preventable,
        "exposed_weak_points": report.exposed_weak_points,
        "events": [event_fields(event) for event in sorted_events(report.events, sort)],
        "gates": None if report.gates is None else [gate._asdict() for gate in report.gates],
        "over_time": report.over_time._asdict() if report.over_time else None,
        "uncertainty": report.uncertainty._asdict() if report.uncertainty else None,
    }


def _counts(counts: Counts | None) -> dict[str, Any] | None:
    if counts is None:
        return None
    by_order = {str(order): count for order, count in sorted(counts.by_order.items())}
    return {"count": counts.count, "by_order": by_order}


def event_fields(event: Indicators) -> dict[str, Any]:
    return {
        "name": event.name,
        "label": event.label,
        "p": event.p,
        "nESP": event.nesp,
        "Act": event.act,
        "nEWP": event.newp,
        "Pas": event.pas,
        "birnbaum": event.birnbaum,
        "criticality": event.criticality,
        "fussell_vesely": event.fussell_vesely,
        "raw": event.raw,
        "rrw": event.rrw,
        "coverage": event.coverage,
        "covered_by": event.covered_by,
    }
