"""Each CODE.CASE.ftl must give that code, and the very text in CODE.CASE.txt.

After a change of wording, run with FTLC_UPDATE=1 and read the difference before committing it.
"""

import os
import re
from pathlib import Path

import pytest

from tests.support.cli import run

FOLDER = Path(__file__).parent
MODELS = sorted(path for path in FOLDER.iterdir() if path.suffix in (".ftl", ".xml", ".dft"))


@pytest.mark.parametrize("model", MODELS, ids=lambda path: path.stem)
def test_message(model, monkeypatch):
    monkeypatch.chdir(FOLDER)
    flags = re.match(r"# flags: (.*)", model.read_text("utf-8"))
    result = run("check", model.name, *(flags[1].split() if flags else ()))
    assert f"[{model.name.partition('.')[0]}]: " in result.err
    assert result.status == int("error[" in result.err)

    expected = model.with_suffix(".txt")
    if os.environ.get("FTLC_UPDATE"):
        expected.write_text(result.err + result.out, "utf-8")
    assert result.err + result.out == expected.read_text("utf-8")


def test_each_expected_text_has_its_model():
    assert {path.stem for path in FOLDER.glob("*.txt")} == {path.stem for path in MODELS}
