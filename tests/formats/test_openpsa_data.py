import math

import pytest

from ftl.failure.common_cause import expand_common_causes
from ftl.failure.points import point_probabilities
from tests.formats.reading import codes, document, event, floats, gate, read_xml, refs, tree

TIME = "<system-mission-time/>"


def parameter(name, value, attributes=""):
    return f'<define-parameter name="{name}" {attributes}>{floats(value)}</define-parameter>'


def with_value(expression, *more):
    return document(tree("FT", gate("top", refs("e")), event("e", expression), *more))


@pytest.mark.parametrize(
    ("expression", "kind", "expected"),
    [
        (f"<exponential>{floats(1e-5, TIME)}</exponential>", "exponential", -math.expm1(-0.0876)),
        (f"<exponential>{floats(1e-5, 24)}</exponential>", "constant", -math.expm1(-24e-5)),
        (f"<Weibull>{floats(87600, 2, 0, TIME)}</Weibull>", "weibull", -math.expm1(-0.01)),
        (f"<Weibull>{floats(1e4, 2, 7760, TIME)}</Weibull>", "constant", -math.expm1(-0.01)),
        (f"<GLM>{floats(0, 0.1, f'<div>{floats(1, 10)}</div>', TIME)}</GLM>", "repairable", 0.5),
        (f"<GLM>{floats(0.2, 0.1, 0.3, TIME)}</GLM>", "constant", 0.25),
    ],
)
def test_built_in_laws(expression, kind, expected):
    model, diagnostics = read_xml(with_value(expression))
    assert model.events["e"].law.kind == kind
    assert point_probabilities(model)["e"] == pytest.approx(expected, rel=1e-12)
    assert codes(diagnostics) == [("note", "default-mission-time")] * (TIME in expression)


def test_a_parameter_named_mission_time_does_not_replace_the_systems():
    ratio = f'<div><parameter name="mission_time"/>{TIME}</div>'
    model, _ = read_xml(with_value(ratio, parameter("mission_time", 876)))
    assert point_probabilities(model)["e"] == 0.1


def test_a_histogram_weighs_each_bin_by_its_width():
    bins = f"<bin>{floats(1, 0.1)}</bin><bin>{floats(4, 0.5)}</bin>"
    model, _ = read_xml(with_value(f"<histogram>{floats(0)}{bins}</histogram>"))
    assert point_probabilities(model)["e"] == pytest.approx((0.1 + 3 * 0.5) / 4)


def test_a_unit_other_than_hours_is_not_converted_and_is_told():
    text = with_value('<parameter name="r"/>', parameter("r", 0.5, 'unit="years-1"'))
    model, diagnostics = read_xml(text)
    assert point_probabilities(model)["e"] == 0.5
    assert codes(diagnostics) == [("warning", "unit")]


def test_an_event_tree_test_stops_only_what_needs_it():
    test = parameter("t", '<test-initiating-event name="i"/>')
    user = parameter("u", '<parameter name="t"/>')
    model, diagnostics = read_xml(with_value(0.1, test, user))
    assert (codes(diagnostics), model.parameters) == ([("warning", "not-analysed")], {})
    diagnostics = read_xml(with_value('<parameter name="u"/>', test, user))[1]
    assert codes(diagnostics) == [("error", "unsupported")]


def group(model, factors, members="abc", total=0.1):
    names = "".join(f'<basic-event name="{name}"/>' for name in members)
    levels = "".join(f'<factor level="{k}">{floats(f)}</factor>' for k, f in factors.items())
    return (
        f'<define-CCF-group name="g" model="{model}"><members>{names}</members>'
        f"<distribution>{floats(total)}</distribution><factors>{levels}</factors>"
        "</define-CCF-group>"
    )


@pytest.mark.parametrize(
    ("model", "factors", "expected"),
    [
        ("beta-factor", {3: 0.2}, {"a": 0.08, "a,b,c": 0.02}),
        ("MGL", {3: 0.5, 2: 0.2}, {"a": 0.08, "a,b": 0.005, "a,b,c": 0.01}),
        ("MGL", {2: 0.2}, {"a": 0.08, "a,b": 0.01, "a,b,c": 0}),
        ("alpha-factor", {1: 0.7, 2: 0.2, 3: 0.1}, {"a": 0.05, "a,b": 0.02 / 1.4}),
        ("phi-factor", {1: 0.7, 2: 0.2, 3: 0.1}, {"a": 0.07, "a,b": 0.02, "a,b,c": 0.01}),
    ],
)
def test_common_causes_follow_the_specification(model, factors, expected):
    read, diagnostics = read_xml(
        document(tree("FT", gate("top", refs("a"))), group(model, factors))
    )
    assert diagnostics == []
    found = point_probabilities(expand_common_causes(read))
    assert {members: found[f"g[{members}]"] for members in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_value("0,01"), "has a comma"),
        (with_value("NaN"), "not a number"),
        (with_value("1_0"), "not a number"),
        (with_value("1e999"), "too large"),
        (with_value("1e-999"), "too small"),
        (with_value("__import__('os')"), "not a number"),
        (with_value('<int value="0.5"/>'), "not a whole number"),
        (with_value(floats(0.1, 0.2)), "2 expressions"),
        (with_value(f"<exponential>{floats(1)}</exponential>"), "1 argument"),
        (with_value(f"<histogram>{floats(0, 1, 2)}</histogram>"), "`<bin>`"),
        (with_value(f"<cube>{floats(1)}</cube>"), "`<cube>`"),
        (with_value('<extern-function name="f"/>'), "never run"),
        (with_value('<parameter name="r"/>'), "`r` is not defined"),
        (with_value("<neg>" * 200 + floats(1) + "</neg>" * 200), "nested"),
        (with_value('<parameter name="r" unit="fit"/>', parameter("r", 1, 'unit="hours"')), "fit"),
        (with_value(0.1, parameter("r", 1, 'unit="weeks"')), "`weeks`"),
        (with_value(0.1, group("gamma-factor", {2: 0.1})), "`gamma-factor`"),
        (with_value(0.1, group("MGL", {3: 0.1})), "level 2 is missing"),
        (with_value(0.1, group("MGL", {2: 0.1, 4: 0.1})), "from 2 to 3"),
        (with_value(0.1, group("phi-factor", {1: 0.5, 2: 0.1})), "add up to 0.6"),
        (with_value(0.1, group("beta-factor", {2: 0.1}, ["a", "top"])), "not a basic event"),
        (with_value(0.5, group("beta-factor", {2: 0.1}, "ae")), "another probability"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_bad_data_is_refused_with_its_cause(text, cause):
    (found,) = read_xml(text)[1]
    assert (found.severity, found.line) == ("error", 2)
    assert cause in found.message
