"""Two versions of a top, set against each other in one diagram."""

from typing import NamedTuple

from ftl.analysis.family import Family
from ftl.analysis.top import TopAnalysis
from ftl.engine import minimal
from ftl.engine.compile import compile_forest, is_never_active
from ftl.engine.selection import flatten
from ftl.engine.solver import Solver
from ftl.logic.circuit import Circuit

# No name can hold a null character.
_OLD, _NEW = "\0old", "\0new"


class Comparison(NamedTuple):
    equivalent: bool
    gained: Family  # weak points of the new top only
    lost: Family


def compare(old: TopAnalysis, new: TopAnalysis) -> Comparison:
    """The weak points of `mark and old or other_mark and new` are each top's, with its mark."""
    circuit = Circuit()
    before = circuit.adopt(*old.function(old.name, old.with_chances))
    after = circuit.adopt(*new.function(new.name, new.with_chances))
    marked = circuit.disjunction(
        circuit.conjunction((circuit.variable(mark), top))
        for mark, top in ((_OLD, before), (_NEW, after))
    )
    events = [*dict.fromkeys((*new.events, *old.events)), _NEW, _OLD]
    positive, limits = old.positive and new.positive, new.limits

    def work() -> Comparison:
        forest = compile_forest(circuit, 0 if before == after else marked, events, Solver(limits))
        sets = flatten(minimal.weak_points(forest, positive, limits))
        only = minimal.differences(sets, len(events) - 2, len(events) - 1, limits)
        gained, lost = (Family(family, limits) for family in only)
        # With negation, different functions can have the same weak points.
        equivalent = not (gained.count or lost.count) and (
            positive or is_never_active(circuit, circuit.parity((before, after)), limits)
        )
        return Comparison(equivalent, gained, lost)

    return new.guarded(work)
