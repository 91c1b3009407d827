"""Finding the command, the shared flags, exit statuses and output files."""

import os
import stat
from pathlib import Path

import pytest

from ftl.cli import report, values
from ftl.cli.main import COMMANDS, main
from ftl.cli.output import destination
from ftl.version import __version__
from tests.support.cli import run


def test_help_and_version():
    assert run("--version") == (0, f"ftlc {__version__}\n", "")
    assert all(f"  {command} " in run("--help").out for command in COMMANDS)
    assert run("help", "weak") == run("cutsets", "--help")
    assert run().status == 2


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--formt", "json"], "Did you mean --format?"),
        (["--format", "yaml"], "markdown"),
        (["--sort", "size"], "birnbaum"),
        (["--limit", "-1"], "0 or more"),
        (["--cutoff", "2"], "from 0 to 1"),
        (["--cutoff", "0,01"], "from 0 to 1"),
        (["--cutoff", "nan"], "from 0 to 1"),
        (["--samples", "0"], "1 or more"),
        (["--seed", "1"], "--samples"),
        (["--timeout", "0"], "above zero"),
        (["--max-memory", "4"], "unit"),
        (["--set", "a"], "NAME=VALUE"),
        (["--set", "a=true", "--set", "a=false"], "two values"),
        (["--top", "fail"], "`fails`"),
        (["-o", "no/such/folder/out.txt"], "no folder"),
    ],
)
def test_wrong_usage(pumps, flags, said):
    result = run("report", pumps, *flags)
    assert (result.status, result.out) == (2, "")
    assert said in result.err


def test_an_unknown_command_gets_advice(pumps):
    assert "Did you mean `report`?" in run("repot").err
    assert f"ftlc report {pumps}" in run(pumps).err


def test_a_file_whose_name_starts_with_a_hyphen(write, monkeypatch):
    monkeypatch.chdir(write("event a\ngate g = a", "-x.ftl").parent)
    assert run("weak", "--format", "formula", "--", "-x.ftl").out == "a\n"


def test_statuses_of_an_unreadable_file_and_a_wrong_model(write, tmp_path):
    missing = run("report", tmp_path / "missing.ftl")
    wrong = run("report", write("gate g = nothing"), "--format", "json")
    assert (missing.status, "missing.ftl" in missing.err) == (2, True)
    assert (wrong.status, wrong.out, wrong.err.count("undefined-name")) == (1, "", 1)


def test_a_fault_of_ours_is_one_short_message(pumps, monkeypatch, capsys):
    monkeypatch.setattr(report, "run", lambda args: 1 / 0)
    monkeypatch.delenv("FTLC_TRACEBACK", raising=False)
    assert main(["report", str(pumps)]) == 70
    assert capsys.readouterr().err.startswith("internal error: ZeroDivisionError")
    monkeypatch.setenv("FTLC_TRACEBACK", "1")
    with pytest.raises(ZeroDivisionError):
        main(["report", str(pumps)])


def test_values():
    assert [values.memory(size) for size in ("4G", "1.5 GiB", "500mb")] == [
        *(4 << 30, 3 << 29, 500 << 20)
    ]
    assert [values.duration(time) for time in ("90", "5min", "0.5h")] == [90, 300, 1800]
    assert values.probability("2%") == 0.02
    assert values.assignment("`a=b` = normal(mean=1, sd=2)") == ("a=b", "normal(mean=1, sd=2)")
    assert values.name("ga\u0301t") == "gát"


def test_options_are_recorded_and_applied(pumps):
    assert run("report", pumps, "--format", "json").json()["options"] == {}
    flags = ["--set", "b=true", "--top", "both", "--sort", "name", "--format", "json"]
    found = run("report", *flags[:2], pumps, *flags[2:]).json()
    assert found["options"] == {"top": ["both"], "set": {"b": "true"}}
    assert found["tops"][0]["probability"] == pytest.approx(0.55)


@pytest.mark.parametrize(
    ("name", "start"),
    [("r.json", "{"), ("r.CSV", "top,"), ("r.md", "## "), ("r.html", "<!"), ("r.txt", "fails")],
)
def test_the_extension_chooses_the_format(pumps, name, start):
    target = pumps.with_name(name)
    assert run("report", pumps, "-o", target)[:2] == (0, "")
    assert target.read_text(encoding="utf-8").startswith(start)
    run("report", pumps, "--format", "csv", "-o", target)
    assert target.read_text(encoding="utf-8").startswith("top,")


def test_an_input_is_never_overwritten(write):
    part = write("event a", "part.ftl")
    model = write('import "part.ftl" as part\ngate g = part.a')
    assert [run("weak", model, "-o", target).status for target in (model, part)] == [2, 2]
    assert part.read_text() == "event a"


def test_a_failure_leaves_the_old_file_whole(write, tmp_path):
    target = write("old", "out.txt")
    with pytest.raises(KeyboardInterrupt), destination(target) as stream:
        stream.write("new")
        raise KeyboardInterrupt
    assert (target.read_text(), list(tmp_path.iterdir())) == ("old", [target])


@pytest.mark.skipif(os.name != "posix", reason="links and modes")
def test_a_link_and_a_mode_outlive_the_writing(write, tmp_path):
    target, link = write("old", "out.txt"), tmp_path / "link.txt"
    target.chmod(0o640)
    link.symlink_to(target)
    with destination(link) as stream:
        stream.write("new")
    assert (link.is_symlink(), target.read_text()) == (True, "new")
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


@pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="no /dev/fd")
def test_an_open_descriptor_is_written_to_and_not_replaced(tmp_path):
    with (tmp_path / "log.txt").open("a") as log:
        print("before", file=log, flush=True)
        with destination(f"/dev/fd/{log.fileno()}") as stream:
            stream.write("result\n")
        print("after", file=log)
    assert (tmp_path / "log.txt").read_text() == "before\nresult\nafter\n"


@pytest.mark.parametrize(
    "command",
    [["report"], ["weak"], ["plan"], ["plan", "--random", "1"], ["explain"], ["explain", "a"]],
)
def test_a_page_names_the_flags_that_changed_it(pumps, command):
    result = run(command[0], pumps, *command[1:], "--set", "c=true")
    assert result.status == 0
    assert "--set c=true" in result.out


@pytest.mark.parametrize(
    ("command", "name", "flags", "warned"),
    [
        ("report", "out.pdf", [], True),
        ("weak", "out.html", [], True),
        ("draw", "out.png", [], True),
        ("report", "out.txt", [], False),
        ("report", "out.md", [], False),
        ("weak", "out.html", ["--format", "table"], False),
    ],
)
def test_an_extension_that_cannot_be_kept_is_warned_of(pumps, command, name, flags, warned):
    result = run(command, pumps, "-o", pumps.with_name(name), *flags)
    assert result.status == 0
    assert ("this command has no" in result.err) == warned


@pytest.mark.parametrize("command", ["weak", "strong", "plan", "explain", "diff"])
def test_a_limit_says_what_to_try(hard, command):
    operands = {"explain": ["e1"], "diff": [hard]}.get(command, [])
    result = run(command, hard, *operands, "--timeout", "0.01")
    assert result.status == 3
    assert "more with --timeout or --max-memory" in " ".join((result.out + result.err).split())
