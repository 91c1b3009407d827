"""Diagnostics for the numbers of a model, before its common causes are expanded."""

from collections.abc import Iterator

from ftl.diagnostics import Diagnostic, warning
from ftl.diagnostics.wording import name_list
from ftl.failure.group_checks import check_groups
from ftl.failure.points import NoMissionTime, PointValues, Undefined
from ftl.failure.quantities import Source, parts, sources
from ftl.ir import Call, Model, Quantity

_NAMES_SHOWN = 5


def check_failure_data(model: Model) -> list[Diagnostic]:
    values = PointValues(model)
    found: list[Diagnostic] = []
    for name in model.parameters:
        try:
            values.value(name)
        except Undefined as problem:
            found.append(problem.diagnostic)
    checked: list[Source] = []
    timeless: list[Source] = []
    sound: set[Quantity] = set()  # components of one type have the same data
    for source in sources(model):
        if source.quantity in sound:
            continue
        checked.append(source)
        try:
            values.probability(source)
            sound.add(source.quantity)
        except NoMissionTime:
            timeless.append(source)
        except Undefined as problem:
            found.append(problem.diagnostic)
    found.extend(check_groups(model, values))
    found.extend(_histograms(model, checked))
    # A bad parameter is met again by each of its users.
    distinct = {id(each): each for each in found}.values()
    diagnostics = [each for each in distinct if each.code != "no-mission-time"]
    if timeless:
        diagnostics.append(_no_mission_time(timeless))
    return diagnostics


def _no_mission_time(timeless: list[Source]) -> Diagnostic:
    names = name_list((source.name for source in timeless), _NAMES_SHOWN)
    return warning(
        "no-mission-time",
        f"there is no mission time, so the probability of {names} is left out",
        timeless[0].span,
        "Add `param mission_time = 24 h` to the main file, or pass `--set mission_time=24h`.",
    )


def _histograms(model: Model, checked: list[Source]) -> Iterator[Diagnostic]:
    """Tools disagree about this construct, so a model from another may mean something else."""
    written = [(parameter.value, parameter.span) for parameter in model.parameters.values()]
    written += [(each.quantity, each.span) for each in checked if type(each.quantity) is Call]
    written += [(factor, group.span) for group in model.common_causes for factor in group.factors]
    for quantity, span in written:
        for part in parts(quantity):
            if isinstance(part, Call) and part.function == "histogram":
                yield warning(
                    "histogram",
                    "a histogram's bins are read as a bound and a value, as Open-PSA defines "
                    "them; SCRAM reads a bound and a weight, which gives other numbers",
                    part.span or span,
                    "Check which of the two the author of the model meant.",
                )
                return
