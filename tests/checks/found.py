"""What loading a text finds."""

from ftl.loading.load import Settings, load_text


def diagnostics(text, **settings):
    return load_text(text, settings=Settings(**settings)).diagnostics


def codes(text, **settings):
    return [found.code for found in diagnostics(text, **settings)]


def only(text, code, **settings):
    found = diagnostics(text, **settings)
    assert [each.code for each in found] == [code]
    return found[0]
