"""Each model is written twice, in .ftl for us and in XML for SCRAM, so no converter is trusted."""

import re
import subprocess

import pytest

from tests.failure.analyses import probability, top
from tests.support.paths import needs_scram

pytestmark = needs_scram

TIME = "<system-mission-time/>"


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def scram(folder, definitions, mission_time=1000):
    path = folder / "model.xml"
    tree = f'<define-fault-tree name="F">{definitions}</define-fault-tree>'
    path.write_text(f"<opsa-mef>{tree}</opsa-mef>")
    flags = ["--probability", "true", "--ccf", "true", "--mission-time", str(mission_time)]
    report = subprocess.run(["scram", path, *flags], capture_output=True, text=True, check=True)
    return re.search(r'<sum-of-products[^>]* probability="([^"]+)"', report.stdout)[1]


def agrees(ours, printed):
    return float(f"{ours:.6g}") == float(printed)


def periodic(*values):
    attributes = f"p = periodic_test({', '.join(map(str, values))}, mission_time)"
    return attributes, f"<periodic-test>{floats(*values)}{TIME}</periodic-test>"


@pytest.mark.parametrize("mission_time", [50, 100, 305, 1000, 8760])
@pytest.mark.parametrize(
    ("attributes", "expression"),
    [
        ("p = 0.0123", floats(0.0123)),
        ("rate = 3e-5", f"<exponential>{floats(3e-5)}{TIME}</exponential>"),
        ("rate = 1e-3, mttr = 200", f"<GLM>{floats(0, 1e-3, 5e-3)}{TIME}</GLM>"),
        ("p = glm(0.1, 1e-3, 5e-3, mission_time)", f"<GLM>{floats(0.1, 1e-3, 5e-3)}{TIME}</GLM>"),
        ("shape = 1.7, scale = 9000", f"<Weibull>{floats(9000, 1.7, 0)}{TIME}</Weibull>"),
        periodic(1e-3, 200, 100),
        periodic(1e-3, 0.01, 200, 100),
        periodic(1e-3, 5e-3, 0.01, 200, 100, 0.02, 10, 1, 0.9, 0.1),
        periodic(1e-3, 5e-3, 0.01, 200, 100, 0.02, 10, 0, 0.9, 0.1),
    ],
)
def test_law(tmp_path, attributes, expression, mission_time):
    definitions = (
        '<define-gate name="top"><basic-event name="a"/></define-gate>'
        f'<define-basic-event name="a">{expression}</define-basic-event>'
    )
    assert agrees(probability(attributes, mission_time), scram(tmp_path, definitions, mission_time))


@pytest.mark.parametrize("needed", [2, 3])
@pytest.mark.parametrize(
    ("ours", "theirs", "factors"),
    [
        ("beta_factor", "beta-factor", {4: 0.1}),
        ("mgl", "MGL", {2: 0.1, 3: 0.3, 4: 0.5}),
        ("alpha_factor", "alpha-factor", {1: 0.95, 2: 0.03, 3: 0.015, 4: 0.005}),
    ],
)
def test_common_cause(tmp_path, ours, theirs, factors, needed):
    members = "".join(f'<basic-event name="{name}"/>' for name in "abcd")
    levels = "".join(f'<factor level="{k}">{floats(v)}</factor>' for k, v in factors.items())
    definitions = (
        f'<define-gate name="top"><atleast min="{needed}">{members}</atleast></define-gate>'
        f'<define-CCF-group name="x" model="{theirs}"><members>{members}</members>'
        f"<distribution><exponential>{floats(3e-5)}{TIME}</exponential></distribution>"
        f"<factors>{levels}</factors></define-CCF-group>"
    )
    text = f"""param mission_time = 1000  event a, b, c, d {{ rate = 3e-5 }}
               gate g = {needed} of (a, b, c, d)
               common_cause x = {ours}({", ".join(map(str, factors.values()))}) of (a, b, c, d)"""
    assert agrees(top(text).probability, scram(tmp_path, definitions))
