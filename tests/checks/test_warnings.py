import pytest

from ftl.loading.load import load_files
from tests.checks.found import codes, diagnostics, only


def test_only_the_head_of_an_unused_branch_is_reported():
    text = "top t\nevent a, b\ngate t = a\ngate inner = b\ngate head = inner or a"
    assert "`head`" in only(text, "unused").message


def test_an_unused_loop_is_reported_once():
    text = "top a\nevent a, b\nrunning system s = b or t\nrunning system t = b or s"
    assert "`s`" in only(text, "unused").message


def test_a_requirement_or_a_group_is_a_use():
    assert codes("top a\nevent a, b\ngate g = b\nrequire g { min_order = 1 }") == []
    assert codes("top a\nevent a, b { p = 0.1 }\ncommon_cause c = beta_factor(0.1) of (a, b)") == []


def test_what_an_import_offers_is_not_unused(tmp_path):
    (tmp_path / "lib.ftl").write_text("event a, b\ngate g = a\ngate spare = b\nparam extra = 1")
    (tmp_path / "m.ftl").write_text('import std.redundancy\nimport "lib.ftl" as x\ngate t = x.g')
    assert load_files([tmp_path / "m.ftl"]).diagnostics == []


TEMPLATE = """top t
template train() { event pump, valve gate fails = pump or valve gate degraded = valve }
use train() as a
use train() as b
"""


def test_a_template_may_offer_more_than_is_used():
    assert codes(TEMPLATE + "gate t = a.fails and b.degraded") == []


def test_a_forgotten_use():
    assert only(TEMPLATE + "gate t = a.fails", "unused").line == 4


def test_an_event_that_no_use_of_its_template_needs():
    text = TEMPLATE.replace("pump, valve", "pump, valve, seal") + "gate t = a.fails and b.fails"
    assert only(text, "unused").line == 2
    assert codes(text + " or b.seal") == []


def test_a_parameter_is_used_by_costs_and_templates_too():
    text = """param mission_time = 1 y
    param price = 5
    param wear = 1e-4
    param spare = 2
    template t(rate = wear) { event e { rate = rate } }
    event a { parry_cost = price }
    top a"""
    assert "`spare`" in only(text, "unused").message


def test_many_unused_events_get_one_warning():
    names = ", ".join(f"e{i}" for i in range(300))
    assert only(f"top a\nevent a, {names}", "unused").message.startswith("300 events")


def test_an_error_causes_no_false_warnings():
    assert codes("top t\nevent a, b\ngate t = a or or b") == ["syntax"]
    assert codes("event pump, b { p = 0.1 }\ngate t = pmup or b") == ["undefined-name"]
    assert codes("event a { p = 2 }\nevent b { p = 0.1 }\ngate t = a or b") == ["bad-value"]


def test_events_without_a_probability_are_named():
    found = only("event a { p = 0.1 }\nevent b, c\ngate t = a or b or c", "missing-probability")
    assert "`b` and `c`" in found.message


def test_probabilities_are_optional():
    assert codes("event a, b\ngate t = prob_and(a, b, chance = 0.5)") == []
    assert codes("event a { p = 0.1 }\nevent b\ngate t = a or b", tops=["a"]) == []


DEADLOCK = """top t
event x, y, z
house forced = true
gate t = x or power and other
standby system power = y or control
standby system control = z or power
standby system other = forced or x and other
"""


def test_the_systems_that_wait_on_each_other_are_named():
    message = only(DEADLOCK, "constant-top").message
    assert "`power` and `control` wait" in message
    assert "other`" not in message  # a house event fails it, not its loop


def test_a_standby_reference_in_a_running_loop_can_wait_too():
    text = DEADLOCK.replace("standby", "running")
    assert codes(text) == []
    assert (
        "`power`"
        in only(text.replace("z or power", "z or power as standby"), "constant-top").message
    )


def test_a_loop_is_not_blamed_for_a_house_event():
    found = only(DEADLOCK.replace("t = x or", "t = forced or"), "constant-top")
    assert "standby" not in found.message
    assert [note.message for note in found.notes] == ["`forced` is true"]


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("a or true", "always"),
        ("a and false", "never"),
        ("a or not a", "always"),
        ("not a", None),  # active with no event active, but not always
        ("a and not b", None),  # passive with all of them active, but not always
        ("a xor b", None),
        ("not (not a or b)", None),
    ],
)
def test_constant_tops_under_negation(formula, verdict):
    found = diagnostics(f"allow negation\nevent a, b\ngate t = {formula}")
    verdicts = [each.message.split()[2] for each in found if each.code == "constant-top"]
    assert verdicts == ([verdict] if verdict else [])


def test_a_running_loop_with_no_event_of_its_own_is_never_active():
    assert "never" in only("top s\nevent a\nrunning system s = a and s", "constant-top").message


def test_the_exposed_witness_has_no_event_to_spare():
    text = "event a, b, c\ncontrollable event k\ngate t = (a or k) and (a or b) and (c or k and b)"
    assert "{a, c}" in only(text, "exposed").message


def test_no_exposure_without_controllable_events_or_positivity():
    assert codes("event a, b\ngate t = a or b") == []
    assert codes("event a\ncontrollable event k\ngate t = a and k") == []
    assert codes("allow negation\nevent a\ncontrollable event k\ngate t = a and not k") == []


def test_a_common_cause_can_expose_a_top():
    text = """controllable event a { p = 0.1 }
    event b { p = 0.1 }
    common_cause pumps = beta_factor(0.1) of (a, b)
    gate t = a and b"""
    assert "{pumps[a,b]}" in only(text, "exposed").message
