"""A report as plain data. None stands for what does not apply or is withheld."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Coverage = Literal["controllable", "irrelevant", "covered", "partly", "exposed"]


class Counts(NamedTuple):
    """A family of sets. A truncated one has no count, and `by_order` holds what was found."""

    count: int | None  # type: ignore[assignment]
    by_order: Mapping[int, int]


class Importance(NamedTuple):
    birnbaum: float
    criticality: float | None
    fussell_vesely: float | None
    raw: float | None
    rrw: float | None


@dataclass(frozen=True, slots=True)
class Indicators:
    """One event's row of the indicator table."""

    name: str
    label: str | None = None
    p: float | None = None
    nesp: int | None = None
    act: float | None = None
    newp: int | None = None
    pas: float | None = None
    birnbaum: float | None = None
    criticality: float | None = None
    fussell_vesely: float | None = None
    raw: float | None = None
    rrw: float | None = None
    coverage: Coverage | None = None
    covered_by: Mapping[str, int] | None = None  # controllable event → weak points shared

    @property
    def triggers(self) -> bool:
        """Whether the event alone triggers the top."""
        return self.act == 1

    @property
    def parries(self) -> bool:
        """Whether the event alone parries the top."""
        return self.pas == 1


class GateResult(NamedTuple):
    name: str
    label: str | None
    probability: float | None


class TimeCurve(NamedTuple):
    """The top probability across the mission. Times are in hours, and come twice at a jump."""

    times: tuple[float, ...]
    probabilities: tuple[float, ...]
    mean: float
    peak: float
    peak_time: float
    notes: tuple[str, ...] = ()  # where the figures are approximate or need care


class Uncertainty(NamedTuple):
    samples: int
    seed: int
    mean: float
    standard_error: float
    p05: float
    p50: float
    p95: float
    bin_edges: tuple[float, ...]  # in equal ratios, not equal steps, if the spread is wide
    bin_counts: tuple[int, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class TopReport:
    name: str
    label: str | None
    positive: bool
    complete: bool = True
    limited: bool = False  # time or memory ran out
    withheld: Mapping[str, str] = field(default_factory=dict)  # JSON key → reason
    weak_points: Counts | None = None
    strong_points: Counts | None = None
    probability: float | None = None
    probability_classic: float | None = None
    probability_bounds: tuple[float, float] | None = None
    has_chances: bool = False
    preventable: bool | None = None
    exposed_weak_points: int | None = None
    events: tuple[Indicators, ...] = ()
    gates: tuple[GateResult, ...] | None = None
    over_time: TimeCurve | None = None
    uncertainty: Uncertainty | None = None


@dataclass(frozen=True, slots=True)
class ReportOptions:
    with_chances: bool = False
    only_probability: bool = False
    gates: bool = False
    cutoff: float | None = None
    max_order: int | None = None
    over_time: bool = False
    samples: int | None = None
    seed: int = 0
