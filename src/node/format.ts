/** Formats a grammar as prettier would with the plugin, for the command and the language server. */
import { format, resolveConfig } from "prettier";
import { GrammarError } from "../ir/diagnostics.js";
import { dialectOf } from "../ir/dialect.js";
import plugin from "./prettier.js";

/**
 * `path` gives the dialect and the place to look for prettier's configuration and `.editorconfig`.
 * The file need not exist. Throws `GrammarError` for a grammar with syntax errors.
 */
export async function formatGrammar(text: string, path: string): Promise<string> {
  // A language server outlives changes to the configuration.
  const configured = await resolveConfig(path, { editorconfig: true, useCache: false });
  const parser = dialectOf(path).peggySyntax ? "peggy" : "fex";
  const isKept = (configured?.endOfLine ?? "auto") === "auto";
  const options = { ...configured, ...(isKept && { endOfLine: commonestLineEnding(text) }) };
  try {
    // The plugins that the configuration names are not loaded.
    return await format(text, { ...options, filepath: path, parser, plugins: [plugin] });
  } catch (error) {
    throw error instanceof Error && error.cause instanceof GrammarError ? error.cause : error;
  }
}

/** Prettier's own guess follows the first carriage return, even if it is the only one. */
function commonestLineEnding(text: string): "lf" | "crlf" | "cr" {
  const counts = { lf: 0, crlf: 0, cr: 0 };
  for (const [ending] of text.matchAll(/\r\n?|\n/g)) counts[ending === "\n" ? "lf" : ending === "\r" ? "cr" : "crlf"]++;
  if (counts.cr > Math.max(counts.lf, counts.crlf)) return "cr";
  return counts.crlf > counts.lf ? "crlf" : "lf";
}
