import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";

import { locate } from "../src/locate";

const root = mkdtempSync(join(tmpdir(), "ftlc-"));
process.env.HOME = join(root, "home");
after(() => rmSync(root, { recursive: true }));

function program(path: string, mode = 0o755): string {
  const full = join(root, path);
  mkdirSync(dirname(full), { recursive: true });
  writeFileSync(full, "", { mode });
  return full;
}

const project = join(root, "project");
const inEnvironment = program("project/.venv/bin/ftlc");
const onPath = program("bin/ftlc");

test("the workspace's environment comes before the PATH", () => {
  assert.equal(locate("", [project], dirname(onPath)), inEnvironment);
  assert.equal(locate("", [], dirname(onPath)), onPath);
});

test("the setting may be a name, a relative path, or start with a variable", () => {
  assert.equal(locate("ftlc", [project], dirname(onPath)), onPath);
  assert.equal(locate(".venv/bin/ftlc", [project], ""), inEnvironment);
  assert.equal(locate("${workspaceFolder}/.venv/bin/ftlc", [project], ""), inEnvironment);
  const inHome = program("home/tools/ftlc");
  assert.equal(locate("~/tools/ftlc", [], ""), inHome);
});

test("a wrong setting is not papered over", () => {
  assert.equal(locate(join(root, "missing"), [project], dirname(onPath)), undefined);
  assert.equal(locate(project, [], ""), undefined);
  assert.equal(locate(program("notes/ftlc", 0o644), [], ""), undefined);
});

test("nothing is found where nothing is installed", () => {
  assert.equal(locate("", [join(root, "bin")], ""), undefined);
});
