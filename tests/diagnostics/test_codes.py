"""docs/diagnostics.md has a heading for each code in the source, and for no other."""

import ast
import re

from tests.support.paths import ROOT


def code_positions(modules):
    """For each function with a parameter named `code`, where that comes in a call."""
    positions = {"Diagnostic": {1}}
    for module in modules:
        for node in ast.walk(module):
            if isinstance(node, ast.FunctionDef):
                names = [each.arg for each in node.args.args if each.arg != "self"]
                if "code" in names:
                    positions.setdefault(node.name, set()).add(names.index("code"))
    return positions


def codes_in_source():
    modules = [ast.parse(path.read_text("utf-8")) for path in (ROOT / "ftl").rglob("*.py")]
    positions = code_positions(modules)
    for node in (node for module in modules for node in ast.walk(module)):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            given = [node.args[i] for i in positions.get(name, ()) if i < len(node.args)]
            given += [each.value for each in node.keywords if each.arg == "code"]
            for argument in given:
                options = [argument]
                if isinstance(argument, ast.IfExp):
                    options = [argument.body, argument.orelse]
                for text in (getattr(option, "value", None) for option in options):
                    if isinstance(text, str) and re.fullmatch("[a-z-]+", text):
                        yield text


def test_the_manual_lists_exactly_the_codes_in_the_source():
    manual = (ROOT / "docs" / "diagnostics.md").read_text("utf-8")
    assert set(re.findall(r"^### `(.+)`$", manual, re.MULTILINE)) == set(codes_in_source())
