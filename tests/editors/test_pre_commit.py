"""Each hook's command, called as pre-commit calls it: with several files, each its own model."""

import re

import pytest

from tests.support.cli import run
from tests.support.paths import ROOT

GOOD = "event a\ngate g = a\n"


@pytest.mark.parametrize(("hook", "bad"), [("check", "gate g = typo\n"), ("fmt", "gate g = (\n")])
def test_a_hook_fails_if_any_file_is_bad(tmp_path, hook, bad):
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8")
    arguments = re.search(rf"id: ftlc-{hook}\n.*?entry: ftlc (.*?)\n", hooks, re.DOTALL)[1].split()
    files = [tmp_path / "one.ftl", tmp_path / "two.ftl"]
    for file in files:
        file.write_text(GOOD)
    assert run(*arguments, *files).status == 0
    files[1].write_text(bad)
    assert run(*arguments, *files).status == 1
