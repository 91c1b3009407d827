import codecs
from unicodedata import normalize

import pytest

from ftl.formats import text as text_module
from ftl.formats.text import decode
from tests.formats.reading import codes, report, saved
from tests.support.cli import run

LINES = 'event gát "Erős árvíz"\ngate t = gát\n'


@pytest.mark.parametrize(
    "data",
    [
        LINES.encode(),
        LINES.encode("utf-8-sig"),
        LINES.encode("utf-16"),
        LINES.encode("utf-32"),
        codecs.BOM_UTF16_BE + LINES.encode("utf-16-be"),
        LINES.encode("utf-16-le"),
        LINES.encode("utf-16-be"),
        LINES.replace("\n", "\r\n").encode(),
        LINES.replace("\n", "\r").encode(),
    ],
)
def test_unicode_in_any_form_needs_no_warning(data):
    assert decode(data, "f") == (LINES, [])


@pytest.mark.parametrize(
    ("label", "codec"),
    [
        ("árvíztűrő tükörfúrógép", "cp1250"),
        ("erős eső", "cp1250"),
        ("čerpadlo selže", "cp1250"),
        ("zawór źle, łożysko", "cp1250"),
        ("Überlauf, große Kühlung, 5 °C", "cp1252"),
        ("défaillance à l’été", "cp1252"),
        ("pressão, inspeções", "cp1252"),
        ("soğutma pompası", "cp1254"),
        ("отказ насоса", "cp1251"),
        ("βλάβη αντλίας", "cp1253"),
        ("水泵故障", "gb18030"),
        ("ポンプ故障", "cp932"),
        ("펌프 고장", "cp949"),
    ],
)
def test_a_code_page_is_guessed_with_a_warning(label, codec):
    written = f'top a\nevent a "{label}"\n'
    text, diagnostics = decode(written.encode(codec), "f")
    assert text == written
    assert codes(diagnostics) == [("warning", "encoding")]
    assert diagnostics[0].line == 2


def test_a_stray_byte_spoils_only_itself():
    text, diagnostics = decode(LINES.encode() + b"# 5 \xb0C", "f")
    assert text == LINES + "# 5 °C"
    assert [(found.code, found.line, found.column) for found in diagnostics] == [("encoding", 3, 5)]


@pytest.mark.parametrize("codec", ["iso-8859-2", "utf-8", "utf-16"])
def test_a_declared_encoding_is_no_guess_and_yields_to_a_later_save(codec):
    written = '<?xml version="1.0" encoding="ISO-8859-2"?><a>šťáva</a>'
    assert decode(written.encode(codec), "f") == (written, [])


@pytest.mark.parametrize(
    "data", [b"PK\3\4\0\0abc", b"a\0b" + b"c" * 99, codecs.BOM_UTF8 + b"\xff", b"\xff\xfea"]
)
def test_what_is_not_text_is_refused(data):
    assert codes(decode(data, "f")[1]) == [("error", "encoding")]


def test_the_size_limit(monkeypatch):
    monkeypatch.setattr(text_module, "MAX_FILE_BYTES", 4)
    assert decode(b"abcd", "f") == ("abcd", [])
    assert codes(decode(b"abcde", "f")[1]) == [("error", "limit")]


MODELS = {
    "m.ftl": 'event gát { p = 0.1 }\nevent b { p = 0.2 }\ngate t "Erős" = gát and b\n',
    "m.dft": 'toplevel "t";\n"t" and "gát" b;\n"gát" prob=0.1;\nb prob=0.2;\n',
    "m.xml": """<?xml version="1.0"?>
<opsa-mef> <define-fault-tree name="f">
<define-gate name="t"> <and> <event name="gát"/> <event name="b"/> </and> </define-gate>
<define-basic-event name="gát"> <float value="0.1"/> </define-basic-event>
<define-basic-event name="b"> <float value="0.2"/> </define-basic-event>
</define-fault-tree> </opsa-mef>""",
}
SAVES = {
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "code page": lambda text: text.replace("\n", "\r").encode("cp1250"),
    "tabs": lambda text: text.replace(" ", "\t").encode("utf-8-sig"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "one decomposed": lambda text: text.replace("gát", normalize("NFD", "gát"), 1).encode(),
    "blank lines": lambda text: f"\n\n{text}\n\n".encode(),
}


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("name", MODELS)
def test_every_reader_takes_files_as_they_are_saved(tmp_path, name, save):
    folder = tmp_path / "My Models"
    folder.mkdir()
    (top,) = report(saved(folder, name.upper(), SAVES[save](MODELS[name])))
    assert top["probability"] == pytest.approx(0.02)
    assert {event["name"] for event in top["events"]} == {"gát", "b"}


def test_ftl_from_a_word_processor(tmp_path):
    (top,) = report(saved(tmp_path, "m.ftl", "top a event a “Pump” { p = 0.5 }"))
    assert top["events"][0]["label"] == "Pump"
    result = run("report", saved(tmp_path, "m.ftl", "top a event a { p = 0,01 }"))
    assert result.status == 1
    assert "comma" in result.err
