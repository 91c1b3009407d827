"""The tables of events and of gates."""

import heapq
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ftl.analysis.results import Indicators, TopReport
from ftl.diagnostics.wording import count_text, counted
from ftl.render.diagram.markup import Content, Markup, join, tag
from ftl.render.event_order import has_key, sorted_events, telling_key
from ftl.render.html.wording import aside, code, listed
from ftl.render.text import number_text, percent_text, probability_text, short_count_text

MAX_ROWS = 5000
_FIRST_ROWS = 30
_LONG_COUNT = 28  # characters; a longer one wraps
_MOST_DIGITS = 120  # a longer count is rounded and marked so, or rows × digits would be quadratic


class _Column(NamedTuple):
    key: str
    title: str
    text: Callable[[Any], str]
    meaning: str


def _count(count: int) -> str:
    return short_count_text(count, _MOST_DIGITS)


def _figure(value: float) -> str:
    return number_text(value, 4).replace("inf", "∞")


_COLUMNS = (
    _Column("nesp", "nESP", _count, "strong points that hold the event"),
    _Column("act", "Act", percent_text, "their share; at 100% the event alone triggers the top"),
    _Column("newp", "nEWP", _count, "weak points that hold the event"),
    _Column("pas", "Pas", percent_text, "their share; at 100% the event alone parries the top"),
    _Column("p", "p", lambda p: probability_text(p, 4), "the event's probability"),
    _Column("birnbaum", "Birnbaum", _figure, "the slope of the top's probability against p"),
    _Column(
        "criticality",
        "Criticality",
        _figure,
        "the share of the probability that goes if p is 0; equal to Fussell-Vesely",
    ),
    _Column("raw", "RAW", _figure, "the factor by which the probability rises if p is 1"),
    _Column("rrw", "RRW", _figure, "the factor by which it falls if p is 0"),
    _Column(
        "coverage",
        "Coverage",
        str,
        "whether all (covered), some (partly) or none (exposed) of the event's weak points hold "
        "a controllable event",
    ),
)


def indicator_panel(report: TopReport, sort: str | None, limit: int | None) -> Markup:
    """The table with its search box. `limit` rows show at first, and 0 shows all."""
    if not report.events:
        return aside("This report has no indicators.")
    search = tag("input", type="search", placeholder="Search events", aria_label="Search events")
    return tag(
        "div",
        tag("div", search, tag("span", class_="tally aside", role="status"), class_="bar"),
        indicator_table(report, sort, MAX_ROWS, sortable=True),
        tag("button", class_="show-all", type="button", hidden=True),
        class_="indicators",
        data_rows=_FIRST_ROWS if limit is None else min(limit or MAX_ROWS, MAX_ROWS),
    )


def indicator_table(report: TopReport, sort: str | None, most: int, sortable: bool) -> Markup:
    key = sort if sort and has_key(report.events, sort) else telling_key(report.events)
    events = sorted_events(report.events, key)[:most]
    columns = [column for column in _COLUMNS if has_key(events, column.key)]
    ranks = {
        each: _ranks(events, each) if sortable else {}
        for each in ["name", *(column.key for column in columns)]
    }
    sorted_by = "criticality" if key == "fussell_vesely" else key

    def header(key: str, title: str) -> Markup:
        is_word = key in ("name", "coverage")
        return tag(
            "th",
            tag("button", title, type="button") if sortable else title,
            scope="col",
            class_="word" if is_word else None,
            aria_sort=("ascending" if is_word else "descending") if key == sorted_by else None,
        )

    rows = (
        tag(
            "tr",
            _name_cell(event.name, event.label, ranks["name"].get(event.name)),
            (_cell(event, column, ranks[column.key].get(event.name)) for column in columns),
        )
        for event in events
    )
    headers = [header("name", "Event"), *(header(column.key, column.title) for column in columns)]
    return join(
        table("Indicators", headers, rows),
        _left_out(len(events), len(report.events), "event"),
        aside([tag("b", column.title), f": {column.meaning}. "] for column in columns),
    )


def gate_table(report: TopReport, most: int = MAX_ROWS) -> Markup:
    gates = report.gates or ()
    rows = (
        tag(
            "tr",
            _name_cell(name, label),
            tag("td", "–" if p is None else probability_text(p)),
        )
        for name, label, p in gates[:most]
    )
    headers = [tag("th", "Gate", class_="word"), tag("th", "Probability, as its own top")]
    return join(table("Gates", headers, rows), _left_out(min(most, len(gates)), len(gates), "gate"))


def table(name: str, headers: Content, rows: Content) -> Markup:
    """It scrolls sideways where it is too wide, from the keyboard too."""
    whole = tag("table", tag("thead", tag("tr", headers)), tag("tbody", rows))
    return tag("div", whole, class_="scroll listing", role="group", aria_label=name, tabindex=0)


def _left_out(shown: int, total: int, noun: str) -> Markup | None:
    if shown == total:
        return None
    return tag(
        "p",
        f"This table holds the first {count_text(shown)} of {counted(total, noun)}. ",
        code("ftlc report --format json"),
        " gives them all.",
        class_="notice",
    )


def _name_cell(name: str, label: str | None, rank: int | None = None) -> Markup:
    return tag("th", code(name), [" ", tag("bdi", label)] if label else None, data_rank=rank)


def _cell(event: Indicators, column: _Column, rank: int | None) -> Markup:
    value = getattr(event, column.key)
    if value is None:
        return tag("td", "–")
    text = column.text(value)
    if column.key == "coverage":
        return tag("td", text, _covering(event), class_="word", data_rank=rank)
    if column.key in ("act", "pas") and value == 1:
        return tag("td", text, class_="whole", data_rank=rank)
    return tag("td", text, class_="long" if len(text) > _LONG_COUNT else None, data_rank=rank)


def _covering(event: Indicators) -> Content:
    if event.coverage not in ("covered", "partly") or not (shared := event.covered_by):
        return None
    names = heapq.nlargest(2, shared, key=shared.__getitem__)
    return [
        " covered by " if event.coverage == "partly" else " by ",
        listed([*map(code, names)], len(shared)),
    ]


def _ranks(events: Sequence[Indicators], key: str) -> dict[str, int]:
    """Each event's place in a column, least first. Equal values share one."""
    # Ratios of huge counts can round to one float; the counts cannot.
    exact = {"act": "nesp", "pas": "newp"}.get(key, key)
    present = [event for event in events if getattr(event, key) is not None]
    if key in ("name", "coverage"):
        values = [getattr(event, key) for event in sorted_events(present, key)]
    else:
        values = sorted(getattr(event, exact) for event in present)
    places = {value: place for place, value in enumerate(dict.fromkeys(values))}
    return {event.name: places[getattr(event, exact)] for event in present}
