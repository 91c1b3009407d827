"""docs/diagnostics.md has a heading for each code in the source, and for no other."""

import ast
import re

from tests.support.paths import ROOT


def code_positions(nodes):
    """For each function with a parameter named `code`, where that comes in a call."""
    positions = {"Diagnostic": {1}}
    for node in (node for node in nodes if isinstance(node, ast.FunctionDef)):
        names = [each.arg for each in node.args.args if each.arg != "self"]
        if "code" in names:
            positions.setdefault(node.name, set()).add(names.index("code"))
    return positions


def codes_in_source():
    texts = (path.read_text("utf-8") for path in (ROOT / "ftl").rglob("*.py"))
    wanted = (text for text in texts if re.search("Diagnostic|error|warn|report", text))
    nodes = [node for text in wanted for node in ast.walk(ast.parse(text))]
    positions = code_positions(nodes)
    for call in (node for node in nodes if isinstance(node, ast.Call)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
        given = [call.args[i] for i in positions.get(name, ()) if i < len(call.args)]
        given += [each.value for each in call.keywords if each.arg == "code"]
        for argument in given:
            is_choice = isinstance(argument, ast.IfExp)
            for option in [argument.body, argument.orelse] if is_choice else [argument]:
                text = getattr(option, "value", None)
                if isinstance(text, str) and re.fullmatch("[a-z-]+", text):
                    yield text


def test_the_manual_lists_exactly_the_codes_in_the_source():
    manual = (ROOT / "docs" / "diagnostics.md").read_text("utf-8")
    assert set(re.findall(r"^### `(.+)`$", manual, re.MULTILINE)) == set(codes_in_source())
