/** The playground is one file, which scripts/bundle-playground.js makes. */
import { readFileSync } from "node:fs";
import type { Files } from "../../playground/state.js";

const BUNDLE = new URL("../../../playground/index.html", import.meta.url);
const SIGNATURE = '<meta name="generator" content="fex playground"';

/** Fills the page's empty element of that id with JSON. No `<` is left in it, so no text can end the element. */
export function withData(page: string, id: string, data: unknown): string {
  const tag = `<script type="application/json" id="${id}">`;
  return page.replace(tag, () => tag + JSON.stringify(data).replaceAll("<", "\\u003c"));
}

/** The page, which opens these files if there are any. */
export function pageFor(files: Files | undefined): string {
  return withData(readFileSync(BUNDLE, "utf8"), "own-files", files ?? null);
}

export function isPlayground(page: string): boolean {
  return page.includes(SIGNATURE);
}
