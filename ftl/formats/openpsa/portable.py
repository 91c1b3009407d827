"""A model in the forms that every Open-PSA tool takes, which are fewer than the standard's."""

from dataclasses import replace

from ftl.diagnostics import Diagnostic
from ftl.failure.common_cause import expand_common_causes
from ftl.failure.functions import FUNCTIONS, law_quantity, openpsa_form
from ftl.failure.quantities import parts, reached, sources
from ftl.formats.export import FreshNames, changed, lost, named, plain_model
from ftl.formats.findings import listing
from ftl.formats.numbers import number_text
from ftl.formats.openpsa.expressions import DEFAULT_MISSION_TIME
from ftl.formats.openpsa.plain_connectives import with_plain_connectives
from ftl.ir import (
    MISSION_TIME,
    Call,
    CommonCause,
    Law,
    Model,
    Parameter,
    Quantity,
    references,
)


def portable_model(model: Model, report: list[Diagnostic]) -> tuple[Model, set[str]]:
    """Also returns the gates that were added only to mark a top."""
    model = plain_model(model, "Open-PSA", report)
    model = _with_writable_groups(model, report)
    model = _with_mission_time(model, report)
    model = _Quantities(model).rewritten(report)
    return with_plain_connectives(model, report)


def _with_writable_groups(model: Model, report: list[Diagnostic]) -> Model:
    def writable(group: CommonCause) -> bool:
        events = (model.events.get(member.name) for member in group.members)
        return group.kind != "alpha_factor_staggered" and all(e and e.law for e in events)

    others = tuple(group for group in model.common_causes if not writable(group))
    if not others:
        return model
    groups = named([group.name for group in others], "common-cause group")
    reason = "Open-PSA has no staggered alpha factors, and needs a probability for every member"
    report.append(changed(f"written as gates over their causes: {groups}", reason))
    expanded = expand_common_causes(replace(model, common_causes=others))
    used = {ref.name for gate in model.gates.values() for ref in references(gate.formula)}
    used.update(model.gates, model.tops)
    gates = {name: gate for name, gate in expanded.gates.items() if name in used}
    return replace(
        expanded, gates=gates, common_causes=tuple(filter(writable, model.common_causes))
    )


def _with_mission_time(model: Model, report: list[Diagnostic]) -> Model:
    """Where no parameter holds it, it is written as the system's."""
    time = model.parameters.get(MISSION_TIME)
    if time and time.value == DEFAULT_MISSION_TIME:
        parameters = {name: p for name, p in model.parameters.items() if p is not time}
        return replace(model, parameters=parameters)
    if MISSION_TIME in reached(model, (source.quantity for source in sources(model))):
        if time:
            hours = f" of {number_text(time.value)} h" if isinstance(time.value, float) else ""
            message = f"the mission time{hours} is written as the parameter `{MISSION_TIME}`"
            report.append(changed(message, "another tool's own mission time has no effect on it"))
        else:
            message = "the model has no mission time, and Open-PSA tools take 8760 h"
            report.append(lost(message, f"give one with `--set {MISSION_TIME}=…`"))
    return model


class _Quantities:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._fresh = FreshNames(model.parameters)
        self._added: dict[str, Parameter] = {}
        self._averaged: dict[str, None] = {}

    def rewritten(self, report: list[Diagnostic]) -> Model:
        model, rewrite = self._model, self._rewrite
        parameters = {n: replace(p, value=rewrite(p.value, n)) for n, p in model.parameters.items()}
        events = dict(model.events)
        for name, event in events.items():
            if event.law and isinstance(quantity := law_quantity(event.law), Call):
                events[name] = replace(event, law=Law("constant", (rewrite(quantity, name),)))
        groups = tuple(
            replace(group, factors=tuple(rewrite(factor, group.name) for factor in group.factors))
            for group in model.common_causes
        )
        if self._averaged:
            message = f"the test cycle of {listing([*self._averaged])} is written as its mean"
            report.append(lost(message, "the probability is the same, but is flat over time"))
        parameters |= self._added
        return replace(model, events=events, parameters=parameters, common_causes=groups)

    def _rewrite(self, quantity: Quantity, owner: str) -> Quantity:
        if not isinstance(quantity, Call):
            return quantity
        name = quantity.function
        arguments = tuple([self._rewrite(argument, owner) for argument in quantity.arguments])
        if name in ("all", "any") and len(arguments) == 1:
            return Call("df", (arguments[0], 0.0))
        if name == "probability" or (FUNCTIONS[name].variadic and len(arguments) == 1):
            return arguments[0]
        if name != "tested":
            return openpsa_form(Call(name, arguments))
        self._averaged[owner] = None
        mean = openpsa_form(Call(name, tuple(self._drawn_once(a, owner) for a in arguments)))
        # SCRAM checks the range of an expression by intervals, which overstate this one's.
        return Call("min", (1.0, Call("max", (0.0, mean))))

    def _drawn_once(self, quantity: Quantity, owner: str) -> Quantity:
        calls = (part for part in parts(quantity) if isinstance(part, Call))
        if not any(FUNCTIONS[call.function].distribution for call in calls):
            return quantity
        name = self._fresh.like(f"{owner}_data")
        self._added[name] = Parameter(name, quantity)
        return name
