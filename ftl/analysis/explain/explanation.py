"""What `ftlc explain` has to say about each top."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ftl.analysis.explain.covers import users
from ftl.analysis.explain.levels import event_levels
from ftl.analysis.explain.outline import Node, outline
from ftl.analysis.explain.trace import Trace, trace
from ftl.analysis.explain.truth_table import TruthTable, truth_table
from ftl.engine.limits import Limits
from ftl.failure.points import point_probabilities
from ftl.ir import Model
from ftl.logic.graph import reachable

if TYPE_CHECKING:
    from ftl.analysis.explain.role import EventRole, GateRole, SystemRole


@dataclass(frozen=True)
class Question:
    name: str | None = None
    depth: int | None = None
    active: tuple[str, ...] | None = None
    trace: bool = False
    truth_table: bool = False
    levels: bool = False
    limit: int | None = None  # sets in each list


@dataclass
class Explanation:
    """None stands for what was not asked."""

    top: str
    subject: str | None = None
    used_by: tuple[str, ...] | None = None  # gates below the top
    in_tree: bool = True  # whether the top depends on the subject, as written
    event: EventRole | None = None
    gate: GateRole | None = None
    system: SystemRole | None = None
    outline: list[Node] | None = None
    trace: Trace | None = None
    truth_table: TruthTable | None = None


def explain(model: Model, question: Question, limits: Limits) -> list[Explanation]:
    """A trace, a truth table or a grade takes the name as its own top.

    Otherwise a name is explained for each top that depends on it, or for all if none does.
    """
    name = question.name
    if name is None or question.trace or question.truth_table or question.levels:
        return [_tree(model, top, question) for top in ([name] if name else model.tops)]
    tops = [top for top in model.tops if name in reachable(model, [top])] or list(model.tops)
    found = [_role(model, top, name, question, limits) for top in tops]
    if name in model.gates:
        depth = 1 if question.depth is None else question.depth
        nodes = outline(
            model, name, point_probabilities(model), depth=depth, active=question.active
        )
        for explanation in found:
            explanation.outline = nodes
    return found


def _tree(model: Model, top: str, question: Question) -> Explanation:
    found = Explanation(top)
    if question.trace:
        found.trace = trace(model, top)
    if question.truth_table:
        found.truth_table = truth_table(model, top)
    shaped = question.levels or question.active is not None or question.depth is not None
    if shaped or not (question.trace or question.truth_table):
        found.outline = outline(
            model,
            top,
            point_probabilities(model),
            depth=question.depth,
            active=question.active,
            levels=event_levels(model, top) if question.levels else None,
        )
    return found


def _role(model: Model, top: str, name: str, question: Question, limits: Limits) -> Explanation:
    used_by = users(model, top)
    found = Explanation(top, name, tuple(used_by.get(name, ())), name in used_by)
    if name in model.houses or (name in model.events and not found.in_tree):
        return found

    from ftl.analysis.explain.role import event_role, gate_role, system_role
    from ftl.analysis.top import TopAnalysis

    analysis = TopAnalysis(model, top, limits=limits)
    if name in model.events:
        found.event = event_role(analysis, name, question.limit, question.active)
    else:
        found.gate = gate_role(analysis, name)
        if model.gates[name].state and found.in_tree:
            found.system = system_role(analysis, name, question.limit, limits)
    return found
