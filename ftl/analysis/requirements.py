"""Whether a model keeps its `require` statements. What cannot be decided does not hold."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from ftl.checks.coveredness import event_places
from ftl.checks.extremes import Extremes
from ftl.checks.wording import event_set
from ftl.diagnostics import Diagnostic, LimitError, Note, error
from ftl.diagnostics.wording import count_text, name_list
from ftl.engine.limits import Limits
from ftl.ir import Model, Requirement
from ftl.lazy import lazy
from ftl.logic.graph import negated_events

if TYPE_CHECKING:
    from ftl.analysis.top import TopAnalysis

# 0.1 × 0.1 is a little over 0.01 in floating point, and meets `max_p = 0.01` all the same.
_ROUNDING = 1e-12


def check_requirements(model: Model, limits: Limits | None = None) -> list[Diagnostic]:
    """Of a model without errors."""
    judge = _Judge(model, limits or Limits())
    return [
        replace(found, span=requirement.span, notes=(*found.notes, *model.origins.get(name, ())))
        for requirement in model.requirements
        if model.find(name := requirement.top)
        for found in judge.failures(requirement)
    ]


def _undecided(top: str, clause: str, reason: str, advice: str | None = None) -> Diagnostic:
    return error("requirement", f"`{clause}` cannot be decided for `{top}`: {reason}", None, advice)


def _broken(
    top: str, clause: str, witness: str, advice: str, notes: list[Note] | None = None
) -> Diagnostic:
    return error("requirement", f"`{top}` breaks `{clause}`: {witness}", None, advice, notes or ())


class _Judge:
    def __init__(self, model: Model, limits: Limits) -> None:
        self._model = model
        self._limits = limits
        self._analysed: TopAnalysis | None = None

    def failures(self, requirement: Requirement) -> Iterator[Diagnostic]:
        top, least, most = requirement.top, requirement.min_order, requirement.max_p
        tests: dict[str, Callable[[str], Diagnostic | None]] = {}
        if least:
            tests[f"min_order = {least}"] = lambda clause: self._order(top, clause, least)
        if most is not None:
            tests[f"max_p = {_figure(most)}"] = lambda clause: self._probability(top, clause, most)
        if requirement.preventable:
            tests["preventable = true"] = lambda clause: self._preventable(top, clause)
        for clause, test in tests.items():
            try:
                if failure := test(clause):
                    yield failure
            except LimitError as limit:
                advice = "Allow more with --timeout or --max-memory."
                yield _undecided(top, clause, str(limit), advice)

    def _analysis(self, top: str) -> TopAnalysis:
        from ftl.analysis.top import TopAnalysis

        # Only the last is kept, since each holds its diagrams.
        if self._analysed is None or self._analysed.name != top:
            self._analysed = TopAnalysis(self._model, top, limits=self._limits)
        return self._analysed

    @lazy
    def _extremes(self) -> Extremes:
        tops = [each.top for each in self._model.requirements if self._model.find(each.top)]
        return Extremes(self._model, tops)

    def _order(self, top: str, clause: str, least: int) -> Diagnostic | None:
        if top in self._extremes.active_under(()):
            advice = "Look at its house events, constants and standby loops."
            return _broken(top, clause, "it is active with no event active", advice)
        if least == 1:
            return None
        family = self._analysis(top).truncated(None, least - 1).weak_points
        too_small = family.count
        if not too_small:
            return None
        smallest = next(iter(family))
        size = (
            "is a single point of failure" if len(smallest) == 1 else f"has {len(smallest)} events"
        )
        advice = "Add a safeguard that must fail as well."
        if too_small > 1:
            command = f"ftlc weak --max-order {least - 1}"
            advice += f" `{command}` lists the {count_text(too_small)} that are too small."
        places = event_places(self._model, smallest, "is declared here")
        return _broken(top, clause, f"the weak point {event_set(smallest)} {size}", advice, places)

    def _probability(self, top: str, clause: str, most: float) -> Diagnostic | None:
        if missing := self._analysis(top).missing_probabilities:
            reason = f"there is no probability for {name_list(missing)}"
            advice = "Give each event a `p`, or a failure law and the model a `mission_time`."
            return _undecided(top, clause, reason, advice)
        low, high = self._bounds(top, most)
        if high <= most or math.isclose(high, most, rel_tol=_ROUNDING):
            return None
        if low == high:
            witness = f"its probability is {_figure(high, unlike=most)}"
        else:
            witness = f"the upper bound on its probability is {_figure(high, unlike=most)}"
        advice = "`ftlc weak --sort probability` shows which weak points weigh most."
        return _broken(top, clause, witness, advice)

    def _bounds(self, top: str, most: float) -> tuple[float, float]:
        """Both are the exact probability, unless the top is hard and bounds decide the matter."""
        from ftl.analysis.report import report_on
        from ftl.analysis.results import ReportOptions

        # Any cutoff asks the report to settle for bounds where the diagram is large.
        options = ReportOptions(only_probability=True, cutoff=1.0)
        report = report_on(self._analysis(top), options)
        if report.probability_bounds is None:
            # What follows the reason is advice on flags that only `report` has.
            raise LimitError(report.withheld["probability"].partition(";")[0])
        low, high = report.probability_bounds
        if low <= most < high:
            with suppress(LimitError):
                if (exact := self._analysis(top).probability) is not None:
                    return exact, exact
        return low, high

    def _preventable(self, top: str, clause: str) -> Diagnostic | None:
        if not any(event.controllable for event in self._model.events.values()):
            advice = "Declare the events that can be kept from happening as `controllable event`."
            return _undecided(top, clause, "no event is controllable", advice)
        if self._model.allow_negation and (negated := negated_events(self._model, top)):
            reason = (
                f"coveredness needs a positive top, and it negates {name_list(sorted(negated))}"
            )
            return _undecided(
                top, clause, reason, "Make the negated events house events, or remove the clause."
            )
        if top not in self._extremes.exposed:
            return None
        witness = self._extremes.exposed_weak_point(top)
        return _broken(
            top,
            clause,
            f"the weak point {event_set(witness)} holds no controllable event",
            "Add a safeguard that can be controlled. `ftlc weak --exposed` lists them all.",
            event_places(self._model, witness, "is not controllable"),
        )


def _figure(value: float, unlike: float | None = None) -> str:
    """With enough digits to tell it from the bound that it breaks."""
    if unlike is None:
        return f"{value:.12g}"
    return next(text for digits in range(6, 18) if float(text := f"{value:.{digits}g}") > unlike)
