"""Random models: a plain description for the oracle, and the same model as .ftl text.

A formula is a name, a bool, or a tuple: ("and" | "or" | "xor", inputs), ("not", input),
("of", k, inputs), ("as", system, state), ("prob_and", inputs, chance) or
("prob_or", inputs, chances).
"""

from dataclasses import dataclass, field

from hypothesis import strategies as st

PROBABILITIES = ["0", "1", "0.5", "0.1", "0.25", "0.9", "0.003", "1e-13", "0.999999999999", "1e-40"]
CHANCES = ["0.4", "0.75", "0.01", "1", "0"]
STATES = ["standby", "running"]


@dataclass(repr=False)
class Sketch:
    top: str
    events: dict  # name → its probability as written
    gates: dict  # name → formula
    states: dict = field(default_factory=dict)  # system → state
    houses: dict = field(default_factory=dict)
    controllable: frozenset = frozenset()
    negation: bool = False

    @property
    def text(self):
        lines = ["allow negation"] * self.negation + [f"top {self.top}"]
        for name, p in self.events.items():
            lines.append(
                f"{'controllable ' * (name in self.controllable)}event {name} {{ p = {p} }}"
            )
        lines += [f"house {name} = {written(value)}" for name, value in self.houses.items()]
        for name, formula in self.gates.items():
            keyword = f"{self.states[name]} system" if name in self.states else "gate"
            lines.append(f"{keyword} {name} = {written(formula)}")
        return "\n".join(lines) + "\n"

    def __repr__(self):
        return "\n" + self.text


def written(formula):
    match formula:
        case bool():
            return str(formula).lower()
        case str():
            return formula
        case ("not", part):
            return f"(not {written(part)})"
        case ("as", system, state):
            return f"({system} as {state})"
        case ("of", k, parts):
            return f"{k} of ({', '.join(map(written, parts))})"
        case ("prob_and", parts, chance):
            return f"prob_and({', '.join(map(written, parts))}, chance = {chance})"
        case ("prob_or", parts, chances):
            pairs = zip(parts, chances, strict=True)
            return f"prob_or({', '.join(written(f) + (f' @ {c}' if c else '') for f, c in pairs)})"
        case (operator, parts):
            return f"({f' {operator} '.join(map(written, parts))})"


def _formula(draw, leaf, operators, spare_chances, depth=2):
    operator = draw(st.sampled_from(operators))
    if operator.startswith("prob") and not spare_chances:
        operator = operator.removeprefix("prob_")

    def part():
        nested = depth > 1 and draw(st.integers(0, 3)) == 0
        return _formula(draw, leaf, operators, spare_chances, depth - 1) if nested else draw(leaf)

    if operator == "not":
        return ("not", part())
    parts = [part() for _ in range(draw(st.integers(2, 4)))]
    if operator == "of":
        parts = [each for index, each in enumerate(parts) if each not in parts[:index]]
        return ("of", draw(st.integers(1, len(parts))), parts)
    if operator == "prob_and":
        return (operator, parts, spare_chances.pop()) if spare_chances else ("and", parts)
    if operator == "prob_or":
        certain = [draw(st.booleans()) for _ in parts]
        return (
            operator,
            parts,
            [spare_chances.pop() if spare_chances and not c else None for c in certain],
        )
    return (operator, parts)


@st.composite
def sketches(draw, most_events=8, negation=False, chances=False, loops=None):
    """`loops` is "standby", "running", "mixed" or "overrides"."""
    names = [f"e{number}" for number in range(draw(st.integers(1, most_events)))]
    events = {name: draw(st.sampled_from(PROBABILITIES)) for name in names}
    houses = {"h": draw(st.booleans())}
    gate_names = [f"g{number}" for number in range(draw(st.integers(1, 6)))]
    states = {}
    if loops:
        state = st.just(loops) if loops in STATES else st.sampled_from(STATES)
        systems = draw(st.lists(st.sampled_from(gate_names), min_size=1, max_size=5, unique=True))
        states = {name: draw(state) for name in systems}
    operators = ["and", "or", "and", "or", "of"]
    operators += ["not", "xor"] * negation + ["prob_and", "prob_or"] * chances
    spare_chances = [draw(st.sampled_from(CHANCES)) for _ in range(3 * chances)]
    constants = [True, False, "h"] * (draw(st.integers(0, 3)) == 0)
    overrides = [("as", name, s) for name in states for s in STATES if loops == "overrides"]
    gates = {}
    for index, name in enumerate(gate_names):
        # A gate uses later gates, and any system, so every cycle passes through a system.
        leaves = [*names, *gate_names[index + 1 :] * 2, *states, *overrides, *constants]
        gates[name] = _formula(draw, st.sampled_from(leaves), operators, spare_chances)
    top = draw(st.sampled_from(["g0"] * 12 + [gate_names[-1], "e0"]))
    controllable = draw(st.frozensets(st.sampled_from(names)))
    return Sketch(top, events, gates, states, houses, controllable, negation)


@st.composite
def tangles(draw, negation=False):
    """Layers of gates over seven events, with so much sharing that few modules are left."""
    events = {f"e{number}": draw(st.sampled_from(PROBABILITIES[2:])) for number in range(7)}
    below, gates = list(events), {}
    for layer, width in enumerate((5, 3, 1)):
        for index in range(width):
            inputs = draw(st.lists(st.sampled_from(below), min_size=2, max_size=3, unique=True))
            if negation and draw(st.integers(0, 2)) == 0:
                inputs[0] = ("not", inputs[0])
            operator = draw(st.sampled_from([("and",), ("or",), ("of", 2)]))
            gates[f"g{layer}{index}"] = (*operator, inputs)
        below = list(gates)[-width:] + below[:1]
    return Sketch("g20", events, gates, negation=negation)
