// Finding the ftlc program. Nothing here needs VS Code, so that plain Node can test it.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";

const windows = process.platform === "win32";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function candidates(setting: string, folders: string[], searchPath: string): string[] {
  const onPath = (name: string) =>
    searchPath.split(delimiter).filter(isAbsolute).map((folder) => join(folder, name));
  if (!setting) {
    const environments = folders.flatMap((folder) => [join(folder, ".venv"), join(folder, "venv")]);
    return [
      ...environments.map((root) => join(root, windows ? "Scripts" : "bin", "ftlc")),
      ...onPath("ftlc"),
      // pipx and uv install here, and a desktop session often lacks it on its PATH.
      join(homedir(), ".local", "bin", "ftlc"),
    ];
  }
  const path = setting.replace(/^~(?=[\\/])/, homedir);
  if (!/[\\/]/.test(path)) {
    return onPath(path);
  }
  if (isAbsolute(path)) {
    return [path];
  }
  return folders.map((folder) => resolve(folder, path.replace("${workspaceFolder}", ".")));
}

/** The program to start. A path that the user has set is never replaced by another. */
export function locate(setting: string, folders: string[], searchPath: string): string | undefined {
  return candidates(setting.trim(), folders, searchPath)
    .flatMap((path) => (windows ? [`${path}.exe`, path] : [path]))
    .find(isProgram);
}
