"""Coveredness in its local form: the inputs that can mask an event, gate by gate."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ftl.ir import Formula, Model, Operation, Operator, references
from ftl.logic.graph import reachable
from ftl.logic.states import PASSIVE, States

MAX_GATES = 20


class Cover(NamedTuple):
    """One connective between the event and the top."""

    gate: str
    operator: Operator
    threshold: int  # inputs that make it active
    size: int
    through: str  # the event, or the gate by which it arrives
    masks: Literal["active", "passive", "both"]  # the state of that input which can be masked
    others: tuple[Formula, ...]
    holdable: tuple[bool, ...]  # whether controllable events can keep each of those passive


class Covers(NamedTuple):
    nearest: tuple[Cover, ...]
    gates_left_out: int


def users(model: Model, top: str) -> dict[str, dict[str, None]]:
    """For each name below the top, the gates that use it."""
    found: dict[str, dict[str, None]] = {name: {} for name in reachable(model, [top])}
    for name in found:
        if name in model.gates:
            for ref in references(model.gates[name].formula):
                found[ref.name][name] = None
    return found


def covers(model: Model, top: str, event: str) -> Covers:
    used_by = users(model, top)
    arrivals = [(gate, event) for gate in used_by.get(event, ())]
    seen = {gate for gate, _ in arrivals}
    for gate, _ in arrivals:  # grows as it goes, nearest first
        arrivals += [(user, gate) for user in used_by[gate] if user not in seen]
        seen.update(used_by[gate])

    beyond_control = [name for name, each in model.events.items() if not each.controllable]
    worst = States(model, [*beyond_control, event]).grades
    declared = len(beyond_control) < len(model.events)
    found = []
    for gate, through in arrivals[:MAX_GATES]:
        inside = worst.scopes.inside(worst.scopes.root, gate)
        for operation, others in _around(model.gates[gate].formula, through):
            size = len(operation.inputs)
            needed = {"or": 1, "prob_or": 1, "atleast": operation.threshold}
            threshold = needed.get(operation.operator, size)
            masks: Literal["active", "passive", "both"] = (
                "active" if threshold == size else "passive" if threshold == 1 else "both"
            )
            holdable = tuple(
                declared and masks != "passive" and worst.of_part(other, gate, inside) == PASSIVE
                for other in others
            )
            found.append(
                Cover(gate, operation.operator, threshold, size, through, masks, others, holdable)
            )
    return Covers(tuple(found), max(0, len(arrivals) - MAX_GATES))


def _around(formula: Formula, name: str) -> Iterator[tuple[Operation, tuple[Formula, ...]]]:
    """Each connective that holds the name, innermost first, with the inputs that do not."""
    if not isinstance(formula, Operation):
        return
    others = []
    for part in formula.inputs:
        if any(ref.name == name for ref in references(part)):
            yield from _around(part, name)
        else:
            others.append(part)
    if 0 < len(others) < len(formula.inputs):
        yield formula, tuple(others)
