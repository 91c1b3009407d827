import hashlib
import os

import pytest

from ftl.diagnostics import ModelError, UsageError
from ftl.formats.limits import MAX_FILE_BYTES
from ftl.loading.detect import group_models
from ftl.loading.load import Settings, load_files, load_text

FTL = "event a, b { p = 0.1 }\ngate fails = a or b\n"
DFT = 'toplevel "fails";\n"fails" or "a" "b";\n"a" prob=0.1;\n"b" prob=0.1;\n'
TREE = """<define-fault-tree name="t"><define-gate name="fails">
<or><basic-event name="a"/><basic-event name="b"/></or></define-gate></define-fault-tree>"""
DATA = """<model-data>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.1"/></define-basic-event></model-data>"""
XML = f"<opsa-mef>{TREE}{DATA}</opsa-mef>"

posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes, devices or symbolic links")


def save(folder, name, text, encoding="utf-8"):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_bytes(text.encode(encoding))
    return str(folder / name)


def assert_is_the_model(loaded):
    assert loaded.diagnostics == []
    assert loaded.model.tops == ("fails",)
    assert {name: event.law.arguments for name, event in loaded.model.events.items()} == {
        "a": (0.1,),
        "b": (0.1,),
    }


@pytest.mark.parametrize(("name", "text"), [("m.FTL", FTL), ("m.Xml", XML), ("my m/m.DFT", DFT)])
def test_extension_in_any_case(tmp_path, name, text):
    assert_is_the_model(load_files([save(tmp_path, name, text)]))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("text", [FTL, XML, DFT], ids=["ftl", "xml", "dft"])
def test_content_decides_without_a_known_extension(tmp_path, text, encoding):
    assert_is_the_model(load_files([save(tmp_path, "model.txt", text, encoding)]))


def test_a_name_like_galileo_s_keyword_is_still_ftl():
    assert load_text("event a, toplevel\ngate g = a or\ntoplevel # ;").diagnostics == []


def test_xml_files_are_one_model_and_each_counts_once(tmp_path):
    tree = save(tmp_path, "tree.xml", f"<opsa-mef>{TREE}</opsa-mef>")
    data = save(tmp_path, "data.xml", f"<opsa-mef>{DATA}</opsa-mef>")
    assert_is_the_model(load_files([tree, data, f"{tmp_path}/./tree.xml"]))


def test_other_files_cannot_be_joined(tmp_path):
    with pytest.raises(UsageError, match=r"b\.ftl is not one"):
        load_files([save(tmp_path, "a.xml", XML), save(tmp_path, "b.ftl", FTL)])


def test_grouping_for_check(tmp_path):
    bare = save(tmp_path, "export", XML)
    paths = ["a.ftl", "a.xml", "b.ftl", bare, "c.dft", "b.XML", "a.ftl"]
    assert group_models(paths) == [["a.ftl"], ["a.xml", bare, "b.XML"], ["b.ftl"], ["c.dft"]]


@pytest.mark.parametrize(
    ("name", "reason"), [("none.ftl", "no such file"), (".", "folder"), ("a\0b", "not a valid")]
)
def test_unreadable_files_are_wrong_usage(tmp_path, name, reason):
    with pytest.raises(UsageError, match=reason):
        load_files([f"{tmp_path}/{name}"])
    with pytest.raises(UsageError, match=reason):
        load_text(FTL, settings=Settings(data=f"{tmp_path}/{name}"))


@posix
def test_a_device_is_not_read():
    with pytest.raises(UsageError, match="not a regular file"):
        load_files([os.devnull])


@posix
def test_a_pipe_is_read_and_one_without_a_writer_does_not_hang(tmp_path):
    reader, writer = os.pipe()
    os.write(writer, DFT.encode())
    os.close(writer)
    assert_is_the_model(load_files([f"/dev/fd/{reader}"]))
    os.close(reader)

    os.mkfifo(tmp_path / "idle.ftl")
    assert [d.code for d in load_files([tmp_path / "idle.ftl"]).diagnostics] == ["empty-file"]
    (found,) = load_files([save(tmp_path, "m.ftl", f'import "idle.ftl" as x\n{FTL}')]).diagnostics
    assert "not a regular file" in found.message


def test_a_file_past_the_size_limit(tmp_path):
    with (tmp_path / "huge.ftl").open("wb") as huge:
        huge.truncate(MAX_FILE_BYTES + 1)
    importer = save(tmp_path, "m.ftl", f'import "huge.ftl" as huge\n{FTL}')
    for loaded in (
        load_files([tmp_path / "huge.ftl"]),
        load_files([importer]),
        load_text(FTL, settings=Settings(data=tmp_path / "huge.ftl")),
    ):
        assert [found.code for found in loaded.diagnostics] == ["limit"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.ftl", ""),
        ("m.ftl", "\ufeff# later\n"),
        ("m.xml", " \n"),
        ("m.xml", "<opsa-mef/>"),
        ("m.dft", ""),
    ],
)
def test_empty_files(tmp_path, name, text):
    loaded = load_files([save(tmp_path, name, text)])
    assert [(d.severity, d.code) for d in loaded.diagnostics] == [("error", "empty-file")]


@posix
def test_one_file_under_two_names_has_one_set_of_events(tmp_path):
    (tmp_path / "link.ftl").symlink_to(save(tmp_path, "power.ftl", "event grid"))
    text = 'import "power.ftl" as a\nimport "link.ftl" as b\ngate g = a.grid and b.grid'
    loaded = load_files([save(tmp_path, "m.ftl", text)])
    assert loaded.diagnostics == []
    assert len(loaded.model.events) == 1


def test_importing_xml_says_what_to_do(tmp_path):
    save(tmp_path, "old.xml", XML)
    (found,) = load_files([save(tmp_path, "m.ftl", f'import "old.xml" as x\n{FTL}')]).diagnostics
    assert "ftlc convert" in found.suggestion


def test_unsaved_text_stands_in_for_files(tmp_path):
    power = save(tmp_path, "power.ftl", "event old")
    main = str(tmp_path / "new.ftl")
    overlay = {
        main: 'import "power.ftl" as power\ngate g = power.grid',
        f"{tmp_path}/sub/../power.ftl": "event grid",
    }
    loaded = load_files([main], overlay=overlay)
    assert loaded.diagnostics == []
    assert loaded.sources[power] == "event grid"


def test_sources_and_hashes_cover_every_file(tmp_path):
    texts = {"m.ftl": 'import "p.ftl" as p\r\ngate g = p.a\r\n', "p.ftl": "event a"}
    texts["d.csv"] = "name,p\np.a,0.5\n"
    paths = {name: save(tmp_path, name, text) for name, text in texts.items()}
    loaded = load_files([paths["m.ftl"]], Settings(data=paths["d.csv"]))
    assert loaded.hashes == {
        paths[name]: hashlib.sha256(text.encode()).hexdigest() for name, text in texts.items()
    }
    assert loaded.sources[paths["m.ftl"]] == 'import "p.ftl" as p\ngate g = p.a\n'


@pytest.mark.parametrize("text", ["event a, b", "template t(x) { event e gate g = e or x }"])
def test_a_library_passes_but_cannot_be_analysed(text):
    loaded = load_text(text)
    assert loaded.diagnostics == []
    with pytest.raises(ModelError) as refusal:
        loaded.require_valid()
    assert [(d.severity, d.code) for d in refusal.value.diagnostics] == [("error", "no-top")]
