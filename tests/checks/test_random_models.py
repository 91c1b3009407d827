"""The checks' shortcuts against a truth table of the literal, path-by-path expansion."""

import re
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from ftl.loading.load import load_text

EVENTS = ("a", "b", "c", "k")
GATES = ("g0", "g1", "g2", "g3")
HEAD = "event a, b, c\ncontrollable event k\nhouse h = true\ntop g0\n"


def formulas(names, negation):
    def combine(parts):
        pairs = st.tuples(st.sampled_from(["and", "or"] * 2 + ["xor"] * negation), parts, parts)
        return pairs | st.tuples(st.just("not"), parts) if negation else pairs

    return st.recursive(st.sampled_from(names), combine, max_leaves=4)


def written(formula):
    if isinstance(formula, str):
        return formula
    operator, *parts = formula
    texts = [written(part) for part in parts]
    return f"(not {texts[0]})" if operator == "not" else f"({f' {operator} '.join(texts)})"


def value(formula, gates, active, path=()):
    if isinstance(formula, tuple):
        operator, *parts = formula
        count = sum(value(part, gates, active, path) for part in parts)
        return {"and": count == 2, "or": count > 0, "xor": count == 1, "not": count == 0}[operator]
    if formula not in gates:
        return formula == "h" or formula in active
    kind, body = gates[formula]
    if formula in path:
        return kind == "standby system"
    return value(body, gates, active, (*path, formula))


def negates(formula, gates, signs=frozenset([1])):
    if isinstance(formula, tuple):
        operator, *parts = formula
        signs = {"not": {-sign for sign in signs}, "xor": {1, -1}}.get(operator, signs)
        return any(negates(part, gates, signs) for part in parts)
    if formula in gates:
        return negates(gates[formula][1], gates, signs)
    return formula in EVENTS and -1 in signs


def found(gates, preamble=""):
    lines = [f"{kind} {name} = {written(body)}" for name, (kind, body) in gates.items()]
    loaded = load_text(preamble + HEAD + "\n".join(lines))
    return {diagnostic.code: diagnostic.message for diagnostic in loaded.diagnostics}


def truth_table(gates):
    states = [
        {name for name, on in zip(EVENTS, bits, strict=True) if on}
        for bits in product((0, 1), repeat=len(EVENTS))
    ]
    return [state for state in states if value("g0", gates, state)], len(states)


kinds = st.sampled_from(["standby system", "running system"])
looped = st.fixed_dictionaries(
    {name: st.tuples(kinds, formulas([*GATES, *EVENTS, "h"], False)) for name in GATES}
)
negated = st.fixed_dictionaries(
    {
        name: st.tuples(st.just("gate"), formulas([*GATES[index + 1 :], *EVENTS, "h"], True))
        for index, name in enumerate(GATES)
    }
)


@settings(max_examples=150)
@given(looped)
def test_constant_and_exposed_tops_with_loops(gates):
    messages = found(gates)
    active, total = truth_table(gates)
    verdict = {0: "never active", total: "always active"}.get(len(active))
    assert ("constant-top" in messages) == bool(verdict)
    assert verdict is None or verdict in messages["constant-top"]

    exposed = [state for state in active if "k" not in state]
    assert ("exposed" in messages) == (bool(exposed) and not verdict)
    if "exposed" in messages:
        witness = set(re.search("{(.*)}", messages["exposed"])[1].split(", "))
        assert witness in exposed
        assert not any(state < witness for state in active)


@settings(max_examples=150)
@given(negated)
def test_positivity_and_no_false_alarm_under_negation(gates):
    assert ("not-positive" in found(gates)) == negates("g0", gates)

    message = found(gates, "allow negation\n").get("constant-top")
    active, total = truth_table(gates)
    if message:
        assert len(active) == (total if "always" in message else 0)
    elif not negates("g0", gates):
        assert 0 < len(active) < total
