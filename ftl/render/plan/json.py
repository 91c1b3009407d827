"""Plans as JSON. Every key is always there, and none holds a timing."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TextIO

from ftl.analysis.plan import Case, Plan
from ftl.render.json_text import dumps, write_json

Cases = Iterable[dict[str, Any]]


def case_fields(case: Case, line: int | None) -> dict[str, Any]:
    return {
        "active": case.active,
        "top_active": case.top_active,
        "action": case.action,
        "by": case.by,
        "plan": _total(case.plan),
        "pessimal": _total(case.pessimal),
        "margin": case.margin,
        "cheapest": _both(case.cheapest),
        "fastest": _both(case.fastest),
        "frontier": [_both(plan) for plan in case.frontier],
        "frontier_count": case.frontier_count,
        "nearest": [weak_point._asdict() for weak_point in case.nearest],
        "nearest_complete": case.nearest_complete,
        "witness": case.witness,
        "notes": case.notes,
        "withheld": case.withheld,
        "line": line,
    }


def _total(plan: Plan | None) -> dict[str, Any] | None:
    return {"events": plan.events, "total": plan.total} if plan else None


def _both(plan: Plan | None) -> dict[str, Any] | None:
    return {"events": plan.events, "cost": plan.cost, "time": plan.time} if plan else None


def write_plans(tops: Mapping[str, Cases], options: Mapping[str, Any], stream: TextIO) -> None:
    listed = ({"name": name, "cases": iter(cases)} for name, cases in tops.items())
    write_json({"schema": 1, "options": options, "tops": listed}, stream)


def write_plans_live(
    names: Sequence[str],
    answers: Iterable[Sequence[dict[str, Any]]],
    options: Mapping[str, Any],
    stream: TextIO,
) -> None:
    """The same document. Each case of the first top is a whole line as soon as it is known."""
    stream.write(f'{{"schema": 1, "options": {dumps(options)}, "tops": [')
    stream.write(f'{{"name": {dumps(names[0])}, "cases": [\n')
    stream.flush()
    others: list[list[dict[str, Any]]] = [[] for _ in names[1:]]
    for index, (first, *rest) in enumerate(answers):
        stream.write(f"{',' if index else ' '}{dumps(first)}\n")
        stream.flush()
        for cases, case in zip(others, rest, strict=True):
            cases.append(case)
    stream.write("]}")
    for name, cases in zip(names[1:], others, strict=True):
        stream.write(f",\n{dumps({'name': name, 'cases': cases})}")
    stream.write("]}\n")


def state_line(
    names: Sequence[str], cases: Sequence[dict[str, Any]], options: Mapping[str, Any]
) -> str:
    """A whole document for one state, on one line."""
    tops = [{"name": name, "cases": [case]} for name, case in zip(names, cases, strict=True)]
    return dumps({"schema": 1, "options": options, "tops": tops}) + "\n"


def error_line(line: int | None, message: str) -> str:
    return dumps({"schema": 1, "line": line, "error": message}) + "\n"
