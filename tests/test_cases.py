"""Every worked case gives its answers through the command line."""

import json

import pytest

from tests.support.cli import run
from tests.support.paths import CASES

MODELS = sorted(CASES.glob("*.ftl"))
each_case = pytest.mark.parametrize("model", MODELS, ids=lambda path: path.stem)

# Bukovics and Kun 2023, Table 4: events, nESP, Act in %, nEWP, Pas in %. Row 22 is tested apart.
TABLE_4 = [
    ((1, 2, 3, 4), 1, 11.1, 390, 25.0),
    ((5, 6, 7), 1, 11.1, 520, 33.3),
    ((8, 9), 1, 11.1, 1560, 100.0),
    ((10, 11), 1, 11.1, 780, 50.0),
    ((12, 13, 14, 23), 1, 11.1, 312, 20.0),
    ((15, 16, 17), 3, 33.3, 120, 7.7),
    ((18, 19), 1, 11.1, 600, 38.5),
    ((20, 21), 2, 22.2, 240, 15.4),
    ((24,), 1, 11.1, 480, 30.8),
    ((25, 26), 1, 11.1, 240, 15.4),
]
SOIL = CASES / "soil-as-published.ftl"


def tops(command, model, *flags):
    result = run(command, model, "--format", "json", *flags)
    assert result.status == 0, result.err
    return {top["name"]: top for top in result.json()["tops"]}


def expected_tops(model):
    return json.loads(model.with_suffix(".json").read_text(encoding="utf-8"))["tops"]


def assert_matches(found, expected, place):
    if isinstance(expected, list):
        by_name = {item["name"]: item for item in found}
        assert sorted(item["name"] for item in found) == sorted(e["name"] for e in expected), place
        for item in expected:
            assert_matches(by_name[item["name"]], item, f"{place}/{item['name']}")
    elif isinstance(expected, dict) and not place.endswith("by_order"):
        for key in expected.keys() - {"weak", "strong"}:
            assert_matches(found[key], expected[key], f"{place}/{key}")
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=1e-9, abs=0), place
    else:
        assert (type(found), found) == (type(expected), expected), place


def test_the_cases_are_there():
    assert len(MODELS) >= 13


@each_case
def test_report(model):
    assert_matches(list(tops("report", model).values()), expected_tops(model), model.stem)


@each_case
@pytest.mark.parametrize("kind", ["weak", "strong"])
def test_sets(model, kind):
    found = tops(kind, model, "--limit", "0")
    for top in expected_tops(model):
        listing, counts = found[top["name"]], top[f"{kind}_points"]
        if counts is None:
            assert (listing["count"], listing["sets"]) == (None, None)
            assert "positive" in listing["withheld"]["sets"]
            continue
        sets = [sorted(each["events"]) for each in listing["sets"]]
        orders = sorted((int(order), count) for order, count in counts["by_order"].items())
        assert [len(each) for each in sets] == [order for order, n in orders for _ in range(n)]
        assert listing["count"] == len(set(map(tuple, sets))) == counts["count"]
        if kind in top:
            assert sorted(sets) == sorted(map(sorted, top[kind]))


def test_the_soil_model_gives_table_4():
    top = tops("report", SOIL)["contamination"]
    assert (top["strong_points"]["count"], top["weak_points"]["count"]) == (9, 1560)
    found = {
        row["name"]: (
            row["nESP"],
            round(100 * row["Act"], 1),
            row["nEWP"],
            round(100 * row["Pas"], 1),
        )
        for row in top["events"]
        if not row["name"].startswith("e22")
    }
    assert found == {f"e{code}": tuple(row) for codes, *row in TABLE_4 for code in codes}


@pytest.mark.parametrize(("kind", "printed"), [("strong", 3), ("weak", 504)])
def test_row_22_of_table_4_counts_the_sets_that_hold_either_copy(kind, printed):
    sets = tops(kind, SOIL, "--limit", "0")["contamination"]["sets"]
    assert sum(not {"e22a", "e22b"}.isdisjoint(each["events"]) for each in sets) == printed
