import pytest

from ftl.ir import chances, references
from tests.support.lowering import faults, fixed, lowered, marked, model_of


def test_events_carry_their_attributes():
    model = model_of(
        'controllable event a, b "Pump" { p = 2%, parry_cost = 400, parry_time = 90 min,'
        ' level = -1 } event c house m "Maintenance" = true'
    )
    a, b, c = model.events.values()
    assert (a.label, a.controllable, a.law, a.level) == ("Pump", True, ("constant", (0.02,)), -1)
    assert a.efforts == b.efforts == {"parry_cost": 400, "parry_time": 1.5}
    assert (c.controllable, c.law) == (False, None)
    assert (model.houses["m"].value, model.houses["m"].label) == (True, "Maintenance")


@pytest.mark.parametrize(
    ("attributes", "law"),
    [
        ("rate = 1e-3", ("exponential", (1e-3,))),
        ("mttr = 2 d, rate = 1e-3/h", ("repairable", (1e-3, 48))),
        ("rate = 876/y, test_interval = 1 y", ("tested", (0.1, 8760))),
        ("scale = 100, shape = 2", ("weibull", (2, 100))),
    ],
)
def test_laws(attributes, law):
    assert model_of(f"event a {{ {attributes} }}").events["a"].law == law


def test_tops():
    gates = "event a gate g = a gate h = g running system s = a "
    assert model_of(gates).tops == ("h", "s")
    assert model_of(gates + "top a, g top a").tops == ("a", "g")
    assert lowered(gates + "top missing").model.tops == ()


def test_chances_are_numbered_in_written_order():
    model = model_of(
        "event a, b, c gate g = prob_or(prob_and(a, chance = 0.1) @ 0.2, b, c @ 0.4, chance = 0.3)"
        " or prob_or(a, b @ 50%)"
    )
    found = [(chance.name, chance.p) for chance in chances(model.gates["g"].formula)]
    assert found == [(f"g.chance{n}", n / 10) for n in range(1, 6)]
    assert model.gates["g"].formula.inputs[1].chances[0] is None


def test_states_requirements_groups_and_negation():
    model = model_of(
        "allow negation event a, b standby system s = a or s as running"
        " require s { min_order = 2, max_p = 1e-3, preventable = true }"
        ' common_cause both "Shared" = mgl(0.1, 30%) of (a, b)'
    )
    assert model.allow_negation and model.gates["s"].state == "standby"
    assert [ref.state for ref in references(model.gates["s"].formula)] == [None, "running"]
    (need,), (group,) = model.requirements, model.common_causes
    assert (need.top, need.min_order, need.max_p, need.preventable) == ("s", 2, 1e-3, True)
    assert (group.kind, group.factors, group.label) == ("mgl", (0.1, 0.3), "Shared")


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        ("gate a = b", "duplicate-name", "a"),
        ("event gát, ga\u0301t", "duplicate-name", "ga\u0301t"),
        ("event x.y, `x.y`", "duplicate-name", "`x.y`"),
        ("param r = 1 param r = 2", "duplicate-name", "r"),
        ("event g.chance1 gate g = prob_and(a, chance = 0.5)", "duplicate-name", "0.5"),
        ("gate g = A", "undefined-name", "A"),
        ("param r = 1 gate g = r", "undefined-name", "r"),
        ("event e { p = a }", "undefined-name", "a"),
        ("gate g = 5 of (a, b, c)", "bad-value", "5"),
        ("gate g = 0 of (a, b, c)", "bad-value", "0"),
        ("gate g = 1.5 of (a, b, c)", "bad-value", "1.5"),
        ("gate g = a as standby", "bad-value", "a as standby"),
        ("gate g { p = 0.1 } = a", "undefined-name", "p"),
        ("gate g = prob_and(a, b)", "bad-value", "prob_and(a, b)"),
        ("gate g = prob_and(a @ 0.5)", "bad-value", "0.5"),
        ("gate g = prob_or(chance = 0.5)", "bad-value", "prob_or(chance = 0.5)"),
        ("gate g = prob_or(a @ 0.5, chance = 2)", "bad-value", "2"),
        ("gate g = prob_or(a, b, chance = 2)", "bad-value", "2"),
        ("gate g = prob_and(a, chanse = 1)", "undefined-name", "chanse"),
        ("gate g = prob_and(a, chance = 1, chance = 0)", "duplicate-name", "chance"),
        ("event e { p = 1.0000001 }", "bad-value", "1.0000001"),
        ("event e { p = -0.1 }", "bad-value", "-0.1"),
        ("event e { p = true }", "bad-value", "true"),
        ("event e { p = 0.1, p = 0.1 }", "duplicate-name", "p"),
        ("event e { p = 0.1, rate = 1 }", "bad-value", "rate"),
        ("event e { mttr = 1 }", "bad-value", "mttr"),
        ("event e { rat = 1, mttr = 1 }", "undefined-name", "rat"),
        ("event e { rate = 1, test_interval = 0 }", "bad-value", "0"),
        ("event e { parry_cost = 1 - 2 }", "bad-value", "1 - 2"),
        ("event e { parry_cost = 1 / 0 }", "bad-value", "1 / 0"),
        ("event e { parry_time = mission_time }", "bad-value", "mission_time"),
        ("require a { }", "bad-value", "{ }"),
        ("require a { max_p = 2 }", "bad-value", "2"),
        ("require a { min_order = 1.5 }", "bad-value", "1.5"),
        ("require a { preventable = 1 }", "bad-value", "1"),
        ("require g { max_p = 1 }", "undefined-name", "g"),
        ("common_cause s = beta(0.1) of (a, b)", "undefined-name", "beta"),
        ("common_cause s = mgl(0,1) of (a, b, c)", "syntax", "0,1"),
        ("house h = true common_cause s = mgl(0.1) of (a, h)", "bad-value", "h"),
    ],
)
def test_errors(text, code, place):
    assert faults(f"event a, b, c\n{text}") == [(code, place)]


def test_a_duplicate_shows_the_first_and_is_still_checked():
    text = "event a\ngate a = missing"
    assert faults(text) == [("duplicate-name", "a"), ("undefined-name", "missing")]
    assert lowered(text).diagnostics[0].notes[0].span.line == 1


def test_a_misspelt_name_offers_both_fixes():
    text = "event `AC bus`\ntemplate t() {\n  gate g = `AC buss`\n}"
    (diagnostic,) = lowered(text).diagnostics
    take, declare = (fixed(text, fix) for fix in diagnostic.fixes)
    assert take == text.replace("buss", "bus")
    assert declare == text.replace("gate", "event `AC buss`\n  gate")


@pytest.mark.parametrize(
    ("written", "meant"),
    [("pmup", "pump"), ("PUMP", "pump"), ("valve_1234_stuk", "valve_1234_stuck")],
)
def test_suggestions_among_thousands_of_names(written, meant):
    names = ", ".join(f"valve_{index}_stuck" for index in range(3000))
    result = lowered(f"event {names}, pump gate g = {written}")
    assert result.diagnostics[0].suggestion == f"Did you mean `{meant}`?"
    assert result.mentioned == {meant}


def test_every_written_name_leads_to_its_definition():
    text = """import "lib.ftl" as lib
template t(power, rate = 1) { event pump { rate = rate } gate fails = pump or power }
use t(lib.bus, rate = 2) as a
top `a.fails`"""
    symbols = lowered(text, {"lib.ftl": "event bus"}).symbols
    found = [
        (marked(text, span), definition.kind, definition.name)
        for span, definition in sorted(symbols.items())
        if span.file == "main.ftl" and span.line > 2
    ]
    assert found == [
        ("t", "template", "t"),
        ("lib", "import", "lib"),
        ("bus", "event", "lib.bus"),
        ("rate", "param", "a.rate"),
        ("a", "instance", "a"),
        ("a", "instance", "a"),
        ("fails", "gate", "a.fails"),
    ]
