"""The body of a report for people: tables of indicators, importance, coverage and gates."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from ftl.analysis.results import Indicators, TopReport
from ftl.diagnostics.wording import count_text, counted
from ftl.render.columns import Cell, Column, Table, without_empty_columns
from ftl.render.event_order import has_key, sorted_events, telling_key
from ftl.render.text import number_text, percent_text, probability_text, short_count_text

_COUNT_DIGITS = 16
_MOST_COVERING = 5
_COVERAGE_STYLES = {"exposed": "red", "partly": "yellow", "covered": "green", "irrelevant": "dim"}
_KEY_TITLES = {
    "act": "Act",
    "pas": "Pas",
    "nesp": "nESP",
    "newp": "nEWP",
    "birnbaum": "Birnbaum",
    "fussell_vesely": "Fussell-Vesely",
    "raw": "RAW",
    "rrw": "RRW",
}
_EVENT = Column("Event", "name")
_LABEL = Column("Label", "prose")

Value = TypeVar("Value")


def indicator_tables(report: TopReport, sort: str | None, limit: int | None) -> Iterator[Table]:
    key = sort if sort and has_key(report.events, sort) else telling_key(report.events)
    events = sorted_events(report.events, key)[: limit or None]
    left_out = _left_out(len(events), len(report.events), "event", key)
    logical = has_key(events, "newp") or has_key(events, "nesp")
    tables = [
        _logic(events) if logical else None,
        _importance(events, labels=not logical) if has_key(events, "birnbaum") else None,
        _coverage(events) if has_key(events, "coverage") else None,
    ]
    for table in filter(None, tables):
        yield without_empty_columns(table._replace(captions=[*left_out, *table.captions]))
    if report.gates:
        gates = report.gates[: limit or None]
        rows = [
            [Cell(gate.name), _cell(gate.probability, probability_text), _label(gate.label)]
            for gate in gates
        ]
        columns = [Column("Gate", "name"), Column("Probability"), _LABEL]
        captions = _left_out(len(gates), len(report.gates), "gate", "model")
        yield without_empty_columns(Table(columns, rows, captions))


def _left_out(shown: int, total: int, noun: str, key: str) -> list[str]:
    if shown == total:
        return []
    order = "" if key == "model" else f" by {_KEY_TITLES.get(key, key)}"
    return [
        f"The first {count_text(shown)} of {counted(total, noun)}{order}; "
        f"{count_text(total - shown)} left out. --limit 0 shows all."
    ]


def _logic(events: Sequence[Indicators]) -> Table:
    columns = [
        _EVENT,
        *map(Column, ("nESP", "Act", "nEWP", "Pas")),
        Column("Alone", "word"),
        _LABEL,
    ]
    rows = []
    for event in events:
        red = "bold red" if event.triggers else ""
        green = "bold green" if event.parries else ""
        alone = "both" if red and green else "triggers" if red else "parries" if green else ""
        rows.append(
            [
                Cell(event.name, red or green),
                _cell(event.nesp, _count),
                _cell(event.act, percent_text, red),
                _cell(event.newp, _count),
                _cell(event.pas, percent_text, green),
                Cell(alone, red or green),
                _label(event.label),
            ]
        )
    captions = []
    if has_key(events, "nesp"):
        captions.append(
            "Act: share of strong points with the event (nESP). 100%: it triggers alone."
        )
    if has_key(events, "newp"):
        captions.append("Pas: share of weak points with the event (nEWP). 100%: it parries alone.")
    if any(cell.text.startswith("~") for row in rows for cell in row[1:4]):
        captions.append("~ marks a rounded count. JSON and CSV give every digit.")
    return Table(columns, rows, captions)


def _importance(events: Sequence[Indicators], labels: bool) -> Table:
    columns = [_EVENT, *map(Column, ("p", "Birnbaum", "Criticality", "RAW", "RRW")), _LABEL]
    rows = [
        [
            Cell(event.name),
            _cell(event.p, lambda p: probability_text(p, 4)),
            *(
                _cell(value, lambda value: number_text(value, 4))
                for value in (event.birnbaum, event.criticality, event.raw, event.rrw)
            ),
            _label(event.label if labels else None),
        ]
        for event in events
    ]
    captions = []
    if has_key(events, "criticality"):
        captions = [
            "Criticality (= Fussell-Vesely): share of the probability lost without the event.",
            "RAW, RRW: the factor by which it rises with p = 1, and falls with p = 0.",
        ]
    return Table(columns, rows, captions)


def _coverage(events: Sequence[Indicators]) -> Table:
    columns = [_EVENT, Column("Coverage", "word"), Column("Covered by", "prose")]
    rows = [
        [
            Cell(event.name),
            Cell(event.coverage or "", _COVERAGE_STYLES.get(event.coverage or "", "")),
            Cell(_covering(event)),
        ]
        for event in events
    ]
    caption = "Covered by: controllable events in its weak points, and in how many."
    return Table(columns, rows, [caption] if any(row[2].text for row in rows) else [])


def _covering(event: Indicators) -> str:
    shared = event.covered_by or {}
    names = heapq.nlargest(_MOST_COVERING, shared, key=shared.__getitem__)
    text = ", ".join(f"{name} ({_count(shared[name])})" for name in names)
    more = len(shared) - len(names)
    return f"{text} and {counted(more, 'other')}" if more else text


def _count(count: int) -> str:
    return short_count_text(count, _COUNT_DIGITS)


def _label(label: str | None) -> Cell:
    return Cell(label or "", "dim")


def _cell(value: Value | None, text: Callable[[Value], str], style: str = "") -> Cell:
    return Cell("") if value is None else Cell(text(value), style)
