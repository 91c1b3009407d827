"""The lines in docs/editors.md, in a real Neovim."""

import json
import os
import re
import shutil
import subprocess
import sysconfig

import pytest

from tests.support.paths import ROOT

DRIVER = """
local ok, problem = pcall(function()
  vim.cmd("edit model.ftl")
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostics")
  local found = vim.diagnostic.get(0)[1]
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) },
                   options = { tabSize = 4, insertSpaces = true } }
  local id, reply = next(vim.lsp.buf_request_sync(0, "textDocument/formatting", params, 60000))
  vim.lsp.util.apply_text_edits(reply.result, vim.api.nvim_get_current_buf(),
                                vim.lsp.get_client_by_id(id).offset_encoding)
  vim.cmd("write")
  io.stdout:write(vim.json.encode({ found.code, found.lnum, found.col, vim.bo.commentstring }))
end)
if not ok then io.stderr:write(problem) end
vim.cmd("qall!")
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim is not installed")
def test_neovim_shows_an_error_in_its_place_and_formats(tmp_path):
    page = (ROOT / "docs" / "editors.md").read_text("utf-8")
    (tmp_path / "init.lua").write_text(re.search(r"```lua\n(.*?)```", page, re.DOTALL)[1])
    (tmp_path / "driver.lua").write_text(DRIVER)
    model = tmp_path / "model.ftl"
    model.write_text('event a\ngate g "🔥é"=a or typo\n', "utf-8")
    folders = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CONFIG", "DATA", "CACHE", "STATE")}
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    result = subprocess.run(
        ["nvim", "--headless", "-n", "-u", "init.lua", "-c", "luafile driver.lua"],
        cwd=tmp_path,
        env={**os.environ, **folders, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=150,
    )
    assert result.stdout, result.stderr
    column = len('gate g "🔥é"=a or '.encode())
    assert json.loads(result.stdout) == ["undefined-name", 1, column, "# %s"]
    assert model.read_text("utf-8") == 'event a\ngate g "🔥é" = a or typo\n'
