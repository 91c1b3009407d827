"""The probability of every gate, from one diagram for each module instead of one for each gate."""

from collections.abc import Mapping, Sequence

from ftl.engine.compile import Assembly
from ftl.engine.probability import Odds, node_odds, odds
from ftl.engine.solver import Solver
from ftl.logic.circuit import Circuit


def gate_probabilities(
    circuit: Circuit, literals: Sequence[int], probabilities: Mapping[str, float], solver: Solver
) -> list[float]:
    known: dict[int, Odds] = {0: odds(0.0)}
    for literal in sorted(literals, reverse=True):
        if literal >> 1 not in known:
            known.update(_below(circuit, literal, probabilities, solver))
    return [float(known[literal >> 1][literal & 1]) for literal in literals]


def _below(
    circuit: Circuit, root: int, probabilities: Mapping[str, float], solver: Solver
) -> dict[int, Odds]:
    events = circuit.support(root)
    slots = [odds(probabilities[name]) for name in events]
    known = {circuit.variables[name] >> 1: p for name, p in zip(events, slots, strict=True)}
    assembly = Assembly(circuit.copy(), root, events)
    for module, shape, leaves in assembly.shapes(every_gate=True):
        diagram, used = assembly.add(*solver.solve(shape), leaves)
        outputs = node_odds(diagram, [slots[slot] for slot in used])
        slots.append(outputs[-1])
        for node, output, (p, q) in zip(module.gates, shape.outputs, outputs, strict=True):
            # Regrouping adds gates, whose numbers mean nothing outside the copy.
            if node < len(circuit.inputs):
                known[node] = (q, p) if output & 1 else (p, q)
    return known
