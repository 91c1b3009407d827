"""The analysis of one top."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal

from ftl.api.results import Advice, Indicators, Sets

if TYPE_CHECKING:
    from ftl.analysis.top import TopAnalysis


class Top:
    """From `Model.analyse`. Each result is computed when first asked for, and may raise LimitError.

    What does not apply is None.
    """

    def __init__(self, analysis: TopAnalysis) -> None:
        self._analysis = analysis

    @property
    def name(self) -> str:
        return self._analysis.name

    @property
    def label(self) -> str | None:
        return self._analysis.label

    @property
    def positive(self) -> bool:
        return self._analysis.positive

    @property
    def probability(self) -> float | None:
        """Exact, with the chances. None if an event has no probability."""
        return self._analysis.probability

    @property
    def probability_classic(self) -> float | None:
        """With every chance certain."""
        return self._analysis.probability_classic

    @property
    def weak_points(self) -> Sets:
        return Sets(self._analysis.weak_points, self._analysis.events)

    @property
    def strong_points(self) -> Sets | None:
        """None if the top is not positive."""
        family = self._analysis.strong_points
        return None if family is None else Sets(family, self._analysis.events)

    @property
    def exposed(self) -> Sets | None:
        """The weak points that hold no controllable event. None if the model declares none."""
        family = self._analysis.exposed
        return None if family is None else Sets(family, self._analysis.events)

    @property
    def preventable(self) -> bool | None:
        return self._analysis.preventable

    @property
    def indicators(self) -> Mapping[str, Indicators]:
        """By name, for every event that the top depends on as written."""
        return MappingProxyType(self._analysis.indicators)

    def plan(
        self,
        active: Iterable[str] = (),
        *,
        by: Literal["cost", "time"] = "cost",
        action: Literal["parry", "renovate", "prevent"] | None = None,
    ) -> Advice:
        """With these events active: parry the top if it is active, or else prevent it."""
        from ftl.analysis.plan import plan

        names = [active] if isinstance(active, str) else list(active)
        return Advice(plan(self._analysis, names, by=by, action=action))

    def __repr__(self) -> str:
        return f"<ftl.Top {self.name!r}>"

    def _repr_html_(self) -> str:
        from ftl.analysis.report import report_on
        from ftl.analysis.results import ReportOptions
        from ftl.render.html.notebook import report_html

        asked = ReportOptions(with_chances=self._analysis.with_chances)
        return report_html(report_on(self._analysis, asked))
