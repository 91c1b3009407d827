import subprocess
import sys

import pytest

from ftl.failure.points import point_probabilities
from tests.failure.analyses import diagnostics, model, only_error


@pytest.mark.parametrize(
    ("attributes", "words"),
    [
        ("p = 2 * k", "from 0 to 1"),
        ("p = k / 2 - 1", "from 0 to 1"),
        ("p = k + 1e-12", "1.000000000001"),
        ("p = 1 / (k - 1)", "divisor"),
        ("p = mod(1, k - 1)", "divisor"),
        ("p = 1 / exp(1000 * k)", "too large"),
        ("p = 1e300 * k * 1e300", "too large"),
        ("p = pow(0 - k, 0.5)", "no real value"),
        ("p = log(k - 1)", "more than 0"),
        ("rate = 0 - k", "`rate` must be 0 or more"),
        ("rate = k, mttr = 0 - k", "`mttr`"),
        ("rate = k, test_interval = k - 1", "`test_interval` must be more than 0"),
        ("shape = k - 1, scale = 1", "`shape`"),
        ("p = lognormal(mean = 0.1, error_factor = 0.5)", "`error_factor` must be 1 or more"),
        ("p = lognormal(0.1, 3, 0.2)", "`level`"),
        ("p = uniform(low = 0.2, high = 0.1)", "`low`"),
        ("p = normal(mean = 0.2, sd = -1)", "`sd`"),
        ("p = beta(a = 0, b = 1)", "`a`"),
        ("p = histogram(1, 0, 0.5)", "rise"),
        ("p = periodic_test(1, 1, 1, 10, 0, 0, 11, 1, 1, 0, 5)", "longer"),
        ("p = lognormal(mean = 0.1)", "error_factor"),
    ],
)
def test_bad_value(attributes, words):
    found = only_error(f"top a  param k = 1  param mission_time = k\nevent a {{ {attributes} }}")
    assert (found.code, found.line) == ("bad-value", 2)
    assert words in found.message


def test_a_chance_is_a_probability():
    found = only_error("event a\nparam k = 2\ngate g = prob_and(a, chance = k)")
    assert (found.code, found.line) == ("bad-value", 3)


def test_a_bad_parameter_is_reported_once_where_it_is_written():
    found = only_error("event a, b { p = y }\nparam x = log(0)\nparam y = x  gate g = a or b")
    assert found.line == 2


def test_a_bad_argument_shows_the_use():
    found = only_error(
        "template t(param r) {\n event e { p = r }\n}\nuse t(r = 2) as a\ngate g = a.e"
    )
    assert found.line == 2
    assert 4 in [note.span.line for note in found.notes]


def test_parameter_cycle_shows_each_step():
    found = only_error("top a event a { p = x }\nparam x = y + y\nparam y = z\nparam z = x / 2")
    assert found.code == "parameter-cycle"
    assert [note.span.line for note in found.notes] == [2, 3, 4]


def test_a_tangle_of_cycles_is_one_error():
    tangle = " ".join(f"param x{i} = x{i + 1} + x{i // 2} + x0" for i in range(50))
    assert only_error(f"top a  event a {{ p = x7 }}  {tangle}  param x50 = x0").notes


def test_negative_mission_time():
    text = "top g  param k = 1  param mission_time = 0 - k  event a, b { rate = 1 }  gate g = a | b"
    assert "mission_time" in only_error(text).message


def test_without_a_mission_time_the_probability_is_left_out():
    text = """event a { rate = 1e-3 }  event b { p = 0.1 }  event c { rate = 1, test_interval = 1 }
              gate g = a or b or c"""
    assert set(point_probabilities(model(text))) == {"b", "c"}
    (found,) = [each for each in diagnostics(text, "warning") if each.code == "no-mission-time"]
    assert "`a`" in found.message
    assert point_probabilities(model(text, assignments={"mission_time": "1 h"}))["a"] > 0


def test_a_long_chain_that_doubles_its_uses():
    chain = "\n".join(f"param x{i + 1} = (x{i} + x{i}) / 2" for i in range(3000))
    text = f"top a  event a {{ p = x3000 }}  param x0 = 0.25\n{chain}"
    assert point_probabilities(model(text)) == {"a": 0.25}


def test_a_histogram_warns_that_tools_differ():
    found = diagnostics("top a  event a { p = histogram(0, 1, 0.5) }", "warning")
    assert [each.code for each in found] == ["histogram"]


def test_point_values_need_no_numpy():
    script = "import sys, ftl.failure.validate; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
