"""The parry table: the plans for many states, each written as soon as it is known."""

from collections.abc import Iterator

from rich.console import Console

from ftl.analysis.plan import Case
from ftl.render.caveats import withheld_caveats
from ftl.render.columns import Cell, Column
from ftl.render.grid import print_prose, print_rows
from ftl.render.name_lists import names_text, set_text
from ftl.render.plan.advice import cost_text, time_text, total_text, why_no_plan

_MOST_ACTIVE = 12
_COLUMNS = (
    Column("State"),
    Column("Plan", "word"),
    Column("Least"),
    Column("Pessimal"),
    Column("ms"),
    Column("Events", "prose"),
)
_WIDTHS = (5, 8, 7, 8, 6, 1000)

Row = list[Cell]


def case_rows(case: Case) -> list[Row]:
    """The rows below a state's first. This asks for every result that the table shows."""
    return list(_rows(case))


def _rows(case: Case) -> Iterator[Row]:
    if "plan" in case.withheld:
        yield _row("withheld", "", "", "")
    elif case.plan is None:
        yield _row("no plan", "", "", why_no_plan(case), "bold red")
    else:
        assert case.pessimal is not None
        title = "fewest" if case.counts_events else "cheapest" if case.by == "cost" else "fastest"
        least, pessimal = total_text(case, case.plan), total_text(case, case.pessimal)
        yield _row(title, least, pessimal, names_text(case.plan.events) or "nothing to do")
        if case.plan.events and case.by == "cost" and case.fastest:
            yield _row("fastest", time_text(case.fastest.time), "", names_text(case.fastest.events))
        if case.plan.events and case.by == "time" and (cheapest := case.cheapest):
            yield _row("cheapest", cost_text(cheapest.cost), "", names_text(cheapest.events))
    if case.margin:
        yield _row("margin", str(case.margin), "", f"nearest: {set_text(case.nearest[0].events)}")


def _row(title: str, least: str, pessimal: str, events: str, style: str = "") -> Row:
    return [Cell(""), Cell(title, style), Cell(least), Cell(pessimal), Cell(""), Cell(events)]


class ParryTable:
    def __init__(self, console: Console) -> None:
        self._console = console
        self._started = False
        self._said: set[str] = set()

    def add(
        self, number: int, top: str | None, case: Case, rows: list[Row], seconds: float
    ) -> None:
        """`top` is given where there are several."""
        active = f"active: {names_text(case.active, _MOST_ACTIVE) or 'nothing'}"
        first = [
            Cell(str(number), "bold"),
            Cell(case.action, "bold red" if case.top_active else "bold green"),
            Cell(""),
            Cell(""),
            Cell(f"{seconds * 1000:.1f}", "dim"),
            Cell(f"top {top}; {active}" if top else active, "dim"),
        ]
        for note in (*withheld_caveats(case.withheld), *case.notes):
            if note not in self._said:
                self._said.add(note)
                print_prose(self._console, Cell(note, "yellow"))
        columns = [Column("", c.kind) for c in _COLUMNS] if self._started else _COLUMNS
        print_rows(self._console, columns, _WIDTHS, [first, *rows])
        self._started = True
