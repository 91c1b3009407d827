import math

import pytest

from ftl.diagnostics import UsageError
from ftl.failure.points import point_probabilities
from ftl.loading.load import Settings, load_text

PLANT = """
param mission_time = 24 h
param wear = 1e-3/h
param price = 10
house maintenance = false
event pump "Pump stops" { rate = wear, parry_cost = 2 * price }
event valve, `AC bus`, gát { p = 0.1 }
gate train = pump or valve or maintenance
gate fails = train and (`AC bus` or gát)
"""
XML = """<opsa-mef><define-fault-tree name="T">
<define-gate name="g" role="private"><or><basic-event name="a"/><house-event name="h"/></or>
</define-gate></define-fault-tree><model-data>
<define-house-event name="h"><constant value="false"/></define-house-event>
<define-parameter name="wear"><float value="1e-3"/></define-parameter>
<define-basic-event name="a"><exponential><parameter name="wear"/><system-mission-time/>
</exponential></define-basic-event></model-data></opsa-mef>"""
GROUP = """
event a, b, c { p = 0.1 }
common_cause pumps = beta_factor(0.2) of (a, b, c)
gate fails = a and b and c
"""


def load(text=PLANT, **settings):
    loaded = load_text(text, settings=Settings(**settings))
    loaded.require_valid()
    return loaded


def probabilities(text=PLANT, **settings):
    return point_probabilities(load(text, **settings).model)


def test_tops_replace_the_declared_ones_and_make_nothing_unused():
    loaded = load(tops=("train", "`AC bus`", "ga\u0301t", "train"))
    assert loaded.model.tops == ("train", "AC bus", "gát")
    assert loaded.diagnostics == []


@pytest.mark.parametrize(
    ("text", "settings", "advice"),
    [
        (PLANT, {"tops": ["trian"]}, "did you mean `train`"),
        (PLANT, {"tops": ["train,fails"]}, "once for each name"),
        (XML, {"tops": ["g"]}, "did you mean `T.g`"),
        (PLANT, {"assignments": {"maintenence": "true"}}, "did you mean `maintenance`"),
        (PLANT, {"assignments": {"mission-time": "1"}}, "did you mean `mission_time`"),
        (PLANT, {"assignments": {"train": "true"}}, "is a gate"),
        (PLANT, {"assignments": {"maintenance": "0.5"}}, "`true` or `false`"),
        (PLANT, {"assignments": {"wear": True}}, "takes a number"),
        (PLANT, {"assignments": {"valve": "1.5"}}, "probability"),
        (PLANT, {"assignments": {"valve": "3e-5/h"}}, "probability"),
        (PLANT, {"assignments": {"valve": "0,01"}}, "probability"),
        (PLANT, {"assignments": {"valve": math.nan}}, "probability"),
        (PLANT, {"assignments": {"valve": True, "`valve`": False}}, "twice"),
        (PLANT, {"assignments": {"wear": "24 h"}}, "must be a rate"),
        (XML, {"assignments": {"wear": "fast"}}, "wear=fast"),
        (XML, {"assignments": {"mission_time": "3/h"}}, "mission_time"),
        (PLANT, {"assume": "asleep"}, "`standby` or `running`"),
    ],
)
def test_wrong_settings(text, settings, advice):
    with pytest.raises(UsageError, match=advice):
        load(text, **settings)


def test_a_name_lost_to_an_error_is_not_wrong_usage():
    settings = Settings(tops=["g"], assignments={"b": "true"})
    loaded = load_text("event a\ngat g = a", settings=settings)
    assert [found.code for found in loaded.diagnostics if found.severity == "error"] == ["syntax"]


@pytest.mark.parametrize("value", ["true", "TRUE", True, "1"])
def test_a_house_event_is_flipped(value):
    assert load(assignments={"maintenance": value}).model.houses["maintenance"].value is True


def test_a_fixed_event_becomes_a_house_event():
    model = load(assignments={"pump": "false"}).model
    assert "pump" not in model.events
    assert (model.houses["pump"].value, model.houses["pump"].label) == (False, "Pump stops")


@pytest.mark.parametrize("value", ["0.02", "2%", 0.02])
def test_a_number_replaces_an_event_s_law(value):
    assert probabilities(assignments={"pump": value})["pump"] == pytest.approx(0.02)


@pytest.mark.parametrize(("text", "event"), [(PLANT, "pump"), (XML, "a")])
def test_parameters_take_units_in_every_format(text, event):
    assignments = {"wear": "0.5/y", "mission_time": "73 d"}
    expected = 1 - math.exp(-0.5 * 73 / 365)
    assert probabilities(text, assignments=assignments)[event] == pytest.approx(expected)


def test_a_parameter_reaches_the_costs_that_use_it():
    assert load(assignments={"price": 7}).model.events["pump"].efforts == {"parry_cost": 14}


def test_a_given_mission_time_silences_the_note_about_the_default():
    assert [found.code for found in load(XML).diagnostics] == ["default-mission-time"]
    assert load(XML, assignments={"mission_time": "1"}).diagnostics == []


@pytest.mark.parametrize(
    "text", ["event a { rate = 0.1 }\ntop a", 'toplevel "a";\n"a" lambda=0.1;'], ids=["ftl", "dft"]
)
def test_the_mission_time_need_not_be_declared(text):
    found = probabilities(text, assignments={"mission_time": "2h"})
    assert found["a"] == pytest.approx(1 - math.exp(-0.2))


def test_the_value_chooses_between_a_parameter_and_an_event_of_one_name():
    text = "param x = 0.1\nevent x, y { p = x }\ngate g = x or y"
    assert probabilities(text, assignments={"x": "false"}) == {"y": 0.1}
    loaded = load(text, assignments={"x": "0.3"})
    assert point_probabilities(loaded.model) == {"x": 0.3, "y": 0.3}
    assert [found.code for found in loaded.diagnostics] == ["set"]


def test_set_wins_over_data(tmp_path):
    (tmp_path / "events.csv").write_text("name,p\nvalve,0.3\npump,0.4\n")
    found = probabilities(data=tmp_path / "events.csv", assignments={"valve": "0.5"})
    assert (found["valve"], found["pump"]) == (0.5, 0.4)


def test_a_fixed_member_leaves_the_others_their_shares():
    loaded = load(GROUP, assignments={"a": "true"})
    expected = {"pumps[b]": 0.08, "pumps[c]": 0.08, "pumps[a,b,c]": 0.02}
    assert point_probabilities(loaded.model) == pytest.approx(expected)
    assert loaded.model.houses["a"].value is True
    assert [found.code for found in loaded.diagnostics] == ["set"]
    assert loaded.declared == loaded.model  # no format can hold a group with a house event in it


def test_a_shared_cause_can_be_set():
    assert "pumps[a,b,c]" not in probabilities(GROUP, assignments={"pumps[a,b,c]": "false"})
    assert probabilities(GROUP, assignments={"pumps[a]": "0.5"})["pumps[a]"] == 0.5


def test_one_member_cannot_get_a_probability_of_its_own():
    loaded = load_text(GROUP, settings=Settings(assignments={"a": "0.5"}))
    assert [found.code for found in loaded.diagnostics] == ["bad-value"]


def test_assume_declares_only_the_undeclared_cycles():
    text = """
    top g
    event x
    gate g = a and s
    gate a = x or b
    gate b = x and a
    running system s = x or t
    gate t = x and s
    """
    states = {name: gate.state for name, gate in load(text, assume="standby").model.gates.items()}
    assert states == {"g": None, "a": "standby", "b": "standby", "s": "running", "t": None}


@pytest.mark.parametrize(
    ("attributes", "state"),
    [
        ("p = 0", False),
        ("p = 1", True),
        ("p = 1 - nothing", True),
        ("rate = 0", False),
        ("rate = nothing, mttr = 5", False),
        ("rate = 0, test_interval = 5", False),
        ("p = 1e-300", None),
        ("p = normal(mean = 0, sd = 0.1)", None),  # 0 only on average
        ("p = scatter", None),
        ("rate = 100", None),  # 1 only at the end of the mission
        ("rate = 1e20, test_interval = 5", None),  # 0 after each test
        ("p = mission_time / (24 h)", None),
    ],
)
def test_only_what_is_certain_at_all_times_and_in_all_samples_is_folded(attributes, state):
    text = f"""
    param mission_time = 24 h
    param nothing = 0
    param scatter = 1 - normal(mean = nothing, sd = 0.1)
    event a {{ {attributes} }}
    event b {{ p = 0.5 }}
    gate g = a or b
    """
    model = load(text, fold_certain=True).model
    assert {name: house.value for name, house in model.houses.items()} == (
        {} if state is None else {"a": state}
    )


def test_a_member_that_is_certain_in_total_is_not_folded_but_its_certain_causes_are():
    text = GROUP.replace("0.1", "1")
    assert probabilities(text, fold_certain=True) == probabilities(text)
    loaded = load(GROUP.replace("0.2", "0"), fold_certain=True)
    assert list(loaded.model.houses) == ["pumps[a,b,c]"]
    assert list(loaded.declared.events) == ["a", "b", "c"]


def test_folding_survives_a_cycle_of_parameters():
    text = "param x = y\nparam y = x\nevent a { p = x }\ntop a"
    loaded = load_text(text, settings=Settings(fold_certain=True))
    assert [found.code for found in loaded.diagnostics] == ["parameter-cycle"]


@pytest.mark.parametrize("settings", [{"fold_certain": True}, {"assignments": {"flag": False}}])
def test_a_negated_event_that_is_fixed_leaves_the_top_positive(settings):
    text = "event a { p = 0.1 }\nevent flag { p = 0 }\ngate g = a and not flag"
    assert [found.code for found in load_text(text).diagnostics] == ["not-positive"]
    assert load(text, **settings).diagnostics == []
