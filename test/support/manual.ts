/** Reads the pages of the manual into their examples, links and anchors. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { ParserOptions } from "prettier";
import { parsers } from "prettier/plugins/markdown";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export interface Block {
  line: number;
  /** A fence's language, or the word that starts a comment such as `<!-- run: … -->`. */
  kind: string;
  /** The word after a fence's language. */
  file: string | undefined;
  text: string;
}

export interface Page {
  /** From the root. */
  path: string;
  text: string;
  blocks: Block[];
  links: string[];
  anchors: string[];
}

interface MarkdownNode {
  type: string;
  value?: string;
  lang?: string | null;
  meta?: string | null;
  url?: string;
  children?: MarkdownNode[];
  position: { start: { line: number } };
}

const below = (node: MarkdownNode): MarkdownNode[] => [node, ...(node.children ?? []).flatMap(below)];

export async function readPage(path: string, text = readFileSync(join(ROOT, path), "utf8")): Promise<Page> {
  const nodes = below(await parsers.markdown.parse(text, {} as ParserOptions));
  return {
    path,
    text,
    blocks: nodes.flatMap(blockOf),
    links: nodes.flatMap(({ url }) => url ?? []),
    anchors: nodes.filter(({ type }) => type === "heading").map(anchorOf),
  };
}

export function readManual(): Promise<Page[]> {
  const docs = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  return Promise.all(["README.md", ...docs.map((name) => `docs/${name}`)].map((path) => readPage(path)));
}

function blockOf({ type, lang, meta, value = "", position }: MarkdownNode): Block[] {
  const { line } = position.start;
  if (type === "code") return [{ line, kind: lang ?? "text", file: meta ?? undefined, text: `${value}\n` }];
  const [, kind, text] = (type === "html" && /^<!-- (run|edit|not run): (.+) -->$/s.exec(value)) || [];
  return kind && text ? [{ line, kind, file: undefined, text }] : [];
}

/** As GitHub makes them. */
function anchorOf(heading: MarkdownNode): string {
  const words = below(heading).map(({ value }) => value ?? "");
  return words
    .join("")
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}
