"""Each construct that SCRAM also reads: as written, and after a trip through .ftl."""

import pytest

from tests.formats.comparison import scram_probabilities, scram_refusal
from tests.formats.reading import (
    convert,
    document,
    event,
    floats,
    gate,
    over_abc,
    probabilities,
    refs,
    saved,
    tree,
)
from tests.formats.test_openpsa_data import TIME, group, parameter, with_value
from tests.support.paths import needs_scram

pytestmark = needs_scram

AB, ALL = refs("a", "b"), refs("a", "b", "c")


def call(tag, *arguments):
    return f"<{tag}>{floats(*arguments)}</{tag}>"


def chosen(condition):
    return call("ite", condition, 0.25, 0.75)


FORMULAS = {
    **{tag: f"<{tag}>{ALL}</{tag}>" for tag in ("and", "or", "nand", "nor")},
    "xor": f"<xor>{AB}</xor>",
    "not": f"<and><not>{refs('a')}</not><or>{ALL}</or></and>",
    "atleast": f'<atleast min="2">{ALL}</atleast>',
    "null": '<basic-event name="a"/>',
    "constant": f'<and><constant value="true"/>{AB}</and>',
    "typed": '<or><event name="a" type="basic-event"/><basic-event name="FT.b"/></or>',
}
EXPRESSIONS = {
    **{tag: call(tag, 0.5, 0.25, 0.125) for tag in ("add", "sub", "mul", "min", "max", "mean")},
    **{tag: call(tag, 0.6) for tag in ("abs", "sinh", "tan", "tanh", "sqrt", "ceil", "floor")},
    # SCRAM wants a probability for the whole range of these, and not just for this argument.
    **{
        tag: call("div", call("add", call(tag, 0.6), 2), 6)
        for tag in ("acos", "asin", "atan", "cos", "sin")
    },
    **{tag: call(tag, 2) for tag in ("log", "log10")},
    **{tag: chosen(call(tag, 1, 2)) for tag in ("eq", "df", "lt", "gt", "leq", "geq")},
    **{f"Boolean {tag}": chosen(call(tag, 1, '<bool value="false"/>')) for tag in ("and", "or")},
    "Boolean not": chosen(call("not", '<int value="3"/>')),
    "div": call("div", 1, call("cosh", 1), "<pi/>"),
    "exp": call("exp", call("neg", call("pow", 2, call("sub", 1, call("sub", 3, 2.5))))),
    "mod": call("div", call("mod", 7, 4), 10),
    "switch": call("switch", call("case", 0, 0.1), call("case", 1, 0.2), 0.3),
    "exponential": call("exponential", 1e-5, TIME),
    "GLM": call("GLM", 0.01, 1e-4, 2e-4, TIME),
    "Weibull": call("Weibull", 2e4, 1.5, 100, TIME),
    "Weibull law": call("Weibull", 2e4, 1.5, 0, TIME),
    "periodic-test 4": call("periodic-test", 1e-4, 720, 100, TIME),
    "periodic-test 5": call("periodic-test", 1e-4, 0.05, 720, 100, TIME),
    "uniform": call("uniform-deviate", 0.1, 0.3),
    "normal": call("normal-deviate", 0.2, 0.01),
    "lognormal 3": call("lognormal-deviate", 1e-3, 3, 0.95),
    "lognormal 2": call("lognormal-deviate", -7, 0.5),
    "gamma": call("gamma-deviate", 2, 0.01),
    "beta": call("beta-deviate", 2, 30),
}
GROUPS = {
    "beta-factor": {3: 0.2},
    "MGL": {2: 0.2, 3: 0.5},
    "alpha-factor": {1: 0.7, 2: 0.2, 3: 0.1},
    "phi-factor": {1: 0.7, 2: 0.2, 3: 0.1},
}
PRIVATE = 'role="private"'
COMPONENT = (
    f'<define-component name="C" {PRIVATE}>{event("a", 0.5)}{parameter("r", 0.7)}'
    + event("d", '<parameter name="r"/>')
    + gate("g", f"<and>{refs('a', 'b', 'd')}</and>")
    + "</define-component>"
)
MODELS = {
    **{name: [over_abc(formula)] for name, formula in FORMULAS.items()},
    **{f"value {name}": [with_value(value)] for name, value in EXPRESSIONS.items()},
    **{
        model: [document(tree("FT", gate("top", FORMULAS["atleast"])), group(model, factors))]
        for model, factors in GROUPS.items()
    },
    "house": [over_abc(f"<or>{refs('a', 'h')}</or>", '<define-house-event name="h"/>')],
    "component": [over_abc(f"<or>{refs('C.g', 'FT.C.d', 'a')}</or>", COMPONENT, parameter("r", 0))],
    "unit": [with_value('<parameter name="r"/>', parameter("r", 0.5, 'unit="years-1"'))],
    "two files": [
        document(tree("FT", gate("top", f"<or>{refs('x', 'D.y')}</or>"))),
        document(
            tree("D", event("y", 0.2, PRIVATE)), f"<model-data>{event('x', 0.1)}</model-data>"
        ),
    ],
}


@pytest.mark.parametrize("name", MODELS)
def test_scram_agrees(tmp_path, name):
    files = [saved(tmp_path, f"{n}.xml", text) for n, text in enumerate(MODELS[name])]
    expected = pytest.approx(scram_probabilities(*files), rel=1e-5)
    assert probabilities(*files) == expected
    convert(files[0], tmp_path / "m.ftl", *files[1:])
    convert(tmp_path / "m.ftl", tmp_path / "m.xml")
    assert scram_probabilities(tmp_path / "m.xml") == expected


INNER = f'<define-component name="C">{gate("g", refs("x"))}</define-component>'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (over_abc(f"<iff>{AB}</iff>"), 0.1 * 0.2 + 0.9 * 0.8),
        (over_abc(f"<imply>{AB}</imply>"), 1 - 0.1 * 0.8),
        (over_abc(f'<cardinality min="1" max="2">{ALL}</cardinality>'), 1 - 0.504 - 0.006),
        (over_abc(f"<xor>{ALL}</xor>"), (1 - 0.8 * 0.6 * 0.4) / 2),
        (over_abc(f"<or>{refs('a')}</or>"), 0.1),
        (over_abc(f'<atleast min="1">{AB}</atleast>'), 0.28),
        (over_abc(f'<atleast min="2">{refs("a", "a", "b")}</atleast>'), 0.1),
        (over_abc(refs("a"), event("a", 0.1)), 0.1),
        (over_abc(refs("g"), event("x", 0.4, PRIVATE), INNER), 0.4),
        (over_abc(refs("a"), event("x"), group("beta-factor", {2: 0.5}, "ax")), 1 - 0.95**2),
    ],
    ids=range(10),
)
def test_scram_refuses_what_the_docs_say_and_accepts_its_export(tmp_path, text, expected):
    source = saved(tmp_path, "in.xml", text)
    assert scram_refusal(source)
    convert(source, tmp_path / "m.xml")
    assert scram_probabilities(tmp_path / "m.xml") == pytest.approx({"top": expected}, rel=1e-5)


def test_scram_takes_a_gate_that_only_another_tree_uses_for_a_top(tmp_path):
    text = document(
        tree("A", gate("top", refs("g"))), tree("B", gate("g", refs("a")), event("a", 0.1))
    )
    source = saved(tmp_path, "m.xml", text)
    assert set(scram_probabilities(source)) == {"top", "g"}
    assert probabilities(source) == {"top": 0.1}
