/** Formats a grammar as prettier would with the plugin, for the command and the language server. */
import { format, resolveConfig } from "prettier";
import { GrammarError } from "../ir/diagnostics.js";
import { dialectOf } from "../ir/dialect.js";
import plugin from "./prettier.js";

/**
 * `path` gives the dialect and the place to look for prettier's configuration and `.editorconfig`, which overrule
 * `defaults`. The file need not exist. Throws `GrammarError` for a grammar with syntax errors.
 */
export async function formatGrammar(
  text: string,
  path: string,
  defaults: { tabWidth?: number; useTabs?: boolean } = {},
): Promise<string> {
  // A language server outlives changes to the configuration.
  const configured = await resolveConfig(path, { editorconfig: true, useCache: false });
  const parser = dialectOf(path).peggySyntax ? "peggy" : "fex";
  try {
    // The plugins that the configuration names are not loaded.
    return await format(text, { ...defaults, ...configured, filepath: path, parser, plugins: [plugin] });
  } catch (error) {
    throw error instanceof Error && error.cause instanceof GrammarError ? error.cause : error;
  }
}
