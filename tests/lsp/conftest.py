import tempfile
from pathlib import Path

import pytest_asyncio

from tests.lsp.session import session


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def shared_editor(tmp_path_factory):
    async with session(tmp_path_factory.mktemp("work space é"), options={"timeout": 90}) as editor:
        editor.root = editor.folder
        yield editor


@pytest_asyncio.fixture(loop_scope="module")
async def editor(shared_editor):
    """One server for a module, since starting takes a second, but a new folder for each test."""
    shared_editor.folder = Path(tempfile.mkdtemp(dir=shared_editor.root))
    yield shared_editor
    for name in list(shared_editor.texts):
        shared_editor.close(name)
    assert shared_editor.client.messages == []  # how pygls reports an exception in a handler
