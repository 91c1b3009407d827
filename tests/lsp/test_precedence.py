"""Diagnostics go before whatever else the editor has asked for."""

import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

pytestmark = pytest.mark.asyncio(loop_scope="module")

EVENTS = 10_000
LONG = "".join(f"event e{number}\n" for number in range(EVENTS))
WHOLE_FILE = {
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: (types.DocumentSymbolParams, len),
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: (
        types.SemanticTokensParams,
        lambda tokens: len(tokens.data) / (2 * 5),  # two words of five numbers each
    ),
}


async def ask(editor, method):
    params = WHOLE_FILE[method][0](editor.document("m.ftl"))
    answer = asyncio.ensure_future(
        editor.client.protocol.send_request_async(method, params, method)
    )
    await asyncio.sleep(0)  # sends it
    return answer


async def test_a_completion_does_not_overtake_the_diagnostics_of_its_edit(editor):
    await editor.write("m.ftl", "event pump\ngate g = pump")
    editor.type("m.ftl", "event pump\ngate g = pu")
    params = types.CompletionParams(editor.document("m.ftl"), types.Position(1, 11))
    offered = await editor.client.text_document_completion_async(params)
    assert editor.is_checked("m.ftl")
    assert "undefined-name" in editor.codes("m.ftl")
    assert "pump" in [item.label for item in offered.items]


@pytest.mark.parametrize("method", WHOLE_FILE)
async def test_an_edit_overtakes_a_long_answer_which_is_still_about_the_old_text(editor, method):
    await editor.write("m.ftl", LONG)
    answer = await ask(editor, method)
    editor.type("m.ftl", "gate g = missing")
    assert WHOLE_FILE[method][1](await answer) == EVENTS
    assert editor.is_checked("m.ftl")
    assert editor.codes("m.ftl") == ["undefined-name"]


@pytest.mark.parametrize("method", WHOLE_FILE)
async def test_a_long_answer_can_be_cancelled_and_asked_for_again(editor, method):
    await editor.write("m.ftl", LONG)
    answer = await ask(editor, method)
    editor.client.protocol.notify(types.CANCEL_REQUEST, types.CancelParams(method))
    with pytest.raises(JsonRpcRequestCancelled):
        await answer
    await editor.write("m.ftl", "event a")
    assert WHOLE_FILE[method][1](await (await ask(editor, method))) == 1
