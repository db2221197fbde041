import type { Plugin } from "rollup";
import { buildGrammar } from "./build-grammar.js";
import { rollupMessage } from "./messages.js";
import { optionsByPath, type PluginConfig, type PluginOptions } from "./options.js";
import { asksForFile, GRAMMAR_FILE } from "./requests.js";

export type { PluginConfig, PluginOptions };

/** Lets modules import `.fex`, `.peggy` and `.pegjs` files as parsers. */
export default function fex(config?: PluginConfig): Plugin {
  const optionsOf = optionsByPath(config);
  return {
    name: "fex",
    // Not `transform`: that gets text already decoded, and its map can name only one source.
    load: {
      filter: { id: GRAMMAR_FILE },
      async handler(path, request) {
        // Older versions ignore the filter.
        if (!GRAMMAR_FILE.test(path) || asksForFile("", request?.attributes)) return null;
        const { module, errors, warnings, notice, watchFiles } = await buildGrammar(path, optionsOf(path));
        for (const file of watchFiles) this.addWatchFile(file);
        for (const warning of warnings) this.warn(rollupMessage(warning));
        if (notice) this.warn(notice);
        return module ?? this.error(rollupMessage(errors[0]!, errors.slice(1)));
      },
    },
  };
}
