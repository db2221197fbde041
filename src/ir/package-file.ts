import { existsSync, readFileSync } from "node:fs";

/** A file that ships with fex, by its path in the package. This module runs from src/ and from dist/src/. */
export function packageUrl(path: string): URL {
  const root = existsSync(new URL("../../grammar/std.fex", import.meta.url)) ? "../../" : "../../../";
  return new URL(root + path, import.meta.url);
}

export function readPackageFile(path: string): string {
  return readFileSync(packageUrl(path), "utf8").replaceAll("\r\n", "\n");
}
