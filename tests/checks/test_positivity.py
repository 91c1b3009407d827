import pytest

from tests.checks.found import codes, diagnostics, only

HEAD = "event a, b\nhouse h = false\ngate both = a and b and not h\ngate neither = not (a or b)\n"


@pytest.mark.parametrize(
    ("formula", "positive"),
    [
        ("not not a", True),
        ("a and not h", True),
        ("a and (h xor true)", True),
        ("not neither", True),
        ("not (not a and not both)", True),
        ("not a", False),
        ("not not not a", False),
        ("neither", False),
        ("not both", False),
        ("a xor b", False),
        ("a xor h", False),
        ("not (h xor both)", False),
        ("not neither and neither", False),
        ("2 of (a, b, not both)", False),
        ("prob_or(a @ 0.5, not b)", False),
    ],
)
def test_which_formulas_are_positive(formula, positive):
    text = f"top g\n{HEAD}gate g = {formula}"
    assert ("not-positive" not in codes(text)) == positive
    assert "not-positive" not in codes(f"allow negation\n{text}")


def test_the_path_leads_from_the_top_to_the_event():
    text = "event a, b\ngate t = a or u\ngate u = a and not v\ngate v = a and w\ngate w = b"
    found = only(text.replace("v = a and w", "v = w"), "not-positive")
    assert "t → u → v → w → b" in found.message
    assert (found.line, found.column) == (3, 16)
    assert [note.span.line for note in found.notes] == [2, 3, 4, 5]


def test_each_negation_is_reported_once_however_many_tops_and_events():
    tops = "".join(f"gate t{i} = u or v\n" for i in range(100))
    text = f"event a, b\ngate w = a or b\ngate u = not w\ngate v = a and not w\n{tops}"
    assert [(d.code, d.line) for d in diagnostics(text)] == [
        ("not-positive", 3),
        ("not-positive", 4),
    ]


def test_an_inner_gate_is_checked_when_it_is_analysed():
    text = "event a, b\ngate inner = not (a or b)\ngate t = not inner\n"
    assert codes(text) == []
    assert codes(text, tops=["inner"]) == ["not-positive"]
    assert codes(text + "top t\nrequire inner { min_order = 1 }") == ["not-positive"]


def test_imported_files_get_one_warning():
    negate = '<define-gate name="{0}"><not><basic-event name="a"/></not></define-gate>'.format
    text = f"""<opsa-mef><define-fault-tree name="t">{negate("g")}{negate("h")}
    <define-basic-event name="a"/></define-fault-tree></opsa-mef>"""
    assert only(text, "not-positive").severity == "warning"
