from tests.support.cli import run
from tests.support.paths import EXAMPLES

PLANT = str(EXAMPLES / "plant" / "plant.ftl")

COMMON = """
    param mission_time = 24 h
    param pump_rate = lognormal(mean = 3e-3/h, error_factor = 3)
    event bus { rate = 1e-3, test_interval = 5 h }
    common_cause pumps = beta_factor(0.1) of (a.fails_to_start, b.fails_to_start)
    gate no_flow = pair.fails and crew.fails
    top no_flow
"""
WITH_TEMPLATES = """
    import std.components
    import std.redundancy
    import std.human
    use pump(bus, start = 0.01, rate = pump_rate) as a
    use pump(false, start = 0.01, rate = 2 * pump_rate) as b
    use duty_standby(a.fails, b.fails, switchover = 0.02) as pair
    use action(bus, error = 0.1, recovery = 0.75) as crew
"""
BY_HAND = """
    event `a.fails_to_start` "Pump fails to start" { p = 0.01 }
    event `a.fails_to_run` "Pump fails to run" { rate = pump_rate }
    gate `a.fails` = a.fails_to_start or a.fails_to_run or bus
    event `b.fails_to_start` "Pump fails to start" { p = 0.01 }
    event `b.fails_to_run` "Pump fails to run" { rate = 2 * pump_rate }
    gate `b.fails` = b.fails_to_start or b.fails_to_run
    event `pair.switchover_fails` "Switchover to the spare fails" { p = 0.02 }
    gate `pair.fails` = a.fails and (b.fails or pair.switchover_fails)
    controllable event `crew.slip` "Operator gets the action wrong" { p = 0.1 }
    gate `crew.fails` = bus or prob_and(crew.slip, chance = 0.25)
"""


def report(path, *flags):
    result = run("report", str(path), "--format", "json", "--over-time", "--samples", "200", *flags)
    assert result.status == 0, result.err
    return result.json()["tops"][0]


def test_templates_give_the_report_of_the_model_written_by_hand(tmp_path):
    reports = []
    for name, text in {"templates": WITH_TEMPLATES, "by_hand": BY_HAND}.items():
        path = tmp_path / f"{name}.ftl"
        path.write_text(text + COMMON)
        reports.append(report(path))
    assert reports[0] == reports[1]
    assert len(reports[0]["events"]) == 8
    assert reports[0]["uncertainty"]["p95"] > reports[0]["probability"] > 0


def test_the_plant_passes_its_requirement_without_warnings():
    result = run("check", "--strict", PLANT)
    assert result.status == 0, result.err


def test_the_plant_uses_everything():
    top = report(PLANT)
    assert top["complete"]
    assert top["preventable"]
    assert len(top["events"]) >= 150
    assert top["probability"] < top["probability_classic"]
    assert top["over_time"]["mean"] < top["over_time"]["peak"]
    assert top["uncertainty"]["p05"] < top["probability"] < top["uncertainty"]["p95"]
